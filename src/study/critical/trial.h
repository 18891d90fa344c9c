/* What it costs to close, or narrow, some links at one time of day.
 *
 * The base is solved once. Each trial starts from its routes and from nothing else, so trials may
 * run side by side, in any order, with the same result. Demand is fixed. */
#ifndef WT_STUDY_TRIAL_H
#define WT_STUDY_TRIAL_H

#include "base/limits.h"
#include "study/pairs.h"
#include "study/sense.h"

typedef struct wt_trial_base {
    const wt_study *study;
    double capacity_factor; /* 0 closes */
    double intensities[WT_MAX_LAYERS];
    wt_equilibrium *equilibrium;
    const wt_problem *problem; /* with the scenario's own changes in force */
    wt_solution solution;
    wt_symptoms symptoms;
    wt_pairs pairs;
    double cost_hours, uncertainty_hours; /* an hour */
    double trips;                         /* veh/h that have a route */
} wt_trial_base;

/* Fills the zeroed `base`, at the study's time `at`. Clear it in any case. */
bool wt_trial_base_init(wt_trial_base *base, const wt_study *study, double capacity_factor,
                        const wt_solver_settings *settings, wt_error *error);
void wt_trial_base_clear(wt_trial_base *base);

/* Each is for one hour. */
typedef struct wt_trial {
    /* The change in the generalised cost of the trips that still have a route. What the others
     * paid in the base is left out, or stranding them would look like a saving. */
    double cost_change_hours;
    double unreachable_trips;
    double uncertainty_hours; /* how far the two gaps may leave the change off */
    double relative_gap;
    bool gridlock; /* the result is absurd (study/sense.h), though the base's is not */
} wt_trial;

/* Tries the `count` links together, to the study's gap. */
bool wt_trial_run(wt_trial *trial, const wt_trial_base *base, const int *links, int count,
                  int threads, wt_error *error);

/* Whether all trips keep a route, and their cost falls by more than the gaps could explain. */
static inline bool wt_trial_helps(const wt_trial *trial) {
    return trial->unreachable_trips == 0 && trial->cost_change_hours < -trial->uncertainty_hours;
}

#endif
