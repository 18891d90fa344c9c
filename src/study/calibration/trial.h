/* A model under calibration: the study's, with other volumes, speeds and capacities. */
#ifndef WT_STUDY_TRIAL_H
#define WT_STUDY_TRIAL_H

#include "study/calibration/count_shares.h"
#include "study/calibration/terms.h"

/* Logarithms of factors on the study's model. */
typedef struct wt_adjustment {
    double *of_cell;
    double *of_time, *of_capacity; /* by link */
} wt_adjustment;

/* One that changes nothing. Clear it in any case. */
bool wt_adjustment_init(wt_adjustment *adjustment, size_t cell_count, int link_count,
                        wt_error *error);
void wt_adjustment_clear(wt_adjustment *adjustment);

/* Other links keep their capacity. */
bool wt_capacity_matters(const wt_link *link);

/* What `adjustment` does to a link of `network`. */
wt_link_change wt_adjustment_of_link(const wt_adjustment *adjustment, const wt_network *network,
                                     int link);

/* What all trials start from. It borrows what it points to. */
typedef struct wt_baseline {
    const wt_road_system *system;
    double time_h;
    wt_equilibrium_settings settings;
    const wt_od_cell *cells; /* in order of class, origin and destination */
    size_t cell_count;
} wt_baseline;

/* It has a layer for each class, at an intensity of 1. A zeroed struct has no equilibrium yet. */
typedef struct wt_trial {
    wt_road_system system;
    wt_equilibrium *equilibrium;
    wt_solution solution;
    wt_routes *routes; /* made when first needed */
} wt_trial;

/* Finds the equilibrium of the adjusted model. It starts from the trial's last routes, or if it has
 * none from those of `earlier`, which may be NULL. */
bool wt_trial_solve(wt_trial *trial, const wt_baseline *baseline, const wt_adjustment *adjustment,
                    const wt_solver *earlier, wt_error *error);

/* The two calls below do this if they must. After it they only read the trial. */
bool wt_trial_find_routes(wt_trial *trial, wt_error *error);

/* Each cell's share of each count. Clear `shares` in any case. */
bool wt_trial_shares(wt_trial *trial, const wt_survey *survey, wt_pair_shares *shares,
                     wt_error *error);

/* Fills `flows`, by count. */
bool wt_trial_flows(wt_trial *trial, const wt_survey *survey, double *flows, wt_error *error);

/* Frees the contents and leaves a zeroed struct. */
void wt_trial_clear(wt_trial *trial);

#endif
