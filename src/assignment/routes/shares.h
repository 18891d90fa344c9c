/* Fits the shares of the options to the links' loads.
 *
 * At the greatest entropy each link has a weight, and a pair's routes carry trips in proportion to
 * the exponential of the sum of their links' weights. The weights minimise a convex function, the
 * dual, whose gradient is by how much the loads are missed. */
#ifndef WT_ASSIGNMENT_ROUTES_SHARES_H
#define WT_ASSIGNMENT_ROUTES_SHARES_H

#include "assignment/problem.h"
#include "assignment/routes/choices.h"

typedef struct wt_share_goal {
    const wt_problem *problem;   /* says which links share a road, and so a weight */
    const double *demand;        /* by leg: what the trees put on it */
    const double *load;          /* by road: what to meet; NaN where any load will do */
    double mean_load, tolerance; /* as for wt_routes_create */
} wt_share_goal;

/* Sets the choices' `share`, to meet the goal or get as near as it can. Fills `load` (by link)
 * with what the shares give, as in wt_solution. The effort is bounded: `cut_short` tells whether
 * that ended it. */
bool wt_shares_fit(wt_choices *choices, const wt_share_goal *goal, double *load, bool *cut_short,
                   wt_error *error);

#endif
