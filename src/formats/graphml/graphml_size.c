#include "formats/graphml/graphml_size.h"

#include "base/limits.h"
#include "base/text.h"
#include "formats/text/spelling.h"
#include "formats/text/xml.h"

#include <string.h>

typedef struct link_tally {
    const char *file;
    bool directed; /* the graph's default */
    int links;
    wt_error *error;
} link_tally;

static bool count_links(void *context, const char *name, const wt_xml_element *tag, long line) {
    link_tally *tally = context;
    if (strcmp(name, "graph") == 0) {
        tally->directed = !wt_text_equal(wt_xml_attribute(tag, "edgedefault"), "undirected");
    } else if (strcmp(name, "edge") == 0) {
        bool directed;
        if (!wt_parse_flag(wt_xml_attribute(tag, "directed"), &directed)) {
            directed = tally->directed;
        }
        tally->links += directed ? 1 : 2;
    }
    return tally->links <= WT_MAX_LINKS ||
           wt_refuse(tally->error,
                     "%s:%ld: more than %d links, one a direction, which is the limit", tally->file,
                     line, WT_MAX_LINKS);
}

static bool ignore_end(void *context, const char *text) {
    (void)context, (void)text;
    return true;
}

bool wt_graphml_check_size(const wt_source *source, wt_error *error) {
    if (!wt_xml_check_count(source, "node", WT_MAX_NODES, error)) {
        return false;
    }
    bool fits_both_ways = wt_xml_check_count(source, "edge", WT_MAX_LINKS / 2, NULL);
    link_tally tally = {.file = source->place.file, .error = error};
    return fits_both_ways ||
           (wt_xml_check_count(source, "edge", WT_MAX_LINKS, error) &&
            wt_xml_parse(source, &(wt_xml_handlers){count_links, ignore_end, &tally}, error));
}
