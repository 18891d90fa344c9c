/* The native equilibrium solver. Results depend on neither the thread count nor the processor. */
#ifndef WT_ASSIGNMENT_SOLVER_H
#define WT_ASSIGNMENT_SOLVER_H

#include "assignment/curves.h"

typedef struct wt_solver wt_solver;

typedef struct wt_solver_settings {
    double gap;
    int max_iterations;
    int threads;   /* 0 for all cores */
    bool portable; /* use no vector instructions beyond the baseline */
    /* Also measure the primal block of the Lagrangian's gradient, with bounds respected: the
     * Euclidean norm, over commodities and links, of min(flow, reduced cost), where the
     * multipliers are the shortest-path costs from each origin. */
    bool measure_residual;
    /* Called after each iteration, unless NULL. Returning false cancels the solve, which then
     * fails; the solver stays usable, and goes on from where it stopped. */
    bool (*progress)(void *context, int iteration, double relative_gap);
    void *context;
} wt_solver_settings;

wt_solver_settings wt_solver_defaults(void);

wt_solver *wt_solver_create(const wt_problem *problem, const wt_solver_settings *settings,
                            wt_error *error);
void wt_solver_free(wt_solver *solver);

/* A solver that starts from the routes of `earlier`, in their proportions; NULL starts afresh.
 *
 * Anything may differ between the two problems. A route is kept if its class, origin and
 * destination, by number, are still a pair, and its links, by number, are still a way between
 * them that the class may take. Other pairs start on a shortest path.
 *
 * `earlier` is only read, and only during this call, so several threads may start from one solver.
 * Its problem's memory may be gone. The cost is about that of one pass over its routes. */
wt_solver *wt_solver_create_from(const wt_solver *earlier, const wt_problem *problem,
                                 const wt_solver_settings *settings, wt_error *error);

/* Ends its threads, for a solver that is kept only to start from. */
void wt_solver_retire(wt_solver *solver);

/* Solves for one non-negative intensity a layer, starting from the last solution. Missing the gap
 * is not a failure: see `solution->converged`. Refuses a trip that has no route. */
bool wt_solver_solve(wt_solver *solver, const double *intensities, wt_solution *solution,
                     wt_error *error);

/* Makes the solves that follow find the trips of `curves`, which it borrows, in place of the layers
 * at their intensities. They start from the trips that are there. The objective leaves the curves
 * out, and a sensitivity takes no notice of them. */
void wt_solver_respond(wt_solver *solver, wt_curves *curves);

/* Changes those two settings for the solves that follow. */
void wt_solver_aim(wt_solver *solver, double gap, int max_iterations);

/* Fills `flow_change` (by link) with the derivative of the last solution's `flow` by the intensity
 * of `layer`, for the routes in use. Valid at zero demand too. */
bool wt_solver_sensitivity(wt_solver *solver, int layer, double *flow_change, wt_error *error);

/* Fills `costs` with the least cost of each of `pairs` at the last solution, or INFINITY. They
 * need have no demand. It takes one search for each run of pairs of one class and origin. */
bool wt_solver_least_costs(wt_solver *solver, const wt_od *pairs, size_t count, double *costs,
                           wt_error *error);

/* Fills `flow` (by link) with the vehicles of one class from one origin at the last solution. */
bool wt_solver_origin_flows(const wt_solver *solver, int class_index, int origin, double *flow,
                            wt_error *error);

/* A pair's trips at the last solution. Time and distance are means over its routes, by flow. */
typedef struct wt_skim {
    int class_index, origin, destination;
    double volume;
    double time, cost, distance; /* cost is time plus the class's fixed costs */
} wt_skim;

/* Calls `visit` for every pair of every layer once per class, in order of class, origin and
 * destination. Pairs without volume at these intensities get their cheapest route. */
bool wt_solver_skims(wt_solver *solver, void (*visit)(void *context, const wt_skim *skim),
                     void *context, wt_error *error);

#endif
