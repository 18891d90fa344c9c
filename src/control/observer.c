#include "control/observer.h"

#include "base/memory.h"
#include "control/dense.h"

/* What both observers need to turn an innovation into a change of state. */
typedef struct corrector {
    wt_observer_setup setup; /* with `order` filled in */
    double *gain, *change;
} corrector;

struct wt_observer {
    corrector corrector;
    wt_loop *loop;
};

struct wt_sampled_observer {
    corrector corrector;
    double time; /* of the last measurement */
    double *state, *innovation;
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
    c->gain = wt_clone(setup->gain, wt_dense_at(order, 0, setup->apart ? 1 : setup->outputs),
                       sizeof(double), error);
    return c->gain && WT_NEW(c->change, order, error);
}

static void clear_corrector(corrector *c) {
    free(c->gain);
    free(c->change);
}

/* sum += L innovation. */
static void add_correction(corrector *c, const double *innovation, double *sum) {
    if (c->setup.apart) {
        for (int k = 0, state = 0; k < c->setup.signal_count; k++) {
            for (int end = state + wt_exosystem_order(&c->setup.signals[k]); state < end; state++) {
                sum[state] += c->gain[state] * innovation[k];
            }
        }
        return;
    }
    wt_dense_multiply(c->setup.order, c->setup.outputs, 1, c->gain, innovation, c->change);
    wt_dense_add(c->setup.order, 1, 1, c->change, sum);
}

static bool measure(void *context, double time, const double *state, double *innovation,
                    wt_error *error) {
    const corrector *c = context;
    return c->setup.innovation(c->setup.context, time, state, innovation, error);
}

static bool respond(void *context, double time, const double *state, const double *innovation,
                    double *rate, wt_error *error) {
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
    add_correction(c, innovation, rate);
    return true;
}

wt_observer *wt_observer_create(const wt_observer_setup *setup, wt_error *error) {
    wt_observer *observer = NULL;
    if (!WT_NEW(observer, 1, error)) {
        return NULL;
    }
    if (start_corrector(&observer->corrector, setup, error)) {
        wt_loop_setup loop = {.order = observer->corrector.setup.order,
                              .inputs = setup->outputs,
                              .measure = measure,
                              .respond = respond,
                              .context = &observer->corrector,
                              .start = setup->start,
                              .start_time = setup->start_time,
                              .tolerance = setup->tolerance,
                              .emulation = setup->emulation};
        observer->loop = wt_loop_create(&loop, error);
    }
    if (!observer->loop) {
        wt_observer_free(observer);
        return NULL;
    }
    return observer;
}

void wt_observer_free(wt_observer *observer) {
    if (observer) {
        wt_loop_free(observer->loop);
        clear_corrector(&observer->corrector);
        free(observer);
    }
}

bool wt_observer_advance(wt_observer *observer, double time, wt_error *error) {
    return wt_loop_advance(observer->loop, time, error);
}

const double *wt_observer_state(const wt_observer *observer) {
    return wt_loop_state(observer->loop);
}

wt_sampled_observer *wt_sampled_observer_create(const wt_observer_setup *setup, wt_error *error) {
    wt_sampled_observer *observer = NULL;
    if (!WT_NEW(observer, 1, error) || !start_corrector(&observer->corrector, setup, error) ||
        !WT_NEW(observer->innovation, setup->outputs, error) ||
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
        free(observer->innovation);
        free(observer->state);
        free(observer);
    }
}

bool wt_sampled_observer_correct(wt_sampled_observer *observer, double time, wt_error *error) {
    wt_sampled_observer_predict(observer, time, observer->state);
    observer->time = time;
    if (!measure(&observer->corrector, time, observer->state, observer->innovation, error)) {
        return false;
    }
    add_correction(&observer->corrector, observer->innovation, observer->state);
    return true;
}

void wt_sampled_observer_predict(const wt_sampled_observer *observer, double time, double *state) {
    const wt_observer_setup *setup = &observer->corrector.setup;
    for (int k = 0, first = 0; k < setup->signal_count; k++) {
        wt_exosystem_propagate(&setup->signals[k], time - observer->time, observer->state + first,
                               state + first);
        first += wt_exosystem_order(&setup->signals[k]);
    }
}
