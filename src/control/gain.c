#include "control/gain.h"

#include "base/memory.h"
#include "control/dense.h"
#include "control/placement.h"
#include "control/riccati.h"

#include <math.h>

/* How far an eigenvalue may lie from its pole, as a share of the pole. Rounding alone moves a pole
 * that is repeated five times by a few parts in a thousand. */
static const double allowed_miss = 0.02;

void wt_spread_poles(double from, double to, int count, double *poles) {
    for (int i = 0; i < count; i++) {
        poles[i] = from + (to - from) * (i + 1) / (count + 1);
    }
}

static bool check_design(const wt_gain_design *design, int order, wt_error *error) {
    const double rates[] = {design->bandwidth, design->margin, design->interval};
    for (size_t i = 0; i < WT_COUNT(rates); i++) {
        if (!isfinite(rates[i]) || rates[i] < 0) {
            return wt_refuse(error, "an observer's bandwidth, margin or interval cannot be %g",
                             rates[i]);
        }
    }
    if (design->poles && order > WT_MAX_PLACED_POLES) {
        return wt_refuse(error, "cannot place %d poles, only up to %d; use a Riccati gain", order,
                         WT_MAX_PLACED_POLES);
    }
    for (int i = 0; design->poles && i < order; i++) {
        if (!isfinite(design->poles[i]) || design->poles[i] >= 0) {
            return wt_refuse(error, "observer pole %d is %g; poles must be negative", i + 1,
                             design->poles[i]);
        }
    }
    return true;
}

/* The pair (A, C) for which the error obeys A - L C. For a sampled observer, with F = exp(S
 * interval), a step multiplies the error by F - L Q F: then A = F - I and C = Q F. Taking I away
 * keeps the poles apart when the interval is short. */
static wt_linear_model *error_model(const wt_linear_model *model, double interval,
                                    wt_error *error) {
    int n = model->order, outputs = model->outputs;
    wt_linear_model *pair = wt_linear_model_create(n, outputs, error);
    if (!pair) {
        return NULL;
    }
    if (interval == 0) {
        wt_dense_copy(n, n, model->dynamics, pair->dynamics);
        wt_dense_copy(outputs, n, model->sensitivity, pair->sensitivity);
    } else if (wt_dense_exponential(n, model->dynamics, interval, pair->dynamics, error)) {
        wt_dense_multiply(outputs, n, n, model->sensitivity, pair->dynamics, pair->sensitivity);
        wt_dense_shift(n, -1, pair->dynamics);
    } else {
        wt_linear_model_free(pair);
        return NULL;
    }
    return pair;
}

static bool error_eigenvalues(const wt_linear_model *pair, const double *gain,
                              double complex *values, wt_error *error) {
    int n = pair->order;
    double *loop = wt_dense_alloc(n, n, error);
    if (!loop) {
        return false;
    }
    wt_dense_multiply(n, pair->outputs, n, gain, pair->sensitivity, loop);
    wt_dense_scale(n, n, -1, loop);
    wt_dense_add(n, n, 1, pair->dynamics, loop);
    bool ok = wt_dense_eigenvalues(n, loop, values, error);
    free(loop);
    return ok;
}

static double slowest_rate(const double complex *values, int count, double interval) {
    double slowest = INFINITY;
    for (int i = 0; i < count; i++) {
        double rate = interval > 0 ? -log(cabs(1 + values[i])) / interval : -creal(values[i]);
        slowest = fmin(slowest, rate);
    }
    return slowest;
}

/* Pairs each target with the nearest eigenvalue not yet taken. Reorders `values`. */
static bool meets_targets(double complex *values, int count, const double *targets, int placed) {
    for (int i = 0; i < placed; i++) {
        for (int j = i + 1; j < count; j++) {
            if (cabs(values[j] - targets[i]) < cabs(values[i] - targets[i])) {
                double complex nearer = values[j];
                values[j] = values[i];
                values[i] = nearer;
            }
        }
        if (!(cabs(values[i] - targets[i]) <= allowed_miss * fabs(targets[i]))) {
            return false;
        }
    }
    return true;
}

static bool gain_by_poles(const wt_linear_model *pair, const wt_gain_design *design, double *gain,
                          double complex *values, wt_error *error) {
    double targets[WT_MAX_PLACED_POLES] = {0};
    for (int i = 0; i < pair->order; i++) {
        double pole = design->poles[i];
        targets[i] = design->interval > 0 ? expm1(pole * design->interval) : pole;
    }
    int placed = 0;
    if (!wt_place_poles(pair, targets, gain, &placed, error) ||
        !error_eigenvalues(pair, gain, values, error)) {
        return false;
    }
    return meets_targets(values, pair->order, targets, placed) ||
           wt_refuse(error,
                     "the %d observer poles cannot be placed accurately (the gain reaches %.2g); "
                     "use a Riccati gain, or fewer frequencies",
                     pair->order, wt_dense_largest(pair->order, pair->outputs, gain));
}

static bool check_settles(const wt_gain_design *design, double rate, wt_error *error) {
    double wanted = design->poles ? 0 : design->margin * (1 - allowed_miss);
    return rate > wanted ||
           wt_refuse(error,
                     "the observer would not settle as asked: its slowest pole is %.3g; ask for "
                     "a slower observer, or remove frequencies that are nearly the same",
                     -rate);
}

bool wt_design_gain(const wt_linear_model *model, const wt_gain_design *design, double *gain,
                    double *settling_rate, wt_error *error) {
    if (!check_design(design, model->order, error) ||
        !wt_check_detectable(model, design->interval, error)) {
        return false;
    }
    double complex *values = NULL;
    wt_linear_model *pair = error_model(model, design->interval, error);
    bool ok = pair && WT_NEW(values, model->order, error);
    if (ok && design->poles) {
        ok = gain_by_poles(pair, design, gain, values, error);
    } else if (ok) {
        ok = wt_riccati_gain(model, design, gain, error) &&
             error_eigenvalues(pair, gain, values, error);
    }
    if (ok) {
        double rate = slowest_rate(values, model->order, design->interval);
        ok = check_settles(design, rate, error);
        if (settling_rate) {
            *settling_rate = rate;
        }
    }
    free(values);
    wt_linear_model_free(pair);
    return ok;
}

bool wt_check_gain(const wt_linear_model *model, const double *gain, wt_error *error) {
    if (!isfinite(wt_dense_largest(model->order, model->outputs, gain))) {
        return wt_refuse(error, "the observer's gain holds a number that is not finite");
    }
    double complex *values = NULL;
    bool ok = wt_check_detectable(model, 0, error) && WT_NEW(values, model->order, error) &&
              error_eigenvalues(model, gain, values, error);
    double rate = ok ? slowest_rate(values, model->order, 0) : 0;
    free(values);
    return ok && (rate > 0 || wt_refuse(error,
                                        "the given gain leaves the observer a pole at %.3g, so it "
                                        "would not settle; check the gain's sign",
                                        -rate));
}
