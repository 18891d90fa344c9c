/* tolls.ini: the scenario that was solved, with the marginal-cost tolls on top. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/scenario/scenario_file.h"
#include "runs/tables/solve_tables.h"

#include <string.h>

static const char change_title[] = "change marginal-cost-tolls";

enum {
    ITEMS_A_LINE = 4
};

/* The file is read from elsewhere, so paths become absolute. */
static bool write_key(FILE *file, const wt_key *key, wt_error *error) {
    static const char *const paths[] = {"matrix", "series", "demand", "area", "turns", NULL};
    char *path = NULL, *absolute = NULL;
    if (wt_text_choice(key->name, paths) >= 0) {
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

static bool write_sections(FILE *file, const wt_keys *keys, wt_error *error) {
    bool done = true;
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        if (wt_text_equal(section->title, change_title)) {
            continue;
        }
        fprintf(file, "\n[%s]\n", section->title);
        for (size_t k = 0; done && k < section->count; k++) {
            done = strcmp(section->keys[k].name, "base") == 0 ||
                   write_key(file, &section->keys[k], error);
        }
    }
    return done;
}

static bool copy_scenario(const wt_solve_run *run, wt_keys *keys, wt_error *error) {
    char at[WT_NUMBER_SIZE + 1];
    memcpy(at + wt_format_exact(at, run->study->run.at_h), "h", 2);
    wt_place nowhere = {"", 0};
    bool done = wt_keys_overlay(keys, &run->study->keys, error) &&
                wt_keys_set(keys, "run.at", at, nowhere, error);
    for (size_t s = 0; done && run->optimum.sets_factor && s < keys->count; s++) {
        wt_section *section = &keys->sections[s];
        if (strcmp(section->kind, "run") == 0 || wt_section_key(section, "toll_factor")) {
            done = wt_section_set(section, "toll_factor", "1", nowhere, error);
        }
    }
    return done;
}

static bool fits_in_a_list(const char *id) {
    return *id && !strpbrk(id, "\"\n\r");
}

static void write_list(FILE *file, const wt_solve_run *run, bool ids) {
    const wt_network *network = run->problem->network;
    fputs(ids ? "links =" : "toll =", file);
    for (int link = 0, count = 0; link < network->link_count; link++) {
        const char *id = wt_names_at(&network->link_ids, link);
        char toll[WT_NUMBER_SIZE];
        if (!fits_in_a_list(id)) {
            continue;
        }
        fputs(count++ % ITEMS_A_LINE == 0 && count > 1 ? "\n    " : " ", file);
        wt_format_exact(toll, run->optimum.toll[link]);
        const char *quote = ids && strpbrk(id, " \t,;#=[") ? "\"" : "";
        fprintf(file, "%s%s%s", quote, ids ? id : toll, quote);
    }
    fputc('\n', file);
}

static void warn_of_limits(const wt_solve_run *run, wt_notes *notes) {
    const wt_network *network = run->problem->network;
    for (int link = 0; link < network->link_count; link++) {
        if (!fits_in_a_list(wt_names_at(&network->link_ids, link))) {
            wt_note(notes, WT_NOTE_WARNING, "links left without a toll", (wt_place){0},
                    "tolls.ini leaves out links whose id holds a double quote or a line break");
            break;
        }
    }
    if (run->optimum.approximate) {
        wt_note(notes, WT_NOTE_WARNING, "tolls that are not exact", (wt_place){0},
                "the classes value time differently, so no one toll a link is exact; tolls.ini "
                "takes their mean");
    }
}

void wt_solve_write_tolls(const wt_solve_run *run, wt_results *results) {
    FILE *file = run->optimum.toll ? wt_results_open_file(results, "tolls.ini") : NULL;
    if (!file) {
        return;
    }
    fputs(
        "; The scenario as solved, with marginal-cost tolls. At the time \"at\", its equilibrium\n"
        "; is the system optimum.\n",
        file);
    wt_keys keys = {0};
    if (copy_scenario(run, &keys, wt_results_error(results))) {
        write_sections(file, &keys, wt_results_error(results));
    }
    wt_keys_clear(&keys);
    fprintf(file, "\n[%s]\n", change_title);
    write_list(file, run, true);
    write_list(file, run, false);
    warn_of_limits(run, results->notes);
    wt_results_close_file(results, file, "tolls.ini");
}
