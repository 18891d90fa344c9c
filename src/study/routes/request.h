/* What a run wants of the unique routes, and what it has found. A zeroed struct wants only the
 * split of classes, where there are several. */
#ifndef WT_STUDY_ROUTES_REQUEST_H
#define WT_STUDY_ROUTES_REQUEST_H

#include "study/routes/selection.h"

typedef struct wt_route_request {
    bool wanted;          /* even with one class */
    wt_matrix more_pairs; /* see wt_equilibrium_find_routes */
    wt_selection selection;
    wt_route_fit fit; /* the worst so far */
} wt_route_request;

/* Like wt_equilibrium_solve, and then finds the routes if they are needed. */
bool wt_route_request_solve(wt_route_request *request, wt_equilibrium *equilibrium, double time_h,
                            const double *intensities, wt_solution *solution, wt_error *error);

void wt_route_request_clear(wt_route_request *request);

/* Likewise for a caller that wants nothing but a solution that does not depend on how the solver
 * started. */
bool wt_solve_uniquely(wt_equilibrium *equilibrium, double time_h, const double *intensities,
                       wt_solution *solution, wt_error *error);

#endif
