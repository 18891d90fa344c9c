#include "assignment/quadratic.h"

#include "base/memory.h"

/* Variables that rest at a bound are looked at only once in this many sweeps. */
enum {
    SWEEPS_PER_REVIEW = 32
};

/* A minimisation ends after this many sweeps, or more while it has visited few variables in all. */
enum {
    MOST_SWEEPS = 3000,
    CHEAP_VISITS = 2000000
};

/* With more swaps than the cache holds, their links are fetched a few swaps in advance. */
enum {
    CACHED_SWAPS = 4096,
    LOOK_AHEAD = 3
};

bool wt_quadratic_init(wt_quadratic *model, int link_count, wt_error *error) {
    *model = (wt_quadratic){0};
    return WT_NEW(model->terms, link_count, error) &&
           WT_NEW(model->earlier_load_step, link_count, error);
}

void wt_quadratic_clear(wt_quadratic *model) {
    free(model->variables);
    free(model->terms);
    free(model->earlier_load_step);
    free(model->moving);
}

bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error) {
    model->swaps = swaps;
    return WT_RESERVE(model->variables, model->variable_capacity, swaps->count, error) &&
           WT_RESERVE(model->moving, model->moving_capacity, swaps->count, error);
}

wt_variable *wt_quadratic_linearise(wt_quadratic *model, size_t swap, const double *price) {
    const wt_swap *stretch = &model->swaps->items[swap];
    double gain = 0, loss = 0, curvature = 1e-200; /* without any, a step goes to the bound */
    for (const int *link = stretch->first; link < stretch->middle; link++) {
        gain += price[*link];
        curvature += model->terms[*link].slope;
    }
    for (const int *link = stretch->middle; link < stretch->end; link++) {
        loss += price[*link];
        curvature += model->terms[*link].slope;
    }

    model->variables[swap] =
        (wt_variable){.gradient = gain - loss, .inverse_curvature = 1 / curvature};
    return &model->variables[swap];
}

static inline double clamp(double value, double least, double most) {
    value = value > least ? value : least;
    return value < most ? value : most;
}

static inline double price_rise(const wt_link_term *terms, const int *link, const int *end) {
    double rise = 0;
    for (; link < end; link++) {
        rise += terms[*link].slope * terms[*link].load_step;
    }
    return rise;
}

static inline void add_load(wt_link_term *terms, const int *link, const int *end, double load) {
    for (; link < end; link++) {
        terms[*link].load_step += load;
    }
}

static inline double gradient_now(const wt_quadratic *model, size_t swap) {
    const wt_swap *stretch = &model->swaps->items[swap];
    return model->variables[swap].gradient +
           (price_rise(model->terms, stretch->first, stretch->middle) -
            price_rise(model->terms, stretch->middle, stretch->end));
}

static double measure_part(void *context, int member, size_t first, size_t end) {
    (void)member;
    const wt_quadratic *model = context;
    double gap = 0;
    for (size_t swap = first; swap < end; swap++) {
        const wt_variable *variable = &model->variables[swap];
        gap += wt_variable_gap(variable, variable->step, gradient_now(model, swap));
    }
    return gap;
}

static double measure_gap(wt_quadratic *model) {
    return wt_swaps_sum(model->swaps, measure_part, model);
}

/* Minimises along one variable. Returns its gap beforehand. */
static inline double descend(wt_quadratic *model, size_t swap) {
    wt_variable *variable = &model->variables[swap];
    const wt_swap *stretch = &model->swaps->items[swap];
    const int *first = stretch->first, *middle = stretch->middle, *end = stretch->end;
    double gradient = gradient_now(model, swap);
    double from = variable->step;
    double to =
        clamp(from - gradient * variable->inverse_curvature, variable->least, variable->most);

    if (to != from) {
        variable->step = to;
        add_load(model->terms, first, middle, to - from);
        add_load(model->terms, middle, end, from - to);
    }
    return wt_variable_gap(variable, clamp(from, variable->least, variable->most), gradient);
}

