/* One run of `compare`, and the files that it writes. docs/compare.md describes them. */
#ifndef WT_FORMATS_COMPARISON_FILES_H
#define WT_FORMATS_COMPARISON_FILES_H

#include "formats/results/outcomes.h"
#include "study/compare/differences.h"

/* The arrays are by scenario, like the rows of `table`. The base comes first. */
typedef struct wt_comparison {
    int count;
    wt_outcomes table;
    wt_case *cases;
    wt_differences *differences;
} wt_comparison;

/* A new string: "KIND-NAME" and `ending`, or "KIND_2" and `ending` where the scenario's name would
 * make an awkward file name. */
char *wt_compare_file_name(const wt_comparison *comparison, int scenario, const char *kind,
                           const char *ending, wt_error *error);

/* The CSV files other than comparison.csv. */
bool wt_compare_write_tables(const wt_comparison *comparison, wt_output *output, wt_error *error);

/* links-NAME.geojson. */
bool wt_compare_write_geojson(const wt_comparison *comparison, int scenario, wt_output *output,
                              wt_notes *notes, wt_error *error);

#endif
