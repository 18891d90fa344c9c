#include "study/tracking/rivals.h"

#include "base/limits.h"
#include "control/dense.h"

#include <string.h>

/* The span over which the slope of a continuous measurement is taken, in hours. */
static const double SLOPE_SPAN = 1e-6;

void wt_hold_estimate(const wt_sensor *sensor, int layer_count, double now_h, double *intensities) {
    double latest_h = wt_schedule_latest(sensor->schedule, now_h);
    memset(intensities, 0, (size_t)layer_count * sizeof(double));
    if (latest_h >= 0) {
        sensor->measure(sensor->context, latest_h, intensities);
    }
}

void wt_prediction_estimate(const wt_sensor *sensor, int layer_count, double rate, double now_h,
                            double target_h, double *intensities) {
    bool sampled = sensor->schedule.interval_h > 0;
    double span = sampled ? sensor->schedule.interval_h : SLOPE_SPAN;
    double latest_h = wt_schedule_latest(sensor->schedule, now_h);
    double earlier[WT_MAX_LAYERS];
    wt_hold_estimate(sensor, layer_count, now_h, intensities);
    if (latest_h >= span) {
        sensor->measure(sensor->context, latest_h - span, earlier);
        for (int k = 0; k < layer_count; k++) {
            intensities[k] += (intensities[k] - earlier[k]) * (target_h - latest_h) / span;
        }
    }
    if (!sampled && latest_h >= 0) {
        sensor->measure(sensor->context, 0, earlier);
        wt_dense_add(layer_count, 1, -exp(-rate * latest_h), earlier, intensities);
    }
}
