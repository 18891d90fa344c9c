#include "study/series.h"

#include "base/limits.h"
#include "base/memory.h"

#include <gsl/gsl_statistics_double.h>

bool wt_series_add(wt_series *series, wt_observation reading, wt_error *error) {
    if (series->count == WT_MAX_SAMPLES) {
        return wt_refuse(error, "the series has more than %d readings; take a part of it",
                         WT_MAX_SAMPLES);
    }
    if (!WT_RESERVE(series->readings, series->capacity, series->count + 1, error)) {
        return false;
    }
    series->readings[series->count++] = reading;
    return true;
}

size_t wt_series_count_until(const wt_series *series, double time) {
    size_t low = 0;
    size_t high = series->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (series->readings[middle].time <= time + WT_SAME_TIME) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

double wt_series_at(const wt_series *series, double time) {
    size_t known = wt_series_count_until(series, time);
    if (known == 0) {
        return series->readings[0].value;
    }
    wt_observation before = series->readings[known - 1];
    if (known == series->count || time <= before.time) {
        return before.value;
    }
    wt_observation after = series->readings[known];
    double share = (time - before.time) / (after.time - before.time);
    return before.value + share * (after.value - before.value);
}

bool wt_series_interval(const wt_series *series, size_t count, double *interval, wt_error *error) {
    *interval = 0;
    if (count < 2) {
        return true;
    }
    double *steps;
    if (!WT_NEW(steps, count - 1, error)) {
        return false;
    }
    for (size_t i = 1; i < count; i++) {
        steps[i - 1] = series->readings[i].time - series->readings[i - 1].time;
    }
    *interval = gsl_stats_select(steps, 1, count - 1, (count - 2) / 2);
    free(steps);
    return true;
}

bool wt_series_copy(wt_series *copy, const wt_series *series, wt_error *error) {
    wt_observation *readings = wt_clone(series->readings, series->count, sizeof *readings, error);
    if (readings == NULL) {
        return false;
    }
    *copy = *series;
    copy->readings = readings;
    copy->capacity = series->count;
    return true;
}

void wt_series_clear(wt_series *series) {
    free(series->readings);
    *series = (wt_series){0};
}
