/* The inside of a wt_count_tracker, for the files that make it up. */
#ifndef WT_STUDY_TRACKER_PARTS_H
#define WT_STUDY_TRACKER_PARTS_H

#include "study/counts/count_tracker.h"
#include "study/counts/estimate.h"
#include "study/counts/layer_observer.h"
#include "study/counts/spreading/departures.h"

enum {
    WT_PENDING_OUTLOOKS = 16
};

/* The equilibrium whose routes tell which links share trips. */
typedef struct wt_typical_routes {
    wt_tracked_roads roads;
    wt_kinship kinship;
    double intensities[WT_MAX_LAYERS];
    double sums[WT_MAX_LAYERS], weight; /* of the intensities so far, weighted by their trips */
} wt_typical_routes;

/* Flows that were expected ahead, until the counts come that test their band. */
typedef struct wt_pending_outlook {
    double calendar_h; /* NaN for none */
    double *flow, *variance;
} wt_pending_outlook;

typedef struct wt_look_ahead {
    wt_flow_model model;
    wt_flow_estimate estimate;
    wt_pending_outlook pending[WT_PENDING_OUTLOOKS];
    int newest;
    double *arrays; /* the first is NaN for each link */
    wt_outlook outlook;
} wt_look_ahead;

struct wt_count_tracker {
    const wt_road_system *system;
    wt_count_tracker_settings settings;
    wt_layer_observer observer;
    wt_flow_model model;
    wt_typical_routes typical;
    wt_departures departures;
    wt_flow_estimate estimate;
    wt_look_ahead ahead;
    wt_band band, band_ahead;

    /* The clock, in doubles for the sake of wt_state. */
    double dated, origin_h, last_h; /* the last is on the calendar */
    double stride_h;                /* the usual time between steps; 0 until there are two */
    double frequencies[WT_MAX_MODEL_ORDER / 2];
    double *before_leap; /* the state's values, end to end; or NULL */
    double before_leap_h;
    size_t steps_since_leap;

    wt_detector *detectors;
    wt_link_reading *readings;
    wt_count_verdict *verdicts;
    double layer_demand[WT_MAX_LAYERS];
    size_t step_count;
    wt_count_answer answer;
};

/* Moves the clock to a step, and sets the times in `departures`. */
bool wt_tracker_keep_time(wt_count_tracker *tracker, const wt_count_step *step,
                          wt_count_calendar calendar, wt_departure_step *departures,
                          wt_error *error);

/* The variance of a count on `link` about the estimate: with that link's own detector, or not. */
double wt_tracker_variance(const wt_count_tracker *tracker, int link, bool left_out);

/* Once the estimate is made: tests it on each detector left out in turn, and records the counts. */
void wt_tracker_judge(wt_count_tracker *tracker, const wt_count_step *step, wt_notes *notes);

/* The first needs a horizon. Clear `ahead` in any case. */
bool wt_look_ahead_init(wt_count_tracker *tracker, wt_error *error);
void wt_look_ahead_clear(wt_look_ahead *ahead);

/* Adds the outlook to the answer. */
bool wt_tracker_look_ahead(wt_count_tracker *tracker, const wt_observed *now,
                           wt_count_calendar calendar, wt_error *error);

#endif
