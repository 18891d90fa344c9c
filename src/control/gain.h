/* Observer gains: a matrix L that makes the error dynamics S - L Q stable.
 * All matrices are dense and stored by rows. */
#ifndef WT_CONTROL_GAIN_H
#define WT_CONTROL_GAIN_H

#include "base/error.h"
#include "control/exosystem.h"

/* theta' = S theta, seen through the outputs Q theta. */
typedef struct wt_linear_model {
    int order, outputs;
    double *dynamics;    /* S: order by order */
    double *sensitivity; /* Q: outputs by order */
} wt_linear_model;

/* A model of zeros, to be filled in. Refuses more than WT_MAX_MODEL_ORDER states. */
wt_linear_model *wt_linear_model_create(int order, int outputs, wt_error *error);

/* `count` signals side by side: their states end to end, and one output for each. */
wt_linear_model *wt_linear_model_stack(const wt_exosystem *signals, int count, wt_error *error);

void wt_linear_model_free(wt_linear_model *model);

/* Refuses, naming the frequency, if a mode that does not die out by itself cannot be seen in the
 * outputs (the Popov-Belevitch-Hautus test). With an `interval` above 0 the outputs are sampled,
 * and frequencies that the samples confuse are refused too. */
bool wt_check_detectable(const wt_linear_model *model, double interval, wt_error *error);

enum {
    WT_MAX_PLACED_POLES = 64
};

typedef struct wt_gain_design {
    /* One negative real pole for each state, or NULL for a Riccati (Kalman) gain. Placing poles
     * suits a few states for each output: beyond that the gain is huge and the poles are missed. */
    const double *poles;
    /* Riccati: the ratio of process noise to measurement noise, as a rate. A mode that is well
     * apart from the others settles at about this rate; smaller filters noise better. 0 means 1. */
    double bandwidth;
    /* Riccati: a rate at which every mode must settle, or 0. The gain grows exponentially once
     * this passes the spacing of the frequencies. */
    double margin;
    /* 0 for a continuous observer. Otherwise the time between measurements: the gain is then that
     * of the correction z += L innovation, and a pole p stands for exp(p * interval). */
    double interval;
} wt_gain_design;

/* Checks detectability, writes L (order by outputs), and checks the eigenvalues obtained: refuses
 * if they are unstable or miss the poles. `settling_rate`, which may be NULL, receives the rate r
 * of the slowest one, so that the error falls as exp(-r t). Costs O(order^3) for a Riccati gain. */
bool wt_design_gain(const wt_linear_model *model, const wt_gain_design *design, double *gain,
                    double *settling_rate, wt_error *error);

/* Refuses a given gain of a continuous observer unless S - L Q is stable. */
bool wt_check_gain(const wt_linear_model *model, const double *gain, wt_error *error);

/* `count` poles evenly spaced strictly between `from` and `to`. */
void wt_spread_poles(double from, double to, int count, double *poles);

#endif
