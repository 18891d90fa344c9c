/* One run of `compare`. */
#ifndef WT_FORMATS_COMPARISON_H
#define WT_FORMATS_COMPARISON_H

#include "formats/results/outcomes.h"
#include "study/compare/differences.h"

/* The arrays are by scenario, like the rows of `table`. The base comes first. */
typedef struct wt_comparison {
    int count;
    wt_outcomes table;
    wt_case *cases;
    wt_differences *differences;
} wt_comparison;

#endif
