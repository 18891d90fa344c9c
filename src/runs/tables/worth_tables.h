/* What each alternative is worth, by zone and class. */
#ifndef WT_RUNS_WORTH_TABLES_H
#define WT_RUNS_WORTH_TABLES_H

#include "formats/results/comparison.h"

/* The table "benefits", if there is an alternative. */
void wt_worth_tabulate(const wt_comparison *comparison, wt_results *results);

#endif
