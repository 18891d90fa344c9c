#include "assignment/newton.h"

#include "assignment/quadratic.h"
#include "base/memory.h"

#include <math.h>

/* The effort of one solve is bounded: after a few steps, new routes are worth more. */
enum {
    MOST_STEPS = 4,
    MOST_LENGTHS = 60
};

/* The model is not the truth, so one step aims no lower than this share of the gap. */
static const double LEAST_FRACTION = 0.05;

/* A swap in passenger-car equivalents. */
typedef struct position {
    double shift, least, most;
    double fixed_cost;
} position;

struct wt_newton {
    const wt_problem *problem;
    const wt_link_state *state; /* during a call */
    wt_quadratic model;
    position *positions;
    size_t position_capacity;
    double *load, *price; /* by link */
    wt_price *trial;      /* by link: at the last point that the line search tried */
};

wt_newton *wt_newton_create(const wt_problem *problem, wt_error *error) {
    int links = problem->network->link_count;
    wt_newton *newton;
    if (WT_NEW(newton, 1, error) && wt_quadratic_init(&newton->model, links, error) &&
        WT_NEW(newton->load, links, error) && WT_NEW(newton->price, links, error) &&
        WT_NEW(newton->trial, links, error)) {
        newton->problem = problem;
        return newton;
    }
    wt_newton_free(newton);
    return NULL;
}

void wt_newton_free(wt_newton *newton) {
    if (!newton) {
        return;
    }
    wt_quadratic_clear(&newton->model);
    free(newton->positions);
    free(newton->load);
    free(newton->price);
    free(newton->trial);
    free(newton);
}

static double load_per_quantum(const wt_newton *newton, const wt_link_state *state,
                               const wt_swap *swap) {
    return state->quantum * newton->problem->classes[swap->class_index].pce;
}

static double fixed_difference(const wt_newton *newton, const wt_swap *swap,
                               const wt_link_state *state) {
    const wt_class *vehicles = &newton->problem->classes[swap->class_index];
    if (vehicles->toll_factor == 0 && vehicles->distance_factor == 0) {
        return 0;
    }
    const double *fixed = state->fixed_cost +
                          (size_t)swap->class_index * (size_t)newton->problem->network->link_count;
    double difference = 0;
    for (const int *link = swap->first; link < swap->end; link++) {
        difference += link < swap->middle ? fixed[*link] : -fixed[*link];
    }
    return difference;
}

static double place_swaps(void *context, int member, size_t first, size_t end) {
    (void)member;
    wt_newton *newton = context;
    for (size_t s = first; s < end; s++) {
        const wt_swap *swap = &newton->model.swaps->items[s];
        double unit = load_per_quantum(newton, newton->state, swap);
        newton->positions[s] = (position){0, unit * (double)swap->least, unit * (double)swap->most,
                                          fixed_difference(newton, swap, newton->state)};
    }
    return 0;
}

static bool start(wt_newton *newton, const wt_swaps *swaps, const wt_link_state *state,
                  wt_error *error) {
    wt_quadratic *model = &newton->model;
    if (!wt_quadratic_set_swaps(model, swaps, error) ||
        !WT_RESERVE(newton->positions, newton->position_capacity, swaps->count, error)) {
        return false;
    }
    newton->state = state;
    wt_swaps_sum(swaps, place_swaps, newton);
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        wt_price price = wt_link_price(newton->problem, link, state->load[link]);
        newton->load[link] = state->load[link];
        newton->price[link] = price.value;
        model->terms[link].slope = price.slope;
    }
    return true;
}

/* Centres the model on the present shifts. Returns the cost left to be saved. */
static double centre_model(void *context, int member, size_t first, size_t end) {
    (void)member;
    wt_newton *newton = context;
    double gap = 0;
    for (size_t s = first; s < end; s++) {
        const position *at = &newton->positions[s];
        wt_variable *variable = wt_quadratic_linearise(&newton->model, s, newton->price);
        variable->gradient += at->fixed_cost;
        variable->least = at->least - at->shift;
        variable->most = at->most - at->shift;
        gap += wt_variable_gap(variable, 0, variable->gradient);
    }
    return gap;
}

/* By how much the objective's slope along the step has risen at `length`. */
static double try_length(wt_newton *newton, double length) {
    const wt_quadratic *model = &newton->model;
    double rise = 0;
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        double step = model->terms[link].load_step;
        newton->trial[link] =
            wt_link_price(newton->problem, link, newton->load[link] + length * step);
        rise += (newton->trial[link].value - newton->price[link]) * step;
    }
    return rise;
}

