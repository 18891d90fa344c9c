/* The equilibrium at a given time, for given layer intensities.
 *
 * It applies the changes in force, expands the junctions that have turn rules, and sets aside the
 * trips that the changes leave without a route. The
 * solver stays warm from call to call, and keeps the routes that still serve when other changes
 * come into force. */
#ifndef WT_STUDY_EQUILIBRIUM_H
#define WT_STUDY_EQUILIBRIUM_H

#include "assignment/routes/routes.h"
#include "assignment/routing.h"
#include "assignment/solver.h"
#include "study/road_system.h"

typedef struct wt_equilibrium wt_equilibrium;

typedef struct wt_equilibrium_settings {
    wt_solver_settings solver; /* GLPK takes only the gap and the progress */
    bool glpk;
    bool system_optimum;
    /* Unless NULL, demand responds (assignment/curves.h) with this study's elasticities, and pivots
     * on its base. That is solved too, and must also reach its gap. */
    const struct wt_study *elastic;
    struct wt_baseline *baseline; /* one for that study to borrow, or NULL */
} wt_equilibrium_settings;

/* Borrows `system`. */
wt_equilibrium *wt_equilibrium_create(const wt_road_system *system,
                                      const wt_equilibrium_settings *settings, wt_error *error);
void wt_equilibrium_free(wt_equilibrium *equilibrium);

/* Makes the next solve start from the routes of `earlier`, as wt_solver_create_from describes.
 * Borrows it until that solve returns, and only reads it. GLPK takes no notice. */
void wt_equilibrium_start_from(wt_equilibrium *equilibrium, const wt_solver *earlier);

/* Hands over the solver, or NULL, for later equilibria to start from when this one and its system
 * are gone. It is then good for nothing else, and the caller frees it. */
wt_solver *wt_equilibrium_take_solver(wt_equilibrium *equilibrium);

/* Like wt_solver_solve, at `time_h`. The solution holds until the next call. */
bool wt_equilibrium_solve(wt_equilibrium *equilibrium, double time_h, const double *intensities,
                          wt_solution *solution, wt_error *error);

/* Goes on from the last solve to the route flows of greatest entropy.
 * It first tightens the gap towards WT_ROUTES_GAP, with bounded effort. `solution` then becomes
 * that of wt_routes_adopt, in which the split of classes is unique too. `more_pairs`, which may be
 * NULL, are also given routes for each class, without any trips; they must be the same in every
 * call. A solve that repeats the last one keeps its routes, and both calls then cost nothing. */
bool wt_equilibrium_find_routes(wt_equilibrium *equilibrium, const wt_matrix *more_pairs,
                                wt_solution *solution, wt_error *error);

/* All that follows describes the last solve, and holds until the next. */

/* The problem as changed: its network has the same nodes and links as the system's, and its
 * matrices lack the trips that are cut off. Where demand responds, they hold the trips that are
 * made, at the same intensities. */
const wt_problem *wt_equilibrium_problem(const wt_equilibrium *equilibrium);

/* What the solver saw: see assignment/routing.h. Whoever follows routes needs these, because only
 * here does every path obey the turn rules. Without any they are the user's problem and solution.
 */
typedef struct wt_routed {
    const wt_problem *problem;
    const wt_solution *solution;
    const wt_passage *passages; /* by link; NULL where no junction is expanded */
} wt_routed;

wt_routed wt_equilibrium_routed(const wt_equilibrium *equilibrium);

/* Those of wt_equilibrium_find_routes, on the routed problem; NULL if it was not called. */
const wt_routes *wt_equilibrium_routes(const wt_equilibrium *equilibrium);

/* Like wt_routing_fold, for other flows on the routed problem. It ends the life of the solution
 * that the last solve gave. */
wt_solution wt_equilibrium_fold(wt_equilibrium *equilibrium, const wt_solution *routed);

/* Like wt_solver_sensitivity, by the user's links. It needs the native solver. */
bool wt_equilibrium_sensitivity(const wt_equilibrium *equilibrium, int layer, double *flow_change,
                                wt_error *error);

/* For skims and warm starts. Its links are those of the routed problem. NULL with GLPK. */
wt_solver *wt_equilibrium_solver(const wt_equilibrium *equilibrium);

/* NULL for fixed demand. */
const wt_curves *wt_equilibrium_curves(const wt_equilibrium *equilibrium);

/* The trips of `layer` that have no route, at intensity 1. */
const wt_matrix *wt_equilibrium_cut_off(const wt_equilibrium *equilibrium, int layer);

#endif
