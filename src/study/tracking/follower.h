/* One method at work: from what the world lets it see to link flows. */
#ifndef WT_STUDY_FOLLOWER_H
#define WT_STUDY_FOLLOWER_H

#include "study/tracking/tracker_design.h"
#include "study/tracking/world.h"

/* What a method shows at one time. The arrays hold until its next step. */
typedef struct wt_tracked {
    wt_method method;
    const wt_problem *problem; /* with the changes in force */
    wt_solution solution;
    const wt_equilibrium *equilibrium; /* that gave it; NULL for gradient flow */
    const double *intensities;         /* by layer, that it was solved for */
    const double *layer_estimate; /* by layer, in veh/h, before projection; NULL if it has none */
    double demand_estimate;       /* their sum */
    double gradient_norm;         /* for the true demand, with bounds respected */
    double imbalance;             /* the norm of its dual block alone */
    double trips_lost, trips_gained; /* by their response to cost, in veh/h */
} wt_tracked;

typedef struct wt_follower wt_follower;

/* Borrows `study` and `world`. The method's own code is given neither. */
wt_follower *wt_follower_create(const wt_study *study, wt_world *world, wt_method method,
                                wt_schedule schedule, int threads, wt_notes *notes,
                                wt_error *error);
void wt_follower_free(wt_follower *follower);

/* Moves on to `time_h`, with at most one equilibrium solve. */
bool wt_follower_step(wt_follower *follower, double time_h, wt_tracked *tracked, wt_error *error);

/* The intensities, by layer and projected, that it expects at `target_h` after its last step.
 * Gradient flow expects nothing, and may not be asked. */
void wt_follower_expect(wt_follower *follower, double target_h, double *intensities);

/* For how long it has had measurements of every layer at `time_h`. */
double wt_follower_watched(const wt_follower *follower, double time_h);

/* The tracker's design, or NULL for a method that has none. */
const wt_tracker_design *wt_follower_design(const wt_follower *follower);

#endif
