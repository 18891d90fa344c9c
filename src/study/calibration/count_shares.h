/* What a model puts on the counts. */
#ifndef WT_STUDY_COUNT_SHARES_H
#define WT_STUDY_COUNT_SHARES_H

#include "assignment/routes/marks.h"
#include "study/calibration/survey.h"
#include "study/equilibrium.h"

/* A survey's movements, in a chain for each link. Chains end with -1. */
typedef struct wt_count_index {
    int *first;        /* by link */
    int *next, *count; /* by movement */
} wt_count_index;

/* Clear `index` in any case. */
bool wt_count_index_init(wt_count_index *index, const wt_survey *survey, int link_count,
                         wt_error *error);
void wt_count_index_clear(wt_count_index *index);

/* Each pair's share of each count, on the `routes` of `routed`. Clear `shares` in any case. */
bool wt_count_shares(const wt_survey *survey, wt_routed routed, const wt_routes *routes,
                     wt_pair_shares *shares, wt_error *error);

/* Both fill `flows`, by count. The first takes them from a solution on the user's links, and gives
 * turns 0. The second takes them from the routes: all, or with `only_turns` just those. */
void wt_count_link_flows(const wt_survey *survey, const wt_solution *solution, int link_count,
                         double *flows);
bool wt_count_route_flows(const wt_survey *survey, wt_routed routed, const wt_routes *routes,
                          bool only_turns, double *flows, wt_error *error);

#endif
