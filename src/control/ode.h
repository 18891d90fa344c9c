/* Ordinary differential equations, by GSL's adaptive Runge-Kutta-Fehlberg 4(5). */
#ifndef WT_CONTROL_ODE_H
#define WT_CONTROL_ODE_H

#include "base/error.h"

/* Writes a vector that depends on the time and the state. To stop, fills `error` and returns
 * false. Times are not asked for in order, but never beyond the time being advanced to. */
typedef bool wt_field(void *context, double time, const double *state, double *value,
                      wt_error *error);

typedef struct wt_ode_system {
    int order;
    wt_field *rate;
    void *context;
    const double *start; /* the state at `start_time`; NULL for zeros */
    double start_time;
    /* The error allowed in a step, relative to the largest state or to 1 if that is more.
     * 0 means 1e-14, which keeps the solution near rounding. */
    double tolerance;
} wt_ode_system;

typedef struct wt_ode wt_ode;

wt_ode *wt_ode_create(const wt_ode_system *system, wt_error *error);
void wt_ode_free(wt_ode *ode);

/* Integrates up to `time`, which must not lie in the past. Between two calls the field may jump,
 * and the state may be changed. */
bool wt_ode_advance(wt_ode *ode, double time, wt_error *error);

double *wt_ode_state(const wt_ode *ode);

/* Refuses a time that is earlier or not finite. */
bool wt_check_forward(double from, double to, wt_error *error);

#endif
