#include "control/observer.h"

#include "base/memory.h"
#include "control/dense.h"

/* What both observers need to turn an innovation into a change of state. */
typedef struct corrector {
    wt_observer_setup setup; /* with `order` filled in */
    double *gain, *innovation, *change;
} corrector;

struct wt_observer {
    corrector corrector;
    wt_ode *ode;
};

struct wt_sampled_observer {
    corrector corrector;
    double time; /* of the last measurement */
    double *state;
};

static bool start_corrector(corrector *c, const wt_observer_setup *setup, wt_error *error) {
    c->setup = *setup;
    if (setup->signals) {
        c->setup.order = 0;
        for (int k = 0; k < setup->signal_count; k++) {
            c->setup.order += wt_exosystem_order(&setup->signals[k]);
        }
    }
    int order = c->setup.order;
    c->gain = wt_clone(setup->gain, wt_dense_at(order, 0, setup->outputs), sizeof(double), error);
    return c->gain && WT_NEW(c->innovation, setup->outputs, error) &&
           WT_NEW(c->change, order, error);
}

static void clear_corrector(corrector *c) {
    free(c->gain);
    free(c->innovation);
    free(c->change);
}

/* sum += L innovation(time, state). */
static bool add_correction(corrector *c, double time, const double *state, double *sum,
                           wt_error *error) {
    if (!c->setup.innovation(c->setup.context, time, state, c->innovation, error)) {
        return false;
    }
    wt_dense_multiply(c->setup.order, c->setup.outputs, 1, c->gain, c->innovation, c->change);
    wt_dense_add(c->setup.order, 1, 1, c->change, sum);
    return true;
}

static bool observer_rate(void *context, double time, const double *state, double *rate,
                          wt_error *error) {
    corrector *c = context;
    const wt_observer_setup *setup = &c->setup;
    if (setup->signals) {
        for (int k = 0, first = 0; k < setup->signal_count; k++) {
            wt_exosystem_drift(&setup->signals[k], state + first, rate + first);
            first += wt_exosystem_order(&setup->signals[k]);
        }
    } else if (!setup->drift(setup->context, time, state, rate, error)) {
        return false;
    }
    return add_correction(c, time, state, rate, error);
}

wt_observer *wt_observer_create(const wt_observer_setup *setup, wt_error *error) {
    wt_observer *observer = NULL;
    if (!WT_NEW(observer, 1, error)) {
        return NULL;
    }
    if (start_corrector(&observer->corrector, setup, error)) {
        wt_ode_system system = {.order = observer->corrector.setup.order,
                                .rate = observer_rate,
                                .context = &observer->corrector,
                                .start = setup->start,
                                .start_time = setup->start_time,
                                .tolerance = setup->tolerance};
        observer->ode = wt_ode_create(&system, error);
    }
    if (!observer->ode) {
        wt_observer_free(observer);
        return NULL;
    }
    return observer;
}

void wt_observer_free(wt_observer *observer) {
    if (observer) {
        wt_ode_free(observer->ode);
        clear_corrector(&observer->corrector);
        free(observer);
    }
}

bool wt_observer_advance(wt_observer *observer, double time, wt_error *error) {
    return wt_ode_advance(observer->ode, time, error);
}

const double *wt_observer_state(const wt_observer *observer) {
    return wt_ode_state(observer->ode);
}

wt_sampled_observer *wt_sampled_observer_create(const wt_observer_setup *setup, wt_error *error) {
    wt_sampled_observer *observer = NULL;
    if (!WT_NEW(observer, 1, error) || !start_corrector(&observer->corrector, setup, error) ||
        !WT_NEW(observer->state, observer->corrector.setup.order, error)) {
        wt_sampled_observer_free(observer);
        return NULL;
    }
    observer->time = setup->start_time;
    if (setup->start) {
        wt_dense_copy(observer->corrector.setup.order, 1, setup->start, observer->state);
    }
    return observer;
}

void wt_sampled_observer_free(wt_sampled_observer *observer) {
    if (observer) {
        clear_corrector(&observer->corrector);
        free(observer->state);
        free(observer);
    }
}

bool wt_sampled_observer_correct(wt_sampled_observer *observer, double time, wt_error *error) {
    wt_sampled_observer_predict(observer, time, observer->state);
    observer->time = time;
    return add_correction(&observer->corrector, time, observer->state, observer->state, error);
}

void wt_sampled_observer_predict(const wt_sampled_observer *observer, double time, double *state) {
    const wt_observer_setup *setup = &observer->corrector.setup;
    for (int k = 0, first = 0; k < setup->signal_count; k++) {
        wt_exosystem_propagate(&setup->signals[k], time - observer->time, observer->state + first,
                               state + first);
        first += wt_exosystem_order(&setup->signals[k]);
    }
}
