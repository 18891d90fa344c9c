/* The tables of `compare`. docs/compare.md describes them. */
#ifndef WT_RUNS_COMPARE_TABLES_H
#define WT_RUNS_COMPARE_TABLES_H

#include "formats/results/comparison.h"

/* A new string: "KIND-NAME", or "KIND_2" where the scenario's name would make an awkward file
 * name. */
char *wt_compare_file_name(const wt_comparison *comparison, int scenario, const char *kind,
                           wt_error *error);

/* With `maps`, each scenario's links are also links-NAME.geojson. */
void wt_compare_tabulate(const wt_comparison *comparison, bool maps, wt_results *results);

#endif
