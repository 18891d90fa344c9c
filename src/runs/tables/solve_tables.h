/* What `solve` gives programs. docs/compare.md describes it. */
#ifndef WT_RUNS_SOLVE_TABLES_H
#define WT_RUNS_SOLVE_TABLES_H

#include "formats/results/result.h"
#include "study/solve_run.h"

#include <jansson.h>

/* "links", with `map` also as GeoJSON. */
void wt_solve_tabulate_links(const wt_solve_run *run, bool map, wt_results *results);

/* "unreachable" and tolls.ini, each only where there is something to say. */
void wt_solve_tabulate_cut_off(const wt_solve_run *run, wt_results *results);
void wt_solve_write_tolls(const wt_solve_run *run, wt_results *results);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_solve_summary(const wt_solve_run *run);

#endif
