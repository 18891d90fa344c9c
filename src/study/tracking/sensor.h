/* When demand is measured, and when each measurement arrives. */
#ifndef WT_STUDY_SENSOR_H
#define WT_STUDY_SENSOR_H

#include <math.h>

typedef struct wt_schedule {
    double interval_h; /* between measurements; 0 for continuous measurement */
    double delay_h;
    double first_h; /* when the first is made: less than an interval into the run */
} wt_schedule;

/* When the measurement of that number, from 0, is made. */
static inline double wt_schedule_time(wt_schedule schedule, double number) {
    return schedule.first_h + number * schedule.interval_h;
}

/* When the latest measurement to have arrived by `time_h` was made; negative if none has. One that
 * rounding makes a hair late counts as having arrived. */
static inline double wt_schedule_latest(wt_schedule schedule, double time_h) {
    double made = time_h - schedule.delay_h;
    if (schedule.interval_h == 0) {
        return made;
    }
    double number = floor((made - schedule.first_h) / schedule.interval_h + 1e-7);
    return wt_schedule_time(schedule, number);
}

/* What the rivals are given: each layer's intensity as it was measured at a time. */
typedef struct wt_sensor {
    wt_schedule schedule;
    void (*measure)(void *context, double time_h, double *intensities);
    void *context;
} wt_sensor;

#endif
