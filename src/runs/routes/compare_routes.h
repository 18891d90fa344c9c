/* What `compare` gives from the unique routes: selected trips, and the users of each closure. */
#ifndef WT_RUNS_COMPARE_ROUTES_H
#define WT_RUNS_COMPARE_ROUTES_H

#include "formats/results/comparison.h"
#include "runs/routes/route_options.h"

/* Fills each case's request from the options. --select may name links that only some have. */
bool wt_compare_read_routes(const wt_call *call, wt_comparison *comparison, wt_error *error);

/* After the cases are evaluated: traces their closures, and adds all tables and notes. */
bool wt_compare_add_routes(wt_call *call, wt_comparison *comparison, wt_error *error);

#endif
