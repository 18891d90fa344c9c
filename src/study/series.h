/* A measured series: readings at increasing times. A zeroed struct is an empty series.
 *
 * Times follow the local clock, as traffic does, so every day has 24 hours: the hour that spring
 * skips is a gap, and the hour that autumn repeats is there once. */
#ifndef WT_STUDY_SERIES_H
#define WT_STUDY_SERIES_H

#include "base/error.h"

typedef struct wt_observation {
    double time; /* hours from the series' origin */
    double value;
} wt_observation;

typedef struct wt_series {
    wt_observation *readings;
    size_t count, capacity;
    bool dated;      /* the times were dates, not plain hours or times of day */
    long origin_day; /* if dated: time 0 is the midnight that starts this day, from 1970-01-01 */
} wt_series;

/* Times closer than this, in hours, are the same time. */
#define WT_SAME_TIME 1e-7

/* Appends a reading that is later than the last. Refuses more than WT_MAX_SAMPLES. */
bool wt_series_add(wt_series *series, wt_observation reading, wt_error *error);

/* `time` in seconds: from 1970-01-01 00:00 if the series is dated. */
static inline double wt_series_seconds(const wt_series *series, double time) {
    return 3600 * (24 * (double)series->origin_day + time);
}

/* How many readings are at or before `time`. */
size_t wt_series_count_until(const wt_series *series, double time);

/* The value at `time`, of a series that is not empty: on the line between the readings on either
 * side, however far apart, and level before the first and after the last. */
double wt_series_at(const wt_series *series, double time);

/* The usual (median) time between the first `count` readings; 0 if they are fewer than two. */
bool wt_series_interval(const wt_series *series, size_t count, double *interval, wt_error *error);

/* Fills the empty series `copy`. */
bool wt_series_copy(wt_series *copy, const wt_series *series, wt_error *error);

/* Frees the contents and leaves an empty series. */
void wt_series_clear(wt_series *series);

#endif
