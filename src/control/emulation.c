#include "control/emulation.h"

#include "base/memory.h"
#include "control/dense.h"
#include "control/root.h"

#include <math.h>

static const double max_steps = 1e9; /* in one advance */

struct wt_loop {
    wt_loop_setup setup;
    wt_ode *ode; /* holds the state, whether or not it integrates it */
    long long steps_taken;
    double *measurement, *rate;
    /* An implicit step solves w = known + weight * F(w, m(t, w)). */
    wt_root_finder *finder;
    double *known, weight;
};

double wt_whole_steps(const wt_emulation *emulation, double duration) {
    return floor(duration / emulation->interval * (1 + 1e-12));
}

static bool held_rate(void *context, double time, const double *state, double *rate,
                      wt_error *error) {
    const wt_loop *loop = context;
    return loop->setup.respond(loop->setup.context, time, state, loop->measurement, rate, error);
}

static bool closed_rate(void *context, double time, const double *state, double *rate,
                        wt_error *error) {
    wt_loop *loop = context;
    return loop->setup.measure(loop->setup.context, time, state, loop->measurement, error) &&
           held_rate(loop, time, state, rate, error);
}

/* The share of a step's rate that is taken at its end. */
static double implicit_share(wt_discretisation discretisation) {
    return discretisation == WT_BACKWARD_EULER ? 1 : discretisation == WT_TUSTIN ? 0.5 : 0;
}

wt_loop *wt_loop_create(const wt_loop_setup *setup, wt_error *error) {
    wt_loop *loop = NULL;
    if (!WT_NEW(loop, 1, error)) {
        return NULL;
    }
    wt_discretisation discretisation = setup->emulation.discretisation;
    wt_ode_system system = {.order = setup->order,
                            .rate = discretisation == WT_ZERO_ORDER_HOLD ? held_rate : closed_rate,
                            .context = loop,
                            .start = setup->start,
                            .start_time = setup->start_time,
                            .tolerance = setup->tolerance};
    loop->setup = *setup;
    loop->weight = implicit_share(discretisation) * setup->emulation.interval;
    loop->ode = wt_ode_create(&system, error);
    loop->finder = loop->weight > 0 ? wt_root_finder_create(setup->order, error) : NULL;
    if (!loop->ode || (loop->weight > 0 && !loop->finder) ||
        !WT_NEW(loop->measurement, setup->inputs, error) ||
        !WT_NEW(loop->rate, setup->order, error) || !WT_NEW(loop->known, setup->order, error)) {
        wt_loop_free(loop);
        return NULL;
    }
    return loop;
}

void wt_loop_free(wt_loop *loop) {
    if (loop) {
        wt_ode_free(loop->ode);
        wt_root_finder_free(loop->finder);
        free(loop->measurement);
        free(loop->rate);
        free(loop->known);
        free(loop);
    }
}

static bool implicit_residual(void *context, double time, const double *state, double *residual,
                              wt_error *error) {
    wt_loop *loop = context;
    if (!closed_rate(loop, time, state, residual, error)) {
        return false;
    }
    for (int i = 0; i < loop->setup.order; i++) {
        residual[i] = state[i] - loop->known[i] - loop->weight * residual[i];
    }
    return true;
}

static bool difference_step(wt_loop *loop, double from, double to, wt_error *error) {
    int order = loop->setup.order;
    double *state = wt_ode_state(loop->ode);
    double explicit_weight = loop->setup.emulation.interval - loop->weight;
    if (explicit_weight > 0) {
        if (!closed_rate(loop, from, state, loop->rate, error)) {
            return false;
        }
        wt_dense_add(order, 1, explicit_weight, loop->rate, state);
    }
    bool found = isfinite(wt_dense_largest(order, 1, state));
    if (found && loop->finder) {
        wt_function residual = {order, order, implicit_residual, loop, to};
        wt_dense_copy(order, 1, state, loop->known);
        if (!wt_find_root(loop->finder, &residual, 0, state, &found, error)) {
            return false;
        }
    }
    return found ||
           wt_fail(error, "the discrete law broke down at time %g; shorten its interval", to);
}

static bool hold_step(wt_loop *loop, double from, double to, wt_error *error) {
    const double *state = wt_ode_state(loop->ode);
    return loop->setup.measure(loop->setup.context, from, state, loop->measurement, error) &&
           wt_ode_advance(loop->ode, to, error);
}

bool wt_loop_advance(wt_loop *loop, double time, wt_error *error) {
    const wt_emulation *emulation = &loop->setup.emulation;
    if (emulation->discretisation == WT_CONTINUOUS) {
        return wt_ode_advance(loop->ode, time, error);
    }
    double start = loop->setup.start_time, steps = wt_whole_steps(emulation, time - start);
    if (!(steps - (double)loop->steps_taken <= max_steps)) {
        return wt_refuse(error, "time %g is over %g steps away; lengthen the interval", time,
                         max_steps);
    }
    for (; (double)loop->steps_taken < steps; loop->steps_taken++) {
        double from = start + (double)loop->steps_taken * emulation->interval;
        double to = fmin(time, start + (double)(loop->steps_taken + 1) * emulation->interval);
        bool held = emulation->discretisation == WT_ZERO_ORDER_HOLD;
        if (!(held ? hold_step(loop, from, to, error) : difference_step(loop, from, to, error))) {
            return false;
        }
    }
    return true;
}

const double *wt_loop_state(const wt_loop *loop) {
    return wt_ode_state(loop->ode);
}
