/* A feedback law w' = F(w, m), which acts on a measurement m(t, w): run in continuous time, or
 * turned into a discrete one by emulation.
 *
 * Forward Euler and the zero-order hold measure once a step. Backward Euler and Tustin's rule are
 * implicit, so they measure at several trial states at the step's end. Tustin's rule is of the
 * second order and the others are of the first. */
#ifndef WT_CONTROL_EMULATION_H
#define WT_CONTROL_EMULATION_H

#include "control/ode.h"

typedef struct wt_emulation {
    wt_discretisation discretisation;
    double interval; /* above 0, unless continuous */
} wt_emulation;

/* The number of whole steps in `duration`, forgiving rounding. */
double wt_whole_steps(const wt_emulation *emulation, double duration);

typedef bool wt_response(void *context, double time, const double *state, const double *measurement,
                         double *rate, wt_error *error);

typedef struct wt_loop_setup {
    int order, inputs; /* the sizes of w and m */
    wt_field *measure;
    wt_response *respond;
    void *context;
    const double *start; /* these three as in wt_ode_system */
    double start_time, tolerance;
    wt_emulation emulation;
} wt_loop_setup;

typedef struct wt_loop wt_loop;

wt_loop *wt_loop_create(const wt_loop_setup *setup, wt_error *error);
void wt_loop_free(wt_loop *loop);

/* Moves to `time`, or to the last discrete step on or before it. */
bool wt_loop_advance(wt_loop *loop, double time, wt_error *error);

const double *wt_loop_state(const wt_loop *loop);

#endif
