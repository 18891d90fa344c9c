/* tolls.ini: the scenario that was solved, with the marginal-cost tolls on top. */
#include "base/number.h"
#include "base/text.h"
#include "formats/scenario/scenario_write.h"
#include "runs/tables/solve_tables.h"

#include <string.h>

static const char change_title[] = "change marginal-cost-tolls";

static bool write_sections(FILE *file, const wt_keys *keys, wt_error *error) {
    bool done = true;
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        done = wt_text_equal(section->title, change_title) ||
               wt_write_section(file, section, NULL, error);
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

static void warn_of_limits(const wt_solve_run *run, wt_notes *notes) {
    if (!wt_links_fit_in_a_list(run->problem->network)) {
        wt_note(notes, WT_NOTE_WARNING, "links left without a toll", (wt_place){0},
                "tolls.ini leaves out links whose id holds a double quote or a line break");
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
    wt_write_link_list(file, "links", run->problem->network, NULL);
    wt_write_link_list(file, "toll", run->problem->network, run->optimum.toll);
    warn_of_limits(run, results->notes);
    wt_results_close_file(results, file, "tolls.ini");
}
