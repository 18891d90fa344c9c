#include "assignment/quadratic.h"

/* Few sweeps often do, and condensing takes as long as several. */
enum {
    UNCONDENSED_SWEEPS = 6
};

/* Variables that rest at a bound are reviewed after this many sweeps, and then ever more rarely. */
enum {
    FIRST_REVIEW = 48,
    FEWEST_SWEEPS = 8 /* after a review that found the estimate too kind */
};

/* A minimisation ends after this many sweeps, or more while it has visited few variables in all. */
enum {
    MOST_SWEEPS = 3000,
    CHEAP_VISITS = 2000000
};

void wt_quadratic_clear(wt_quadratic *model) {
    wt_descent_clear(&model->whole);
    wt_condensed_clear(&model->condensed);
}

bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error) {
    bool first = !model->swaps;
    model->swaps = swaps;
    if (!wt_descent_resize(&model->whole, swaps->count, swaps->link_count, error)) {
        return false;
    }
    for (size_t link = 0; first && link < swaps->link_count; link++) {
        model->whole.terms[link] = (wt_term){0};
    }
    return true;
}

wt_variable *wt_quadratic_linearise(wt_quadratic *model, size_t swap, const double *price) {
    const wt_swap *stretch = &model->swaps->items[swap];
    const wt_term *terms = model->whole.terms;
    double gain = 0, loss = 0, curvature = 1e-200; /* without any, a step goes to the bound */
    if (stretch->least == stretch->most) {
        model->whole.variables[swap] = (wt_variable){0};
        return &model->whole.variables[swap];
    }
    for (const int *link = stretch->first; link < stretch->middle; link++) {
        gain += price[*link];
        curvature += terms[*link].slope;
    }
    for (const int *link = stretch->middle; link < stretch->end; link++) {
        loss += price[*link];
        curvature += terms[*link].slope;
    }
    model->whole.variables[swap] =
        (wt_variable){.terms = stretch->first,
                      .gain_count = (int)(stretch->middle - stretch->first),
                      .term_count = (int)(stretch->end - stretch->first),
                      .gradient = gain - loss,
                      .inverse_curvature = 1 / curvature};
    return &model->whole.variables[swap];
}

/* Returns their gap, and leaves in `moving` whether each is to be visited. */
static double review_part(void *context, int member, size_t first, size_t end) {
    (void)member;
    wt_descent *whole = context;
    double gap = 0;
    for (size_t swap = first; swap < end; swap++) {
        const wt_variable *variable = &whole->variables[swap];
        double gradient =
            whole->sweeps > 0 ? wt_variable_gradient(variable, whole->terms) : variable->gradient;
        double own = wt_variable_gap(variable, variable->step, gradient);
        whole->moving[swap] = own > 0 || variable->step != variable->earlier_step ||
                              (variable->step > variable->least && variable->step < variable->most);
        gap += own;
    }
    return gap;
}

/* Measures the gap, and lists as moving all but the variables that are content at a bound. */
static double review(wt_quadratic *model) {
    wt_descent *whole = &model->whole;
    double gap = wt_swaps_sum(model->swaps, review_part, whole);
    whole->moving_count = 0;
    for (size_t swap = 0; swap < whole->variable_count; swap++) {
        size_t moves = (size_t)whole->moving[swap];
        whole->moving[whole->moving_count] = (int)swap;
        whole->moving_count += moves;
    }
    return gap;
}

/* Whether it came to an estimate of `enough`. */
static bool sweep_until(wt_descent *descent, double enough, int fewest, int most) {
    while (descent->sweeps < most) {
        if (wt_descent_sweep(descent) <= enough && descent->sweeps >= fewest) {
            return true;
        }
    }
    return false;
}

bool wt_quadratic_minimise(wt_quadratic *model, double fraction, bool strict, wt_error *error) {
    wt_descent *whole = &model->whole, *part = &model->condensed.descent;
    for (size_t link = 0; link < whole->term_count; link++) {
        whole->terms[link].load = whole->earlier_load[link] = 0;
    }
    wt_descent_start(whole, 0);
    double surely_enough = fraction * review(model), enough = fraction * wt_descent_sweep(whole);
    bool done = sweep_until(whole, enough, 0, UNCONDENSED_SWEEPS);
    int most = MOST_SWEEPS + (int)(CHEAP_VISITS / (whole->variable_count + 20));
    int sweeps;
    for (sweeps = 0; sweeps < most && (strict || !done); sweeps += part->sweeps) {
        if ((sweeps > 0 || done) && review(model) <= surely_enough) {
            break;
        }
        if (!wt_condense(&model->condensed, whole, error)) {
            return false;
        }
        done = sweep_until(part, enough, done ? FEWEST_SWEEPS + sweeps / 4 : 0,
                           FIRST_REVIEW + sweeps / 2);
        wt_condensed_return(&model->condensed, whole);
    }
    return true;
}
