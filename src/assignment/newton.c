#include "assignment/newton.h"

#include "assignment/quadratic.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* The effort of one solve is bounded: after a few steps, new routes are worth more. */
enum {
    MOST_STEPS = 4,
    MOST_LENGTHS = 60
};

/* The model is not the truth, so one step aims no lower than this share of the gap. */
static const double LEAST_FRACTION = 0.001;

/* What a thorough solve cuts the gap to, at least. */
static const double THOROUGH_FRACTION = 0.02;

/* The slope that a step may leave, as a share of that at its start. Where a price jumps, as a
 * marginal cost does at a corner, the first can let the objective rise and steps go in a circle. */
static const double TOLERANCE = 0.5, THOROUGH_TOLERANCE = 0.05;

/* A swap in passenger-car equivalents. */
typedef struct position {
    double shift, least, most;
} position;

struct wt_newton {
    const wt_problem *problem;
    const wt_prices *prices;
    const wt_link_state *state; /* during a call */
    wt_quadratic model;
    position *positions;
    size_t position_capacity;
    double *load, *price; /* by link */
    double *cost;         /* [class * link_count + link]: the price, plus the fixed cost */
    wt_price *trial;      /* by link: at the last point that the line search tried */
};

wt_newton *wt_newton_create(const wt_prices *prices, wt_error *error) {
    const wt_problem *problem = prices->problem;
    int links = problem->network->link_count;
    wt_newton *newton;
    if (WT_NEW(newton, 1, error) && WT_NEW(newton->cost, problem->class_count * links, error) &&
        WT_NEW(newton->load, links, error) && WT_NEW(newton->price, links, error) &&
        WT_NEW(newton->trial, links, error)) {
        newton->problem = problem;
        newton->prices = prices;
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
    free(newton->cost);
    free(newton->trial);
    free(newton);
}

static double load_per_quantum(const wt_newton *newton, const wt_link_state *state,
                               const wt_swap *swap) {
    return state->quantum * newton->problem->classes[swap->class_index].pce;
}

static void set_price(wt_newton *newton, int link, wt_price price) {
    size_t links = newton->model.swaps->link_count;
    newton->price[link] = price.value;
    newton->model.whole.terms[link].slope = price.slope;
    for (size_t at = (size_t)link; at < (size_t)newton->problem->class_count * links; at += links) {
        newton->cost[at] = price.value + newton->state->fixed_cost[at];
    }
}

static double place_swaps(void *context, int member, size_t first, size_t end) {
    (void)member;
    wt_newton *newton = context;
    for (size_t s = first; s < end; s++) {
        const wt_swap *swap = &newton->model.swaps->items[s];
        double unit = load_per_quantum(newton, newton->state, swap);
        newton->positions[s] = (position){unit * (double)swap->shift, unit * (double)swap->least,
                                          unit * (double)swap->most};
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
    memcpy(newton->load, state->load, swaps->link_count * sizeof *newton->load);
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double shift = newton->positions[s].shift;
        for (const int *link = swap->first; shift != 0 && link < swap->end; link++) {
            newton->load[*link] += link < swap->middle ? shift : -shift;
        }
    }
    for (int i = 0; i < swaps->used_link_count; i++) {
        int link = swaps->used_links[i];
        set_price(newton, link, wt_price_at(newton->prices, link, newton->load[link]));
    }
    return true;
}

/* Centres the model on the present shifts. Returns the cost left to be saved. */
static double centre_model(void *context, int member, size_t first, size_t end) {
    (void)member;
    wt_newton *newton = context;
    const wt_swaps *swaps = newton->model.swaps;
    double gap = 0;
    for (size_t s = first; s < end; s++) {
        const position *at = &newton->positions[s];
        const double *cost = newton->cost + (size_t)swaps->items[s].class_index * swaps->link_count;
        wt_variable *variable = wt_quadratic_linearise(&newton->model, s, cost);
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
        double step = model->whole.terms[link].load;
        newton->trial[link] = wt_price_at(newton->prices, link, newton->load[link] + length * step);
        rise += (newton->trial[link].value - newton->price[link]) * step;
    }
    return rise;
}

/* The whole step, unless it clearly overshoots; then one near the lowest point. It goes by
 * slopes, which keep their precision long after differences of the objective have lost theirs. */
static double search_line(wt_newton *newton, double descent, double tolerance) {
    double short_length = 0, long_length = 1, length = 1;
    for (int tries = 0; tries < MOST_LENGTHS; tries++) {
        double ratio = try_length(newton, length) / descent;
        if (ratio <= 1 + tolerance && (ratio >= 1 - tolerance || length == 1)) {
            return length;
        }
        short_length = ratio < 1 ? length : short_length;
        long_length = ratio < 1 ? long_length : length;
        length = short_length > 0 ? sqrt(short_length * long_length)
                                  : length / fmin(sqrt(2 * ratio), 1e3);
    }
    return 0;
}

static bool take_step(wt_newton *newton, const wt_swaps *swaps, double tolerance) {
    wt_quadratic *model = &newton->model;
    double descent = 0;
    for (size_t s = 0; s < swaps->count; s++) {
        descent -= model->whole.variables[s].gradient * model->whole.variables[s].step;
    }
    double length = descent > 0 ? search_line(newton, descent, tolerance) : 0;
    if (length == 0) {
        return false;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_variable *variable = &model->whole.variables[s];
        position *at = &newton->positions[s];
        double step = length * variable->step;
        /* A bound is met exactly, so that a route can empty. */
        at->shift = step <= variable->least  ? at->least
                    : step >= variable->most ? at->most
                                             : at->shift + step;
    }
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        newton->load[link] += length * model->whole.terms[link].load;
        set_price(newton, link, newton->trial[link]);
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
            enough = fmin(enough, THOROUGH_FRACTION * gap);
        }
        if (gap <= enough && i > 0) {
            break;
        }
        double fraction = gap > enough ? fmax(enough / gap / 3, LEAST_FRACTION) : 0.5;
        if (!wt_quadratic_minimise(&newton->model, fraction, thorough || gap > last_gap / 2,
                                   error)) {
            return false;
        }
        last_gap = gap;
        if (!take_step(newton, swaps, thorough ? THOROUGH_TOLERANCE : TOLERANCE)) {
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
        newton->price[link] = model->whole.terms[link].slope * load_change[link];
        size += load_change[link];
    }
    /* A swap is free if both of its sides are in use. The box only keeps it finite. */
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        wt_variable *variable = wt_quadratic_linearise(model, s, newton->price);
        variable->most = swap->least < 0 && swap->most > 0 ? 100 * size : 0;
        variable->least = -variable->most;
    }
    if (!wt_quadratic_minimise(model, 1e-7, false, error)) {
        return false;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double vehicles =
            model->whole.variables[s].step / newton->problem->classes[swap->class_index].pce;
        for (const int *link = swap->first; link < swap->end; link++) {
            flow_change[*link] += link < swap->middle ? vehicles : -vehicles;
        }
    }
    return true;
}
