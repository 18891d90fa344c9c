/* Tracks the equilibrium from the counts on a few links.
 *
 * At each step it linearises the equilibrium in the layers' intensities, fits those to the counts,
 * blends the fit with what the internal model expected, and solves for the result. It is given the
 * matrices and the times of surges, but no profile. */
#ifndef WT_STUDY_COUNT_TRACKER_H
#define WT_STUDY_COUNT_TRACKER_H

#include "study/counts/detectors.h"
#include "study/counts/intensity_filter.h"
#include "study/tracking/track.h"

typedef struct wt_count_tracker_settings {
    wt_intensity_model model; /* its frequencies are borrowed */
    wt_equilibrium_settings solver;
    wt_window windows[WT_MAX_LAYERS]; /* by layer: outside its own, a surge is known to be 0 */
    double interval_h;                /* over which vehicles are counted */
    double horizon_h;                 /* or 0 */
} wt_count_tracker_settings;

/* Settings for `study`: the periods of its [tracker], or else its profiles' and the day's. `design`
 * receives them, and must outlive the tracker. */
bool wt_choose_count_settings(const wt_study *study, int threads, wt_tracker_design *design,
                              wt_count_tracker_settings *settings, wt_notes *notes,
                              wt_error *error);

typedef struct wt_count_tracker wt_count_tracker;

/* Borrows `system`. */
wt_count_tracker *wt_count_tracker_create(const wt_road_system *system,
                                          const wt_count_tracker_settings *settings,
                                          wt_error *error);
void wt_count_tracker_free(wt_count_tracker *tracker);

/* Takes in a step later than the last, or one that `goes_back` and so restarts the model. What only
 * the truth could tell is NaN in the sample, which holds until the next step; NULL on failure.
 * Faulty detectors and outliers are noted. */
const wt_track_sample *wt_count_tracker_step(wt_count_tracker *tracker, const wt_count_step *step,
                                             wt_notes *notes, wt_error *error);

/* By link. */
const wt_detector *wt_count_tracker_detectors(const wt_count_tracker *tracker);

/* Fills `group` (by layer) as wt_group_layers does, from all the steps so far. */
bool wt_count_tracker_groups(const wt_count_tracker *tracker, int *group, wt_error *error);

#endif
