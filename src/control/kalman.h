/* A time-varying Kalman observer of one or more signals, each the output of an exosystem whose
 * states also drift at random. It learns fast while it knows little, and takes measurements at any
 * times: several at once, or none for a while.
 *
 * Each pair of states is kept in the frame that turns with it, where it stands still. So with n
 * states in all, moving on in time costs O(n) and a measurement O(n^2). */
#ifndef WT_CONTROL_KALMAN_H
#define WT_CONTROL_KALMAN_H

#include "base/error.h"
#include "control/exosystem.h"

/* A standard deviation for each kind of state. */
typedef struct wt_kalman_levels {
    double level, wave, residual; /* the constant, each state of a pair, the decaying state */
} wt_kalman_levels;

typedef struct wt_kalman_model {
    wt_exosystem signal;
    double level;              /* the first guess of the constant; all other states start at 0 */
    wt_kalman_levels spread;   /* of the first guess */
    wt_kalman_levels drift;    /* of the random change in one unit of time, before any decay */
    const double *wave_scales; /* by frequency, multiplies its spread and drift; NULL means 1 */
    /* From 0 to 1; above 0 it needs a positive `level`. The decaying state enters the signal times
     * (pattern / level)^swell, where the pattern is the sum of the other states' estimates. At 1,
     * a departure from the pattern is a share of it: a tenth less at noon, a tenth less at night.
     */
    double swell;
} wt_kalman_model;

typedef struct wt_kalman wt_kalman;

/* One model a signal; they are copied. The first guess is for `time`. */
wt_kalman *wt_kalman_create(const wt_kalman_model *models, int signal_count, double time,
                            wt_error *error);
void wt_kalman_free(wt_kalman *kalman);

/* Moves on to `time`. One that is not later than the present changes nothing. */
void wt_kalman_advance(wt_kalman *kalman, double time);

/* Multiplies all spreads and drifts by `factor`: the signals are larger than was thought. */
void wt_kalman_scale_noise(wt_kalman *kalman, double factor);

/* A measurement, at the present time, of a weighted sum of the signals. */
typedef struct wt_kalman_measurement {
    const double *weights; /* by signal; NULL measures the first alone */
    double value;          /* NaN if it is missing: then nothing changes */
    double variance;       /* of its error */
    /* Unless 0: a surprise of more standard deviations than this moves the pattern no more than
     * one of that size would (Huber's rule). The rest is put down to a jump of the decaying
     * states, which follow it at once. */
    double jump_limit;
} wt_kalman_measurement;

typedef struct wt_estimate {
    double mean, variance;
} wt_estimate;

/* Takes in a measurement, and returns what was expected of it, its own error included. */
wt_estimate wt_kalman_update(wt_kalman *kalman, const wt_kalman_measurement *measurement);

/* What `signal` is expected to be at `time`, the present or later. O(n). */
double wt_kalman_value(const wt_kalman *kalman, int signal, double time);

/* Likewise with its variance. O(n^2); it changes nothing but working space. */
wt_estimate wt_kalman_forecast(wt_kalman *kalman, int signal, double time);

/* The factor on the decaying state of `signal` at the present time: see `swell`. */
double wt_kalman_swell(const wt_kalman *kalman, int signal);

/* All that an observer has learnt, in place, to be stored or put back. After writing to it,
 * advance to a later time before the next measurement. */
typedef struct wt_kalman_memory {
    size_t order;
    double *time, *state, *diffusion, *covariance; /* 1, `order` twice, and its square */
} wt_kalman_memory;

wt_kalman_memory wt_kalman_memory_of(wt_kalman *kalman);

#endif
