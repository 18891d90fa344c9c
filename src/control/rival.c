#include "control/rival.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

static const double arrived = 1e-8;

struct wt_rival_law {
    wt_moving_cost *cost;
    wt_loop *loop;
    double settling_time;
    double *hessian, *inverse, *sensitivity, *drift, *push; /* scratch for the prediction */
};

static bool predicts(const wt_rival_law *law) {
    return law->cost->setup.law != WT_LAW_GRADIENT_FLOW;
}

/* The measurement is the gradient and then, for a law that predicts, theta. */
static bool measure(void *context, double time, const double *point, double *measurement,
                    wt_error *error) {
    const wt_rival_law *law = context;
    return wt_measure_gradient(law->cost, time, point, measurement, error) &&
           (!predicts(law) ||
            wt_measure_theta(law->cost, time, measurement + law->cost->size, error));
}

static bool descend(void *context, double time, const double *point, const double *gradient,
                    double *rate, wt_error *error) {
    (void)time, (void)point, (void)error;
    const wt_moving_cost *cost = ((const wt_rival_law *)context)->cost;
    for (int i = 0; i < cost->size; i++) {
        rate[i] = (i < cost->setup.variables ? -1 : 1) * cost->setup.rate * gradient[i];
    }
    return true;
}

static double correction_gain(const wt_regulator_setup *setup, double gradient_norm) {
    double root = sqrt(fmax(gradient_norm, arrived));
    switch (setup->law) {
    case WT_LAW_FINITE_TIME:
        return setup->rate / root;
    case WT_LAW_FIXED_TIME:
        return setup->rate * (1 / root + root);
    default:
        return setup->rate;
    }
}

static bool predict_and_correct(void *context, double time, const double *point,
                                const double *measurement, double *rate, wt_error *error) {
    wt_rival_law *law = context;
    wt_moving_cost *cost = law->cost;
    int size = cost->size, rank = 0;
    const double *theta = measurement + size;
    if (!wt_cost_hessian(cost, point, theta, law->hessian, error) ||
        !wt_invert_jacobian(size, law->hessian, law->inverse, &rank, error) ||
        !wt_cost_sensitivity(cost, point, theta, law->sensitivity, error) ||
        !wt_cost_drift(cost, theta, law->drift, error)) {
        return false;
    }
    if (rank < size) {
        return wt_refuse(error,
                         "the Hessian is singular at time %g, and prediction-correction must "
                         "invert it; drop redundant constraints, or use gradient feedback",
                         time);
    }
    double gain = correction_gain(&cost->setup, wt_dense_norm(size, measurement));
    wt_dense_multiply(size, cost->setup.parameters, 1, law->sensitivity, law->drift, law->push);
    wt_dense_add(size, 1, gain, measurement, law->push);
    wt_dense_multiply(size, size, 1, law->inverse, law->push, rate);
    wt_dense_scale(size, 1, -1, rate);
    return true;
}

static bool find_settling_time(wt_rival_law *law, wt_error *error) {
    const wt_regulator_setup *setup = &law->cost->setup;
    bool finite = setup->law == WT_LAW_FINITE_TIME;
    law->settling_time = INFINITY;
    if ((!finite && setup->law != WT_LAW_FIXED_TIME) || setup->discretisation != WT_CONTINUOUS) {
        return true;
    }
    if (!wt_measure_gradient(law->cost, 0, wt_loop_state(law->loop), law->push, error)) {
        return false;
    }
    double root = sqrt(wt_dense_norm(law->cost->size, law->push));
    law->settling_time = 2 * (finite ? root : atan(root)) / setup->rate;
    return true;
}

static bool allocate(wt_rival_law *law, wt_error *error) {
    int size = law->cost->size, parameters = law->cost->setup.parameters;
    size_t square = wt_dense_at(size, 0, size);
    return WT_NEW(law->hessian, square, error) && WT_NEW(law->inverse, square, error) &&
           WT_NEW(law->sensitivity, wt_dense_at(size, 0, parameters), error) &&
           WT_NEW(law->drift, parameters, error) && WT_NEW(law->push, size, error);
}

wt_rival_law *wt_rival_law_create(wt_moving_cost *cost, const double *start, wt_error *error) {
    wt_rival_law *law = NULL;
    if (!WT_NEW(law, 1, error)) {
        return NULL;
    }
    law->cost = cost;
    const wt_regulator_setup *setup = &cost->setup;
    wt_loop_setup loop = {.order = cost->size,
                          .inputs = cost->size + setup->parameters,
                          .measure = measure,
                          .respond = predicts(law) ? predict_and_correct : descend,
                          .context = law,
                          .start = start,
                          .tolerance = setup->tolerance,
                          .emulation = {setup->discretisation, setup->interval}};
    law->loop = wt_loop_create(&loop, error);
    if (!law->loop || (predicts(law) && !allocate(law, error)) || !find_settling_time(law, error)) {
        wt_rival_law_free(law);
        return NULL;
    }
    return law;
}

void wt_rival_law_free(wt_rival_law *law) {
    if (law) {
        wt_loop_free(law->loop);
        free(law->hessian);
        free(law->inverse);
        free(law->sensitivity);
        free(law->drift);
        free(law->push);
        free(law);
    }
}

bool wt_rival_law_advance(wt_rival_law *law, double time, double *point, wt_error *error) {
    if (!wt_loop_advance(law->loop, time, error)) {
        return false;
    }
    wt_dense_copy(law->cost->size, 1, wt_loop_state(law->loop), point);
    return true;
}

double wt_rival_law_settling_time(const wt_rival_law *law) {
    return law->settling_time;
}
