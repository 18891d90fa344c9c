/* What a tracking run comes to, gathered sample by sample in a fixed amount of memory.
 *
 * The observer's transient is not traffic. So totals and the peak leave out the start-up, which
 * lasts until the demand error stays within 1%, or for half the run if that comes first. A
 * tracker that has warmed up before the run has no start-up. Methods
 * are compared over the second half of the run, the same span for all. */
#ifndef WT_STUDY_TRACK_SCORE_H
#define WT_STUDY_TRACK_SCORE_H

#include "study/sense.h"
#include "study/totals.h"
#include "study/tracking/track.h"

/* Differences between two sets of link values, over links and samples. */
typedef struct wt_tally {
    double squares, largest;
    size_t count;
} wt_tally;

/* NaN if nothing was counted. */
double wt_tally_rmse(const wt_tally *tally);

typedef struct wt_track_peak {
    double time_h, vehicle_hours;     /* the sample with the most, as a rate */
    double *flow, *time, *saturation; /* by link */
} wt_track_peak;

typedef struct wt_track_score {
    double start_h, hours;
    bool warm;           /* the start-up was over before the first sample */
    size_t missed_count; /* samples at which a solve missed the gap */
    double first_missed_h;
    double largest_gap; /* of the first method; NaN if it has none */
    size_t tested_count,
        failed_count;     /* samples at which GLPK tested origins, and was not content */
    double reference_gap; /* the largest that it found there, or NaN */
    /* From when the demand error stays within 1%, and within a millionth. NaN unless that holds
     * for at least the last fifth of the run. */
    double settled_h, exact_h;
    double largest_demand_error; /* in the second half */

    double counted_from_h;           /* the end of the start-up */
    wt_totals totals;                /* from then on; `links_over_capacity` is that of the peak */
    double trips_lost, trips_gained; /* likewise, by their response to cost */
    double all_vehicle_hours;        /* from the first sample, the start-up included */
    wt_track_peak peak;
    wt_symptoms symptoms; /* at the peak */

    /* In the second half: */
    double reference_error;             /* the largest; NaN if GLPK did not run */
    wt_tally flow_error[WT_METHOD_ALL]; /* each method's against the true ones */
    double largest_gradient[WT_METHOD_ALL];
    wt_tally expected_flow, expected_time, held_flow, held_time; /* outlooks against what came */

    double last_h;
    wt_totals last_rates;
    double last_lost, last_gained;
} wt_track_score;

/* For a run of `hours` on `link_count` links. */
bool wt_track_score_init(wt_track_score *score, double hours, int link_count, wt_error *error);
void wt_track_score_clear(wt_track_score *score);

/* Samples must come in order, from the start to the end. */
void wt_track_score_add(wt_track_score *score, const wt_track_sample *sample);

/* At every sample, by the solver's account and as far as GLPK could tell. */
static inline bool wt_track_reached_gap(const wt_track_score *score) {
    return score->missed_count == 0 && score->failed_count == 0;
}

#endif
