/* One scenario over its whole run, for the known demand: no observer takes part.
 *
 * The run is cut into slices of one step, and each is solved at its middle. A slice is cut again
 * wherever a change, a surge or an hourly factor starts or ends, so these count to the second.
 * Those of the study's base count too, since it is solved at the same times. */
#ifndef WT_STUDY_EVALUATION_H
#define WT_STUDY_EVALUATION_H

#include "study/appraisal/worth.h"
#include "study/routes/request.h"
#include "study/sense.h"

/* Totals over a run, or over a slice of it. */
typedef struct wt_outcome {
    double vehicle_hours, vehicle_distance, delay_hours, toll_revenue;
    double peak_time_h;              /* the middle of the slice with most vehicles on the road */
    double hours_over_capacity;      /* during which any link is */
    double link_hours_over_capacity; /* summed over links */
    double trips, unreachable_trips;
    double uncertainty_hours; /* how far the gaps reached may leave `vehicle_hours` off */
    double relative_gap;      /* the worst */
    bool converged;
    wt_symptoms symptoms; /* at the worst moment */
    wt_worth worth;       /* against the study's base, if it has one */
} wt_outcome;

typedef struct wt_link_use {
    double volume, vehicle_hours, hours_over_capacity;
    double peak_saturation; /* NaN without a capacity */
} wt_link_use;

typedef struct wt_evaluation {
    wt_outcome outcome;
    size_t slice_count;
    wt_appraisal appraisal;
    /* The rest is filled only in detail. */
    wt_outcome *slices;
    wt_link_use *links;
    double *class_volume; /* [class * link_count + link] */
    wt_pairs pairs;
} wt_evaluation;

typedef struct wt_evaluation_settings {
    int threads;
    bool detail;
    wt_route_request *routes; /* gets its results; it needs `detail`, and may be NULL */
    /* Called, unless NULL, once a slice, with the equilibrium in force at its middle. It
     * returns false, with an error, to end the run. */
    bool (*observe)(void *context, size_t slice, const wt_network *network,
                    const wt_solution *solution, wt_error *error);
    void *context;
} wt_evaluation_settings;

size_t wt_slice_count(const wt_run_settings *run);

/* The last slice may be shorter than a step. */
wt_window wt_slice_window(const wt_run_settings *run, size_t slice);

/* Where the piece of a slice that starts at `time_h` ends. */
double wt_piece_end(const wt_study *study, double time_h, double slice_end);

/* Fills the zeroed `evaluation`. Clear it in any case. */
bool wt_evaluate(wt_evaluation *evaluation, const wt_study *study,
                 const wt_evaluation_settings *settings, wt_error *error);

/* Whether two runs' vehicle-hours differ by more than their gaps could explain. */
bool wt_outcomes_differ(const wt_outcome *a, const wt_outcome *b);

/* Whether they are the same but for rounding, so that no smaller gap would tell them apart. */
bool wt_outcomes_match(const wt_outcome *a, const wt_outcome *b);

/* How many more trips have no route in `now` than `before`; 0 if only growth made them more. */
double wt_outcome_strands(const wt_outcome *now, const wt_outcome *before);

/* Whether `now` has fewer vehicle-hours but strands trips, which its total leaves out. */
bool wt_saving_is_false(const wt_outcome *now, const wt_outcome *before);

/* Frees the contents. */
void wt_evaluation_clear(wt_evaluation *evaluation);

#endif
