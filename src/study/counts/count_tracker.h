/* Tracks the flows from the counts on a few links. It is given the matrices and the times of
 * surges, and perhaps a history, but no profile.
 *
 * A step has three stages. The observer follows the layers' intensities (layer_observer.h). Their
 * equilibrium, with the lasting misfit, gives the flows to expect (flow_model.h). What the counts
 * show beyond those is spread to the other links (spreading/departures.h). */
#ifndef WT_STUDY_COUNT_TRACKER_H
#define WT_STUDY_COUNT_TRACKER_H

#include "study/counts/detectors.h"
#include "study/counts/history/history.h"
#include "study/counts/intensity_filter.h"
#include "study/tracking/track.h"

typedef struct wt_count_tracker_settings {
    wt_intensity_model model;  /* its frequencies are borrowed */
    const wt_history *history; /* borrowed, or NULL */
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

/* After that, makes the model one of the ratio to the usual demand, with the cycles and the spread
 * that `history` has shown. */
void wt_adopt_history(const wt_study *study, const wt_history *history, wt_tracker_design *design,
                      wt_count_tracker_settings *settings);

typedef struct wt_count_tracker wt_count_tracker;

/* Borrows `system`. */
wt_count_tracker *wt_count_tracker_create(const wt_road_system *system,
                                          const wt_count_tracker_settings *settings,
                                          wt_error *error);
void wt_count_tracker_free(wt_count_tracker *tracker);

/* What became of a count. */
typedef struct wt_count_verdict {
    wt_detector_state state; /* it was left out unless that is working */
    double expected;         /* veh/h */
} wt_count_verdict;

/* The answer to a step, which holds until the next. */
typedef struct wt_count_answer {
    wt_track_sample sample;           /* what only the truth could tell is NaN */
    const wt_count_verdict *verdicts; /* in the order of the step's counts */
} wt_count_answer;

/* Takes in a step; NULL on failure. One that is not later than the last shows that a time was
 * wrong, and the tracker goes back to what it knew before the last leap in time. Faulty detectors
 * and outliers are noted. */
const wt_count_answer *wt_count_tracker_step(wt_count_tracker *tracker, const wt_count_step *step,
                                             wt_count_calendar calendar, wt_notes *notes,
                                             wt_error *error);

/* Lists all that live counts have taught it, until the next step. Before the first step, a saved
 * state may be written there. */
void wt_count_tracker_state(wt_count_tracker *tracker, wt_state *state);

/* The calendar of the last step, and its time there; false before the first. */
bool wt_count_tracker_clock(const wt_count_tracker *tracker, wt_count_calendar *calendar,
                            double *time_h);

/* Whether the last step leapt so far ahead that its time may yet prove wrong. */
bool wt_count_tracker_has_leapt(const wt_count_tracker *tracker);

/* By link. */
const wt_detector *wt_count_tracker_detectors(const wt_count_tracker *tracker);

/* Fills `group` (by layer) as wt_group_layers does, from all the steps so far. */
bool wt_count_tracker_groups(const wt_count_tracker *tracker, int *group, wt_error *error);

#endif
