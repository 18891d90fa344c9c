#include "formats/scenario/scenario_write.h"

#include "base/number.h"
#include "base/text.h"
#include "formats/scenario/scenario_file.h"

#include <stdlib.h>
#include <string.h>

enum {
    ITEMS_A_LINE = 4
};

/* A value that names no file, such as an area given as a box, stays as it is. */
bool wt_write_key(FILE *file, const wt_section *section, const wt_key *key, wt_error *error) {
    static const char *const paths[] = {"matrix", "series", "demand", "zones",
                                        "turns",  "area",   "clip",   NULL};
    char *path = NULL, *absolute = NULL;
    if (wt_text_choice(key->name, paths) >= 0 &&
        (strcmp(section->kind, "growth") != 0 || strcmp(key->name, "zones") != 0)) {
        path = wt_key_path(key, error);
        if (!path) {
            return false;
        }
        absolute = realpath(path, NULL);
    }
    const char *value = absolute ? absolute : key->value;
    const char *quote = strpbrk(value, ";#") && !strchr(value, '"') ? "\"" : "";
    fprintf(file, "%s = %s", key->name, quote);
    for (const char *c = value; *c; c++) {
        fputc(*c == '\n' || *c == '\r' ? ' ' : *c, file);
    }
    fprintf(file, "%s\n", quote);
    free(path);
    free(absolute);
    return true;
}

bool wt_write_section(FILE *file, const wt_section *section, const char *const *omitted,
                      wt_error *error) {
    bool done = true;
    fprintf(file, "\n[%s]\n", section->title);
    for (size_t k = 0; done && k < section->count; k++) {
        const wt_key *key = &section->keys[k];
        done = strcmp(key->name, "base") == 0 ||
               (omitted && wt_text_choice(key->name, omitted) >= 0) ||
               wt_write_key(file, section, key, error);
    }
    return done;
}

static bool fits_in_a_list(const char *id) {
    return *id && !strpbrk(id, "\"\n\r");
}

bool wt_links_fit_in_a_list(const wt_network *network) {
    for (int link = 0; link < network->link_count; link++) {
        if (!fits_in_a_list(wt_names_at(&network->link_ids, link))) {
            return false;
        }
    }
    return true;
}

void wt_write_link_list(FILE *file, const char *name, const wt_network *network,
                        const double *values) {
    fprintf(file, "%s =", name);
    for (int link = 0, count = 0; link < network->link_count; link++) {
        const char *id = wt_names_at(&network->link_ids, link);
        char number[WT_NUMBER_SIZE];
        if (!fits_in_a_list(id)) {
            continue;
        }
        fputs(count++ % ITEMS_A_LINE == 0 && count > 1 ? "\n    " : " ", file);
        if (values) {
            wt_format_exact(number, values[link]);
        }
        const char *quote = !values && strpbrk(id, " \t,;#=[") ? "\"" : "";
        fprintf(file, "%s%s%s", quote, values ? number : id, quote);
    }
    fputc('\n', file);
}
