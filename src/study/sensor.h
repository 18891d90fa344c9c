/* When demand is measured, and when each measurement arrives. */
#ifndef WT_STUDY_SENSOR_H
#define WT_STUDY_SENSOR_H

#include <math.h>

typedef struct wt_schedule {
    double interval_h; /* measurement k is made at k times this; 0 for continuous measurement */
    double delay_h;
} wt_schedule;

/* When the latest measurement to have arrived by `time_h` was made; negative if none has. One that
 * rounding makes a hair late counts as having arrived. */
static inline double wt_schedule_latest(wt_schedule schedule, double time_h) {
    double made = time_h - schedule.delay_h;
    return schedule.interval_h > 0 ? floor(made / schedule.interval_h + 1e-7) * schedule.interval_h
                                   : made;
}

/* What the rivals are given: each layer's intensity as it was measured at a time. */
typedef struct wt_sensor {
    wt_schedule schedule;
    void (*measure)(void *context, double time_h, double *intensities);
    void *context;
} wt_sensor;

#endif