static double sweep(wt_quadratic *model, bool backwards) {
    double gap = 0;
    for (size_t i = 0, count = model->moving_count; i < count; i++) {
        if (i + LOOK_AHEAD < count && count > CACHED_SWAPS) {
            const wt_swap *soon =
                &model->swaps->items[model->moving[backwards ? count - 1 - i - LOOK_AHEAD
                                                             : i + LOOK_AHEAD]];
            wt_fetch(soon->first, soon->end);
        }
        gap += descend(model, model->moving[backwards ? count - 1 - i : i]);
    }
    return gap;
}

static void list_all_as_moving(wt_quadratic *model) {
    for (model->moving_count = 0; model->moving_count < model->swaps->count;
         model->moving_count++) {
        model->moving[model->moving_count] = model->moving_count;
    }
}

static void drop_resting(wt_quadratic *model) {
    size_t kept = 0;
    for (size_t i = 0; i < model->moving_count; i++) {
        const wt_variable *variable = &model->variables[model->moving[i]];
        model->moving[kept] = model->moving[i];
        kept += variable->step != variable->earlier_step ||
                (variable->step > variable->least && variable->step < variable->most);
    }
    model->moving_count = kept;
}

static double model_value(const wt_quadratic *model) {
    const wt_swaps *swaps = model->swaps;
    double linear = 0, square = 0;
    for (size_t swap = 0; swap < swaps->count; swap++) {
        linear += model->variables[swap].gradient * model->variables[swap].step;
    }
    for (int i = 0; i < swaps->used_link_count; i++) {
        const wt_link_term *term = &model->terms[swaps->used_links[i]];
        square += term->slope * term->load_step * term->load_step;
    }
    return linear + square / 2;
}

static inline void coast(double *now, double *earlier, double momentum) {
    double change = *now - *earlier;
    *earlier = *now;
    *now += momentum * change;
}

/* Carries on along the last change. That may cross bounds, which the next sweep puts right. */
static void extrapolate(wt_quadratic *model, double momentum) {
    for (size_t i = 0; i < model->moving_count; i++) {
        wt_variable *variable = &model->variables[model->moving[i]];
        coast(&variable->step, &variable->earlier_step, momentum);
    }
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        coast(&model->terms[link].load_step, &model->earlier_load_step[link], momentum);
    }
}

void wt_quadratic_minimise(wt_quadratic *model, double fraction, bool strict) {
    for (int i = 0; i < model->swaps->used_link_count; i++) {
        int link = model->swaps->used_links[i];
        model->terms[link].load_step = model->earlier_load_step[link] = 0;
    }
    list_all_as_moving(model);
    double surely_enough = strict ? fraction * measure_gap(model) : 0;
    double enough = fraction * sweep(model, false), earlier_value = 0;
    int most_sweeps = MOST_SWEEPS + (int)(CHEAP_VISITS / (model->swaps->count + 20));
    for (int sweeps = 1, descents = 0, next_measure = 0; sweeps < most_sweeps; sweeps++) {
        bool backwards = sweeps % 2 == 1;
        if (backwards) {
            drop_resting(model);
        } else {
            double value = model_value(model); /* momentum starts afresh when this rises */
            descents = value < earlier_value ? descents + 1 : 0;
            earlier_value = value;
            extrapolate(model, descents / (descents + 2.0));
        }
        if (sweeps % SWEEPS_PER_REVIEW == 0) {
            list_all_as_moving(model);
        }
        if (sweep(model, backwards) <= enough && sweeps >= next_measure) {
            if (!strict || measure_gap(model) <= surely_enough) {
                return;
            }
            /* Measuring visits all variables, so it waits until sweeps have visited as many. */
            size_t wait = model->swaps->count / (model->moving_count + 1);
            next_measure = sweeps + (wait < SWEEPS_PER_REVIEW ? (int)wait : SWEEPS_PER_REVIEW);
        }
    }
}
