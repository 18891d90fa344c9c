#include "assignment/newton.h"

#include "assignment/quadratic.h"
#include "base/memory.h"

#include <math.h>
#include <stdio.h>
extern double knob[];

/* A swap in passenger-car equivalents. */
typedef struct position {
    double shift, least, most;
    double fixed_cost;
} position;

struct wt_newton {
    const wt_problem *problem;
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

static bool start(wt_newton *newton, const wt_swaps *swaps, const wt_link_state *state,
                  wt_error *error) {
    wt_quadratic *model = &newton->model;
    if (!wt_quadratic_set_swaps(model, swaps, error) ||
        !WT_RESERVE(newton->positions, newton->position_capacity, swaps->count, error)) {
        return false;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double unit = load_per_quantum(newton, state, swap);
        const double *fixed = state->fixed_cost + (size_t)swap->class_index * (size_t)model->all_links;
        newton->positions[s] = (position){0, unit * (double)swap->least, unit * (double)swap->most,
                                          wt_swap_difference(swaps, swap, fixed)};
    }
    for (int i = 0; i < model->link_count; i++) {
        int link = model->links[i];
        wt_price price = wt_link_price(newton->problem, link, state->load[link]);
        newton->load[link] = state->load[link];
        newton->price[link] = price.value;
        model->slope[link] = price.slope;
    }
    return true;
}

/* Centres the model on the present shifts. Returns the cost left to be saved. */
static double centre_model(wt_newton *newton, const wt_swaps *swaps) {
    double gap = 0;
    for (size_t s = 0; s < swaps->count; s++) {
        const position *at = &newton->positions[s];
        wt_variable *variable = &newton->model.variables[s];
        variable->gradient = at->fixed_cost + wt_swap_difference(swaps, &swaps->items[s], newton->price);
        variable->least = at->least - at->shift;
        variable->most = at->most - at->shift;
        gap -= variable->gradient * (variable->gradient > 0 ? variable->least : variable->most);
    }
    return gap;
}

/* By how much the objective's slope along the step has risen at `length`. */
static double try_length(wt_newton *newton, double length) {
    const wt_quadratic *model = &newton->model;
    double rise = 0;
    knob[24]++;
    for (int i = 0; i < model->link_count; i++) {
        int link = model->links[i];
        double step = model->load_step[link];
        newton->trial[link] = wt_link_price(newton->problem, link, newton->load[link] + length * step);
        rise += (newton->trial[link].value - newton->price[link]) * step;
    }
    return rise;
}

/* The whole step, unless it clearly overshoots; then one near the lowest point. It goes by
 * slopes, which keep their precision long after differences of the objective have lost theirs. */
static double search_line(wt_newton *newton, double descent) {
    double short_length = 0, long_length = 1, length = 1;
    for (int tries = 0; tries < 60; tries++) {
        double ratio = try_length(newton, length) / descent;
        if (ratio <= 1.5 && (ratio >= 0.5 || length == 1)) {
            return length;
        }
        *(ratio < 1 ? &short_length : &long_length) = length;
        double guess = length / sqrt(ratio);
        length = guess > short_length && guess < long_length ? guess : (short_length + long_length) / 2;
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
    if (knob[10]>1) printf("      length %g descent %g\n", length, descent);
    if (length == 0) {
        return false;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_variable *variable = &model->variables[s];
        position *at = &newton->positions[s];
        double step = length * variable->step;
        at->shift = step <= variable->least ? at->least : step >= variable->most ? at->most : at->shift + step;
    }
    for (int i = 0; i < model->link_count; i++) {
        int link = model->links[i];
        newton->load[link] += length * model->load_step[link];
        newton->price[link] = newton->trial[link].value;
        model->slope[link] = newton->trial[link].slope;
    }
    return true;
}

static void finish(const wt_newton *newton, wt_swaps *swaps, const wt_link_state *state) {
    for (size_t s = 0; s < swaps->count; s++) {
        const position *at = &newton->positions[s];
        wt_swap *swap = &swaps->items[s];
        wt_quanta shift = (wt_quanta)(at->shift / load_per_quantum(newton, state, swap));
        swap->shift = at->shift <= at->least || shift < swap->least ? swap->least
                      : at->shift >= at->most || shift > swap->most ? swap->most : shift;
    }
}

bool wt_newton_solve(wt_newton *newton, wt_swaps *swaps, const wt_link_state *state, double enough,
                     wt_error *error) {
    if (!start(newton, swaps, state, error)) {
        return false;
    }
    for (int i = 0; i < knob[3]; i++) {
        double gap = centre_model(newton, swaps);
        if (knob[10]>1) printf("    gap/enough %g sweeps %g\n", gap/enough, knob[22]);
        if (gap <= enough && i > 0) {
            break;
        }
        knob[23]++;
        wt_quadratic_minimise(&newton->model, fmax(enough, gap * knob[4]), (int)knob[5]);
        if (!take_step(newton, swaps)) {
            break;
        }
    }
    finish(newton, swaps, state);
    return true;
}

bool wt_newton_respond(wt_newton *newton, wt_swaps *swaps, const wt_link_state *state,
                       const double *load_change, double *flow_change, wt_error *error) {
    if (!start(newton, swaps, state, error)) {
        return false;
    }
    wt_quadratic *model = &newton->model;
    double size = 0, gap = 0;
    for (int link = 0; link < model->all_links; link++) {
        newton->price[link] = model->slope[link] * load_change[link];
        size += load_change[link];
    }
    /* A swap is free if both of its sides are in use. The box only keeps it finite. */
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double room = swap->least < 0 && swap->most > 0 ? 100 * size : 0;
        model->variables[s] = (wt_variable){.gradient = wt_swap_difference(swaps, swap, newton->price), .least = -room, .most = room};
        gap += fabs(model->variables[s].gradient) * room;
    }
    wt_quadratic_minimise(model, 1e-7 * gap, 500);
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double vehicles = model->variables[s].step / newton->problem->classes[swap->class_index].pce;
        for (size_t i = swap->first; i < swap->end; i++) {
            flow_change[swaps->links[i]] += i < swap->middle ? vehicles : -vehicles;
        }
    }
    return true;
}
