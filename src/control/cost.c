#include "control/cost.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

/* Leaves `*copy` NULL if there is no matrix. */
static bool keep(int rows, int columns, const double *matrix, double **copy, wt_error *error) {
    if (matrix) {
        *copy = wt_clone(matrix, wt_dense_at(rows, 0, columns), sizeof(double), error);
    }
    return !matrix || *copy;
}

wt_moving_cost *wt_moving_cost_create(const wt_regulator_setup *setup, wt_error *error) {
    wt_moving_cost *cost = NULL;
    if (!WT_NEW(cost, 1, error)) {
        return NULL;
    }
    int n = setup->variables, p = setup->parameters;
    cost->setup = *setup;
    cost->size = n + setup->constraints;
    if (!keep(n, n, setup->quadratic_r, &cost->r, error) ||
        !keep(n, p, setup->quadratic_q, &cost->q, error) ||
        !keep(p, p, setup->exosystem_matrix, &cost->s, error) ||
        !WT_NEW(cost->rest_theta, p, error) || !WT_NEW(cost->theta, p, error) ||
        !WT_NEW(cost->scratch, wt_dense_at(setup->constraints + 1, 0, n), error)) {
        wt_moving_cost_free(cost);
        return NULL;
    }
    if (setup->rest_theta) {
        wt_dense_copy(p, 1, setup->rest_theta, cost->rest_theta);
    }
    return cost;
}

void wt_moving_cost_free(wt_moving_cost *cost) {
    if (cost) {
        free(cost->r);
        free(cost->q);
        free(cost->s);
        free(cost->rest_theta);
        free(cost->scratch);
        free(cost->theta);
        free(cost);
    }
}

bool wt_callback_passed(bool answer, const char *name, wt_error *error) {
    return answer || wt_fail(error, "the callback \"%s\" returned false", name);
}

static bool add_constraints(wt_moving_cost *cost, const double *point, const double *theta,
                            double *gradient, wt_error *error) {
    const wt_regulator_setup *setup = &cost->setup;
    int n = setup->variables;
    if (!wt_callback_passed(setup->constraint(setup->context, point, theta, gradient + n),
                            "constraint", error) ||
        !wt_callback_passed(setup->constraint_jacobian(setup->context, point, theta, cost->scratch),
                            "constraint_jacobian", error)) {
        return false;
    }
    for (int i = 0; i < setup->constraints; i++) {
        wt_dense_add(1, n, point[n + i], cost->scratch + wt_dense_at(i, 0, n), gradient);
    }
    return true;
}

bool wt_cost_gradient(wt_moving_cost *cost, const double *point, const double *theta,
                      double *gradient, wt_error *error) {
    const wt_regulator_setup *setup = &cost->setup;
    int n = setup->variables;
    if (cost->r) {
        wt_dense_multiply(n, n, 1, cost->r, point, gradient);
        wt_dense_multiply(n, setup->parameters, 1, cost->q, theta, cost->scratch);
        wt_dense_add(n, 1, 1, cost->scratch, gradient);
    } else if (!wt_callback_passed(setup->gradient(setup->context, point, theta, gradient),
                                   "gradient", error)) {
        return false;
    }
    return setup->constraints == 0 || add_constraints(cost, point, theta, gradient, error);
}

static bool at_point(void *context, double time, const double *point, double *gradient,
                     wt_error *error) {
    (void)time;
    const wt_cost_slice *slice = context;
    return wt_cost_gradient(slice->cost, point, slice->theta, gradient, error);
}

static bool at_theta(void *context, double time, const double *theta, double *gradient,
                     wt_error *error) {
    (void)time;
    const wt_cost_slice *slice = context;
    return wt_cost_gradient(slice->cost, slice->point, theta, gradient, error);
}

wt_function wt_gradient_by_point(wt_cost_slice *slice) {
    return (wt_function){slice->cost->size, slice->cost->size, at_point, slice, 0};
}

bool wt_cost_is_quadratic(const wt_moving_cost *cost) {
    return cost->r && cost->setup.constraints == 0;
}

bool wt_cost_hessian(wt_moving_cost *cost, const double *point, const double *theta, double *r,
                     wt_error *error) {
    if (wt_cost_is_quadratic(cost)) {
        wt_dense_copy(cost->size, cost->size, cost->r, r);
        return true;
    }
    wt_cost_slice slice = {.cost = cost, .theta = theta};
    wt_function gradient = wt_gradient_by_point(&slice);
    return wt_differentiate(&gradient, point, r, error);
}

bool wt_cost_sensitivity(wt_moving_cost *cost, const double *point, const double *theta, double *q,
                         wt_error *error) {
    if (wt_cost_is_quadratic(cost)) {
        wt_dense_copy(cost->size, cost->setup.parameters, cost->q, q);
        return true;
    }
    wt_cost_slice slice = {.cost = cost, .point = point};
    wt_function gradient = {cost->setup.parameters, cost->size, at_theta, &slice, 0};
    return wt_differentiate(&gradient, theta, q, error);
}

bool wt_cost_drift(const wt_moving_cost *cost, const double *theta, double *rate, wt_error *error) {
    const wt_regulator_setup *setup = &cost->setup;
    if (cost->s) {
        wt_dense_multiply(setup->parameters, setup->parameters, 1, cost->s, theta, rate);
        return true;
    }
    return wt_callback_passed(setup->exosystem(setup->context, theta, rate), "exosystem", error);
}

static bool drift_field(void *context, double time, const double *theta, double *rate,
                        wt_error *error) {
    (void)time;
    return wt_cost_drift(context, theta, rate, error);
}

bool wt_cost_dynamics(wt_moving_cost *cost, double *s, wt_error *error) {
    int p = cost->setup.parameters;
    if (cost->s) {
        wt_dense_copy(p, p, cost->s, s);
        return true;
    }
    wt_function drift = {p, p, drift_field, cost, 0};
    return wt_differentiate(&drift, cost->rest_theta, s, error);
}

bool wt_measure_theta(const wt_moving_cost *cost, double time, double *theta, wt_error *error) {
    const wt_regulator_setup *setup = &cost->setup;
    return wt_callback_passed(setup->measure_theta(setup->context, time, theta), "measure_theta",
                              error) &&
           (isfinite(wt_dense_largest(setup->parameters, 1, theta)) ||
            wt_refuse(error, "theta is not finite at time %g", time));
}

bool wt_measure_gradient(wt_moving_cost *cost, double time, const double *point, double *gradient,
                         wt_error *error) {
    const wt_regulator_setup *setup = &cost->setup;
    if (setup->measure_gradient) {
        return wt_callback_passed(setup->measure_gradient(setup->context, time, point, gradient),
                                  "measure_gradient", error);
    }
    return wt_measure_theta(cost, time, cost->theta, error) &&
           wt_cost_gradient(cost, point, cost->theta, gradient, error);
}