/* The whole step, unless it clearly overshoots; then one near the lowest point. It goes by
 * slopes, which keep their precision long after differences of the objective have lost theirs. */
static double search_line(wt_newton *newton, double descent) {
    double short_length = 0, long_length = 1, length = 1;
    for (int tries = 0; tries < MOST_LENGTHS; tries++) {
        double ratio = try_length(newton, length) / descent;
        if (ratio <= 1.5 && (ratio >= 0.5 || length == 1)) {
            return length;
        }
        short_length = ratio < 1 ? length : short_length;
        long_length = ratio < 1 ? long_length : length;
        length = short_length > 0 ? sqrt(short_length * long_length)
                                  : length / fmin(sqrt(2 * ratio), 1e3);
    }
    return 0;
}

static bool take_step(wt_newton *newton, const wt_swaps *swaps) {
    wt_quadratic *model = &newton->model;
    double descent = 0;
    for (size_t s = 0; s < swaps->count; s++) {
        descent -= model->variables[s].gradient * model->variables[s].step;
    }
    double length = descent > 0 ? search_line(newton, descent) : 0;
    if (length == 0) {
        return false;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_variable *variable = &model->variables[s];
        position *at = &newton->positions[s];
        double step = length * variable->step;
        /* A bound is met exactly, so that a route can empty. */
        at->shift = step <= variable->least  ? at->least
                    : step >= variable->most ? at->most
                                             : at->shift + step;
    }
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        newton->load[link] += length * model->terms[link].load_step;
        newton->price[link] = newton->trial[link].value;
        model->terms[link].slope = newton->trial[link].slope;
    }
    return true;
}

static void finish(const wt_newton *newton, wt_swaps *swaps, const wt_link_state *state) {
    for (size_t s = 0; s < swaps->count; s++) {
        const position *at = &newton->positions[s];
        wt_swap *swap = &swaps->items[s];
        wt_quanta shift = (wt_quanta)(at->shift / load_per_quantum(newton, state, swap));
        shift = at->shift <= at->least || shift < swap->least ? swap->least : shift;
        swap->shift = at->shift >= at->most || shift > swap->most ? swap->most : shift;
    }
}

bool wt_newton_solve(wt_newton *newton, wt_swaps *swaps, const wt_link_state *state, double enough,
                     bool thorough, wt_error *error) {
    if (!start(newton, swaps, state, error)) {
        return false;
    }
    double last_gap = INFINITY;
    for (int i = 0; i < MOST_STEPS; i++) {
        double gap = wt_swaps_sum(swaps, centre_model, newton);
        if (thorough && i == 0) {
            enough = fmin(enough, LEAST_FRACTION * gap);
        }
        if (gap <= enough && i > 0) {
            break;
        }
        double fraction = gap > enough ? fmax(enough / gap / 2, LEAST_FRACTION) : 0.5;
        wt_quadratic_minimise(&newton->model, fraction, thorough || gap > last_gap / 2);
        last_gap = gap;
        if (!take_step(newton, swaps)) {
            break;
        }
    }
    finish(newton, swaps, state);
    return true;
}

bool wt_newton_respond(wt_newton *newton, const wt_swaps *swaps, const wt_link_state *state,
                       const double *load_change, double *flow_change, wt_error *error) {
    if (!start(newton, swaps, state, error)) {
        return false;
    }
    wt_quadratic *model = &newton->model;
    double size = 0;
    for (int link = 0; link < newton->problem->network->link_count; link++) {
        newton->price[link] = model->terms[link].slope * load_change[link];
        size += load_change[link];
    }
    /* A swap is free if both of its sides are in use. The box only keeps it finite. */
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        wt_variable *variable = wt_quadratic_linearise(model, s, newton->price);
        variable->most = swap->least < 0 && swap->most > 0 ? 100 * size : 0;
        variable->least = -variable->most;
    }
    wt_quadratic_minimise(model, 1e-7, false);
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double vehicles =
            model->variables[s].step / newton->problem->classes[swap->class_index].pce;
        for (const int *link = swap->first; link < swap->end; link++) {
            flow_change[*link] += link < swap->middle ? vehicles : -vehicles;
        }
    }
    return true;
}
