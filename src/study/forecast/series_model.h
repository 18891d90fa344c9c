/* An internal model of a measured series, learnt from readings: a level, cycles and a departure
 * from them that fades, each with the noise level under which the readings are most likely. */
#ifndef WT_STUDY_SERIES_MODEL_H
#define WT_STUDY_SERIES_MODEL_H

#include "control/kalman.h"
#include "study/forecast/cycles.h"

typedef struct wt_series_model {
    double interval; /* the usual time between readings, in hours */
    double mean, deviation;
    bool non_negative;
    wt_cycles cycles;
    double residual_time;     /* hours in which a departure fades to 1/e */
    double residual_size;     /* its standard deviation */
    double level_drift;       /* standard deviation over an hour */
    double wave_drift;        /* likewise, as a share of each wave's size */
    double measurement_noise; /* standard deviation */
    double swell;             /* see wt_kalman_model; it scales the measurement noise too */
} wt_series_model;

/* Learns from all of `training`, which has at least two readings. */
bool wt_series_model_fit(wt_series_model *model, const wt_series *training, wt_error *error);

/* The drifts as wt_kalman_model has them, that of the waves as a share of each one's size. */
wt_kalman_levels wt_series_model_drift(const wt_series_model *model);

/* The same model for times when the pattern has changed: it forgets within a few turns of its
 * longest cycle, and expects departures to be large and to last. */
wt_series_model wt_series_model_agile(const wt_series_model *model);

/* The same model for a filter that has no agile partner, as in a scenario's tracker. Training sees
 * mostly ordinary days, but the errors come from the others, on which departures are larger and
 * last longer. Expecting that costs little on an ordinary day. */
wt_series_model wt_series_model_wary(const wt_series_model *model);

/* A Kalman observer of a series. It takes the largest surprises for jumps, which keeps a holiday
 * or a snowstorm out of the pattern. */
typedef struct wt_series_observer {
    const wt_series_model *model;
    wt_kalman *kalman;
} wt_series_observer;

/* Borrows `model`. Free `observer->kalman` afterwards. */
bool wt_series_observer_init(wt_series_observer *observer, const wt_series_model *model,
                             double time, wt_error *error);

/* Moves on to `reading` and takes it in. Returns what was expected of it. */
wt_estimate wt_series_observer_update(wt_series_observer *observer, wt_observation reading);

/* The reading expected at `time`, the present or later. */
wt_estimate wt_series_observer_forecast(wt_series_observer *observer, double time);

#endif
