/* select.csv and select_pairs.csv: the selected trips on each link, and by pair. */
#ifndef WT_RUNS_SELECT_TABLES_H
#define WT_RUNS_SELECT_TABLES_H

#include "formats/results/result.h"
#include "study/routes/selection.h"

typedef struct wt_select_tables {
    wt_result *links, *pairs;
} wt_select_tables;

/* With `scenarios`, they also have columns for the scenario and for totals over its run. */
wt_select_tables wt_select_tables_start(wt_results *results, bool scenarios);

/* Adds the rows of a selection that was added up over `hours`. `scenario` is NULL just if the
 * tables have no column for it. */
void wt_select_tables_add(const wt_select_tables *tables, wt_results *results, const char *scenario,
                          const wt_road_system *system, const wt_pairs *ledger,
                          const wt_selection *selection, double hours);

/* Warns that `selection` holds no trip, with the likely cause. */
void wt_note_empty_selection(const wt_selection *selection, wt_notes *notes);

#endif
