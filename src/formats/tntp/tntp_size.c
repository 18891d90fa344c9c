#include "formats/tntp/tntp_size.h"

#include "base/limits.h"
#include "base/names.h"

#include <string.h>

static bool check_links(const wt_source *source, wt_error *error) {
    long count = 0, line = source->place.line;
    for (const char *at = source->rest; *at && count <= WT_MAX_LINKS; line++) {
        count += !strchr("~;\n", at[strspn(at, " \t")]);
        at = strchrnul(at, '\n');
        at += *at != '\0';
    }
    return count <= WT_MAX_LINKS ||
           wt_refuse(error, "%s:%ld: more than %d links, which is the limit", source->place.file,
                     line, WT_MAX_LINKS);
}

static bool add_end(wt_names *ids, const wt_tntp_field *field, wt_error *error) {
    if (!field || !wt_tntp_is_id(field->value)) {
        return true;
    }
    char id[WT_NUMBER_SIZE];
    return wt_names_add(ids, wt_tntp_id_text(id, (long long)field->value), error) >= 0;
}

static bool check_nodes(const wt_source *source, const wt_tntp_columns *columns, wt_error *error) {
    wt_names ids = {0};
    wt_tntp_row row;
    long line = source->place.line;
    bool ok = true;
    for (char *at = source->rest; ok && *at && ids.count <= WT_MAX_NODES; line++) {
        char *end = strchrnul(at, '\n');
        char ending = *end;
        *end = '\0';
        wt_tntp_split(at, false, &row);
        *end = ending;
        at = end + (ending != '\0');
        ok = add_end(&ids, wt_tntp_field_of(columns, &row, WT_TNTP_FROM), error) &&
             add_end(&ids, wt_tntp_field_of(columns, &row, WT_TNTP_TO), error);
    }
    ok = ok && (ids.count <= WT_MAX_NODES ||
                wt_refuse(error, "%s:%ld: the links join more than %d nodes, which is the limit",
                          source->place.file, line, WT_MAX_NODES));
    wt_names_clear(&ids);
    return ok;
}

bool wt_tntp_check_size(const wt_source *source, const wt_tntp_columns *columns, wt_error *error) {
    size_t lines = wt_count_lines(source->rest, WT_MAX_LINKS);
    return (lines <= WT_MAX_LINKS || check_links(source, error)) &&
           (2 * lines <= WT_MAX_NODES || check_nodes(source, columns, error));
}
