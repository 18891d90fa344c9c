/* Observers that hold a model of a signal and correct it by what they measure. Neither kind sees
 * the signal: only an innovation, which is the measurement less what the estimate predicts.
 * control/gain.h designs their gains. */
#ifndef WT_CONTROL_OBSERVER_H
#define WT_CONTROL_OBSERVER_H

#include "control/emulation.h"
#include "control/gain.h"

typedef struct wt_observer_setup {
    /* The model s(z): either signals side by side, as in wt_linear_model_stack, ... */
    const wt_exosystem *signals; /* borrowed for the observer's life */
    int signal_count;
    /* ... or, for a continuous observer with no `signals`, any field on `order` states. */
    wt_field *drift;
    int order;

    int outputs;
    wt_field *innovation; /* writes `outputs` numbers for the estimate z at a time */
    void *context;        /* of both fields */
    const double *gain;   /* L: states by outputs; copied */
    /* Each output is of one of the `signals` and corrects that alone. `gain` then has just one
     * number for each state, and the cost grows in step with the signals. */
    bool apart;
    const double *start; /* z at `start_time`; NULL for zeros */
    double start_time;
    double tolerance;       /* as in wt_ode_system */
    wt_emulation emulation; /* how a continuous observer is stepped; zero for exactly */
} wt_observer_setup;

/* The continuous observer z' = s(z) + L innovation(t, z). */
typedef struct wt_observer wt_observer;

wt_observer *wt_observer_create(const wt_observer_setup *setup, wt_error *error);
void wt_observer_free(wt_observer *observer);

/* Integrates up to `time`, which must not lie in the past. */
bool wt_observer_advance(wt_observer *observer, double time, wt_error *error);

/* z at the time last advanced to. */
const double *wt_observer_state(const wt_observer *observer);

/* The observer for measurements that come at intervals, and perhaps late. Between them it runs
 * the model in closed form, so an exact model is tracked exactly however sparse they are. Design
 * its gain with wt_gain_design.interval. */
typedef struct wt_sampled_observer wt_sampled_observer;

wt_sampled_observer *wt_sampled_observer_create(const wt_observer_setup *setup, wt_error *error);
void wt_sampled_observer_free(wt_sampled_observer *observer);

/* Takes in the measurement that was made at `time`, whenever it arrives: moves z to that time,
 * and adds L innovation(time, z). */
bool wt_sampled_observer_correct(wt_sampled_observer *observer, double time, wt_error *error);

/* Writes the estimate for `time` from the measurements taken in so far. */
void wt_sampled_observer_predict(const wt_sampled_observer *observer, double time, double *state);

#endif
