#include "control/ode.h"

#include "base/memory.h"
#include "control/dense.h"
#include "control/gsl_guard.h"

#include <gsl/gsl_odeiv2.h>
#include <math.h>

static const double default_tolerance = 1e-14;
static const double first_step = 1e-6;

enum {
    MAX_STEPS = 5000000 /* in one advance: more means that the equation is too stiff */
};

struct wt_ode {
    wt_ode_system system;
    double time, step;
    double *state;
    wt_error *error; /* of the advance under way */
    gsl_odeiv2_step *stepper;
    gsl_odeiv2_control *control;
    gsl_odeiv2_evolve *evolution;
};

wt_ode *wt_ode_create(const wt_ode_system *system, wt_error *error) {
    wt_ode *ode = NULL;
    if (!WT_NEW(ode, 1, error)) {
        return NULL;
    }
    *ode = (wt_ode){.system = *system, .time = system->start_time, .step = first_step};
    if (!(system->tolerance > 0)) {
        ode->system.tolerance = default_tolerance;
    }
    WT_GUARD_GSL(ode->stepper = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, system->order));
    WT_GUARD_GSL(ode->control = gsl_odeiv2_control_y_new(ode->system.tolerance, 0));
    WT_GUARD_GSL(ode->evolution = gsl_odeiv2_evolve_alloc(system->order));
    if (!ode->stepper || !ode->control || !ode->evolution ||
        !WT_NEW(ode->state, system->order, error)) {
        wt_error_set(error, WT_FAILURE, "out of memory for an integrator");
        wt_ode_free(ode);
        return NULL;
    }
    if (system->start) {
        wt_dense_copy(system->order, 1, system->start, ode->state);
    }
    return ode;
}

void wt_ode_free(wt_ode *ode) {
    if (!ode) {
        return;
    }
    gsl_odeiv2_evolve_free(ode->evolution);
    gsl_odeiv2_control_free(ode->control);
    gsl_odeiv2_step_free(ode->stepper);
    free(ode->state);
    free(ode);
}

/* GSL stops at GSL_EBADFUNC, and tries a shorter step after any other failure. */
static int rate_for_gsl(double time, const double *state, double *rate, void *context) {
    wt_ode *ode = context;
    if (!ode->system.rate(ode->system.context, time, state, rate, ode->error)) {
        return GSL_EBADFUNC;
    }
    return isfinite(wt_dense_largest(ode->system.order, 1, rate)) ? GSL_SUCCESS : GSL_ERANGE;
}

/* Each state is held to the error of the largest, since rounding there reaches all the others.
 * These calls raise an error only for a negative tolerance, unequal sizes or a step backwards, so
 * they need no guard, and the caller's field runs under the caller's handler. */
static int take_step(wt_ode *ode, double until) {
    gsl_odeiv2_system system = {rate_for_gsl, NULL, (size_t)ode->system.order, ode};
    double size = fmax(1, wt_dense_largest(ode->system.order, 1, ode->state));
    gsl_odeiv2_control_init(ode->control, ode->system.tolerance * size, 0, 1, 0);
    return gsl_odeiv2_evolve_apply(ode->evolution, ode->control, ode->stepper, &system, &ode->time,
                                   until, &ode->step, ode->state);
}

bool wt_check_forward(double from, double to, wt_error *error) {
    return (isfinite(to) && to >= from) ||
           wt_refuse(error, "cannot step from time %g to time %g; time must move forward", from,
                     to);
}

bool wt_ode_advance(wt_ode *ode, double time, wt_error *error) {
    if (!wt_check_forward(ode->time, time, error)) {
        return false;
    }
    ode->error = error;
    /* GSL asks for both after a jump in the field, and after a field that stopped it. */
    gsl_odeiv2_step_reset(ode->stepper);
    gsl_odeiv2_evolve_reset(ode->evolution);
    for (int steps = 0; ode->time < time; steps++) {
        if (steps == MAX_STEPS) {
            return wt_fail(error,
                           "the integration needs over %d steps to reach time %g; choose slower "
                           "poles or rates, or shorter steps",
                           MAX_STEPS, time);
        }
        int status = take_step(ode, time);
        if (status == GSL_EBADFUNC) {
            return false;
        }
        if (status != GSL_SUCCESS) {
            return wt_fail(error,
                           "the integration broke down at time %g: the state diverges, or its "
                           "rate is not a finite number",
                           ode->time);
        }
    }
    return true;
}

double *wt_ode_state(const wt_ode *ode) {
    return ode->state;
}
