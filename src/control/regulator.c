/* The public face of the tracking laws. Gradient feedback, the paper's Algorithm 1, is assembled
 * here: z' = s(z) + L (y - gradient(H(z), z)) and x = H(z). */
#include "base/memory.h"
#include "control/dense.h"
#include "control/observer.h"
#include "control/rival.h"
#include "control/setup.h"
#include "control/zeroing_map.h"

#include <math.h>

struct wt_regulator {
    wt_moving_cost *cost;
    wt_zeroing_map *map;   /* for gradient feedback and parameter feedback */
    wt_observer *observer; /* for gradient feedback */
    wt_rival_law *rival;   /* for the other laws */
    double time;
    double *point;
    double *trial_point, *expected, *theta; /* scratch */
};

static bool drift(void *context, double time, const double *estimate, double *rate,
                  wt_error *error) {
    (void)time;
    const wt_regulator *regulator = context;
    return wt_cost_drift(regulator->cost, estimate, rate, error);
}

/* Sets `trial_point` to H(theta), and `expected` to the gradient there if theta is right. */
static bool expect(wt_regulator *regulator, const double *theta, wt_error *error) {
    return wt_zeroing_map_apply(regulator->map, theta, regulator->trial_point, error) &&
           wt_cost_gradient(regulator->cost, regulator->trial_point, theta, regulator->expected,
                            error);
}

static bool innovation(void *context, double time, const double *estimate, double *value,
                       wt_error *error) {
    wt_regulator *regulator = context;
    if (!expect(regulator, estimate, error) ||
        !wt_measure_gradient(regulator->cost, time, regulator->trial_point, value, error)) {
        return false;
    }
    wt_dense_add(regulator->cost->size, 1, -1, regulator->expected, value);
    return true;
}

static bool choose_gain(wt_regulator *regulator, const wt_regulator_setup *setup, double *gain,
                        wt_error *error) {
    int order = setup->parameters, outputs = regulator->cost->size;
    wt_linear_model *model = wt_linear_model_create(order, outputs, error);
    bool ok = model && wt_cost_dynamics(regulator->cost, model->dynamics, error);
    if (ok) {
        wt_dense_copy(outputs, order, wt_zeroing_map_sensitivity(regulator->map),
                      model->sensitivity);
    }
    if (ok && setup->gain) {
        wt_dense_copy(order, outputs, setup->gain, gain);
        ok = wt_check_gain(model, gain, error);
    } else if (ok) {
        wt_gain_design design = {.poles = setup->poles, .bandwidth = setup->rate};
        ok = wt_design_gain(model, &design, gain, NULL, error);
    }
    wt_linear_model_free(model);
    return ok;
}

static bool start_observer(wt_regulator *regulator, const wt_regulator_setup *setup,
                           wt_error *error) {
    double *gain = wt_dense_alloc(setup->parameters, regulator->cost->size, error);
    if (gain && choose_gain(regulator, setup, gain, error)) {
        wt_observer_setup observer = {.drift = drift,
                                      .order = setup->parameters,
                                      .outputs = regulator->cost->size,
                                      .innovation = innovation,
                                      .context = regulator,
                                      .gain = gain,
                                      .start = setup->start_estimate,
                                      .tolerance = setup->tolerance,
                                      .emulation = {setup->discretisation, setup->interval}};
        regulator->observer = wt_observer_create(&observer, error);
    }
    free(gain);
    return regulator->observer != NULL;
}

static bool start_law(wt_regulator *regulator, const wt_regulator_setup *setup, wt_error *error) {
    if (setup->law != WT_LAW_GRADIENT_FEEDBACK && setup->law != WT_LAW_PARAMETER_FEEDBACK) {
        regulator->rival = wt_rival_law_create(regulator->cost, setup->start_point, error);
        return regulator->rival != NULL;
    }
    regulator->map = wt_zeroing_map_create(regulator->cost, setup->start_point, error);
    return regulator->map &&
           (setup->law == WT_LAW_PARAMETER_FEEDBACK || start_observer(regulator, setup, error));
}

wt_regulator *wt_regulator_create(const wt_regulator_setup *setup, wt_error *error) {
    wt_regulator *regulator = NULL;
    if (!wt_check_setup(setup, error) || !WT_NEW(regulator, 1, error)) {
        return NULL;
    }
    int size = setup->variables + setup->constraints;
    regulator->cost = wt_moving_cost_create(setup, error);
    if (!regulator->cost || !WT_NEW(regulator->point, size, error) ||
        !WT_NEW(regulator->trial_point, size, error) || !WT_NEW(regulator->expected, size, error) ||
        !WT_NEW(regulator->theta, setup->parameters, error) ||
        !start_law(regulator, setup, error) || !wt_regulator_step(regulator, 0, error)) {
        wt_regulator_free(regulator);
        return NULL;
    }
    return regulator;
}

void wt_regulator_free(wt_regulator *regulator) {
    if (regulator) {
        wt_rival_law_free(regulator->rival);
        wt_observer_free(regulator->observer);
        wt_zeroing_map_free(regulator->map);
        wt_moving_cost_free(regulator->cost);
        free(regulator->point);
        free(regulator->trial_point);
        free(regulator->expected);
        free(regulator->theta);
        free(regulator);
    }
}

static bool feed_back_parameter(wt_regulator *regulator, double time, wt_error *error) {
    const wt_regulator_setup *setup = &regulator->cost->setup;
    if (setup->discretisation != WT_CONTINUOUS) {
        wt_emulation emulation = {setup->discretisation, setup->interval};
        time = fmin(time, wt_whole_steps(&emulation, time) * setup->interval);
    }
    return wt_measure_theta(regulator->cost, time, regulator->theta, error) &&
           wt_zeroing_map_apply(regulator->map, regulator->theta, regulator->point, error);
}

bool wt_regulator_step(wt_regulator *regulator, double time, wt_error *error) {
    if (!wt_check_forward(regulator->time, time, error)) {
        return false;
    }
    regulator->time = time;
    if (regulator->rival) {
        return wt_rival_law_advance(regulator->rival, time, regulator->point, error);
    }
    if (!regulator->observer) {
        return feed_back_parameter(regulator, time, error);
    }
    return wt_observer_advance(regulator->observer, time, error) &&
           wt_zeroing_map_apply(regulator->map, wt_observer_state(regulator->observer),
                                regulator->point, error);
}

const double *wt_regulator_point(const wt_regulator *regulator) {
    return regulator->point;
}

const double *wt_regulator_estimate(const wt_regulator *regulator) {
    return regulator->observer ? wt_observer_state(regulator->observer) : NULL;
}

double wt_regulator_settling_time(const wt_regulator *regulator) {
    return regulator->rival ? wt_rival_law_settling_time(regulator->rival) : INFINITY;
}

bool wt_regulator_check(wt_regulator *regulator, const double *theta, const double *theta_rate,
                        double *model_miss, double *map_miss, wt_error *error) {
    if (!regulator->observer) {
        return wt_refuse(error, "only gradient feedback has regulator equations to check");
    }
    int parameters = regulator->cost->setup.parameters;
    if (!wt_cost_drift(regulator->cost, theta, regulator->theta, error) ||
        !expect(regulator, theta, error)) {
        return false;
    }
    wt_dense_add(parameters, 1, -1, theta_rate, regulator->theta);
    *model_miss = wt_dense_norm(parameters, regulator->theta);
    *map_miss = wt_dense_norm(regulator->cost->size, regulator->expected);
    return true;
}
