/* What `solve` gives from the unique routes: skims, selected trips and the routes themselves. */
#ifndef WT_RUNS_SOLVE_ROUTES_H
#define WT_RUNS_SOLVE_ROUTES_H

#include "runs/results.h"
#include "runs/routes/route_options.h"
#include "study/solve_run.h"

/* clang-format off */
#define WT_ROUTE_LIST_OPTIONS                                                                      \
    {"routes", NULL, "also write each route and its flow to routes.csv", NULL},                    \
    {"min-route-flow", "FLOW", "with --routes: only those with more veh/h than this", NULL}
/* clang-format on */

/* Fills the run's request from the options. */
bool wt_solve_read_routes(const wt_call *call, wt_solve_run *run, wt_error *error);

/* Adds the tables and the map, and their part of `ending`. After a failure, `ending` is cleared. */
bool wt_solve_add_routes(wt_call *call, wt_solve_run *run, wt_ending *ending, wt_error *error);

#endif
