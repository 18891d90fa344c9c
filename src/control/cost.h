/* The caller's problem, behind one face: whether the cost and the exosystem came as callbacks or
 * as matrices, and with any constraints folded into the Lagrangian. */
#ifndef WT_CONTROL_COST_H
#define WT_CONTROL_COST_H

#include "control/root.h"

typedef struct wt_moving_cost {
    wt_regulator_setup setup; /* use its sizes and callbacks, never its arrays */
    int size;                 /* of a point: variables, then multipliers */
    double *r, *q, *s;        /* copies of the setup's matrices, or NULL */
    double *rest_theta;
    double *scratch; /* for the Jacobian of the constraints, or for Q theta */
    double *theta;   /* as last measured */
} wt_moving_cost;

/* The setup must have been checked. */
wt_moving_cost *wt_moving_cost_create(const wt_regulator_setup *setup, wt_error *error);
void wt_moving_cost_free(wt_moving_cost *cost);

/* Whether the gradient is R x + Q theta for the setup's own matrices, with no constraints. */
bool wt_cost_is_quadratic(const wt_moving_cost *cost);

/* Passes on the answer of the callback called `name`. */
bool wt_callback_passed(bool answer, const char *name, wt_error *error);

bool wt_cost_gradient(wt_moving_cost *cost, const double *point, const double *theta,
                      double *gradient, wt_error *error);

/* The gradient with one of its two arguments fixed. */
typedef struct wt_cost_slice {
    wt_moving_cost *cost;
    const double *point, *theta;
} wt_cost_slice;

/* The gradient as a function of the point, at `slice->theta`. */
wt_function wt_gradient_by_point(wt_cost_slice *slice);

/* The gradient's derivatives: R by the point (size by size), Q by theta (size by parameters). */
bool wt_cost_hessian(wt_moving_cost *cost, const double *point, const double *theta, double *r,
                     wt_error *error);
bool wt_cost_sensitivity(wt_moving_cost *cost, const double *point, const double *theta, double *q,
                         wt_error *error);

/* The internal model s(theta), and its Jacobian S at rest. */
bool wt_cost_drift(const wt_moving_cost *cost, const double *theta, double *rate, wt_error *error);
bool wt_cost_dynamics(wt_moving_cost *cost, double *s, wt_error *error);

bool wt_measure_theta(const wt_moving_cost *cost, double time, double *theta, wt_error *error);
bool wt_measure_gradient(wt_moving_cost *cost, double time, const double *point, double *gradient,
                         wt_error *error);

#endif
