/* Each detector's health, and how well the estimated flows fit its counts. */
#ifndef WT_STUDY_DETECTORS_H
#define WT_STUDY_DETECTORS_H

#include "network/network.h"
#include "study/counts/counts.h"

typedef enum wt_detector_state {
    WT_DETECTOR_WORKING,
    WT_DETECTOR_OUTLYING, /* its last count disagreed with the others */
    WT_DETECTOR_DEAD,     /* reads 0 on a busy link */
    WT_DETECTOR_STUCK,    /* repeats one value while the flow changes */
    WT_DETECTOR_SILENT    /* has stopped reporting */
} wt_detector_state;

/* Their names in that order. */
extern const char *const wt_detector_state_names[];

/* How well a count is foretold without it. All are in veh/h. */
typedef struct wt_count_test {
    double count, flow;
    double simple; /* by the simple rule */
    double
        model; /* by the equilibrium and the history, before live counts corrected their pattern */
    bool in_band;
} wt_count_test;

typedef struct wt_test_sums {
    double readings, count, flow, model, squares, simple_squares, within_geh_5, in_band;
} wt_test_sums;

/* A link that has had no counts has a zeroed one. */
typedef struct wt_detector {
    wt_detector_state state;
    size_t readings, left_out;
    double highest_count; /* of those used */
    double last_count, last_time_h, longest_pause_h;
    size_t repeats;         /* of the last count */
    double flow_at_repeats; /* the estimate when they began */

    /* Sums over its counts. They leave out those of a dead or stuck detector and the first outlier
     * of a run, but not the rest: a misfit that lasts may be the model's fault. */
    size_t scored, within_geh_5;
    double count_sum, flow_sum, squared_error_sum, geh_sum;

    /* Sums over all its counts but those of a dead or stuck detector, and wild ones. */
    wt_test_sums tested;
} wt_detector;

/* Whether `count` repeats the last few though the link's flow, now about `flow`, has changed. */
bool wt_detector_is_stuck(const wt_detector *detector, double count, double flow);

/* Records a count, the flow that was estimated and the `state` that the count shows. Notes a
 * change of state. */
void wt_detector_record(wt_detector *detector, const char *id, double time_h, wt_count count,
                        double flow, wt_detector_state state, wt_notes *notes);

/* For each step at which the detector has no count. Notes it once the silence is unusual. */
void wt_detector_miss(wt_detector *detector, const char *id, double time_h, wt_place place,
                      wt_notes *notes);

typedef struct wt_detector_fit {
    double mean_count, mean_flow, rmse, mean_geh, share_within_geh_5; /* NaN if none was scored */
} wt_detector_fit;

/* The fit of `count` detectors together. */
wt_detector_fit wt_detectors_fit(const wt_detector *detectors, int count);

void wt_detector_test(wt_detector *detector, wt_count_test test);

/* The errors of detectors left out in turn. All are NaN if none was tested. */
typedef struct wt_held_out_fit {
    double percent_rmse, simple_percent_rmse, percent_bias, share_within_geh_5, share_in_band;
} wt_held_out_fit;

wt_held_out_fit wt_detectors_held_out(const wt_detector *detectors, int count);

typedef enum wt_blame {
    WT_BLAME_NONE,
    WT_BLAME_DETECTOR, /* it ended faulty, or often gave counts that no other detector bore out */
    WT_BLAME_MODEL     /* its counts were in order, but the model is far from their mean */
} wt_blame;

wt_blame wt_detector_blame(const wt_detector *detector);

#endif
