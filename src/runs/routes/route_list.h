/* routes.csv: one row for each route. */
#ifndef WT_RUNS_ROUTE_LIST_H
#define WT_RUNS_ROUTE_LIST_H

#include "formats/results/result.h"
#include "study/equilibrium.h"

typedef struct wt_route_list {
    double least_flow; /* routes with no more are left out */
    size_t count;
    double flow, flow_left_out; /* veh/h */
} wt_route_list;

/* The least of 0 and the powers of ten that leaves at most `most` routes. */
bool wt_least_flow_for(const wt_routes *routes, size_t most, double *least_flow, wt_error *error);

/* Streams the table "routes" from the last solve, whose routes were found. `list` comes with its
 * `least_flow`, and gets the rest. */
bool wt_tabulate_routes(const wt_road_system *system, const wt_equilibrium *equilibrium,
                        wt_route_list *list, wt_results *results, wt_error *error);

#endif
