#include "assignment/descent.h"

#include "base/memory.h"

#include <math.h>

/* Scattered variables are fetched this many visits in advance, and their terms half as many. */
enum {
    LOOK_AHEAD = 8,
    CACHED_VARIABLES = 4096
};

bool wt_descent_resize(wt_descent *descent, size_t variable_count, size_t term_count,
                       wt_error *error) {
    descent->variable_count = variable_count;
    descent->term_count = term_count;
    return WT_RESERVE(descent->variables, descent->variable_capacity, variable_count, error) &&
           WT_RESERVE(descent->moving, descent->moving_capacity, variable_count, error) &&
           WT_RESERVE(descent->terms, descent->term_capacity, term_count, error) &&
           WT_RESERVE(descent->earlier_load, descent->earlier_capacity, term_count, error);
}

void wt_descent_clear(wt_descent *descent) {
    free(descent->variables);
    free(descent->moving);
    free(descent->terms);
    free(descent->earlier_load);
}

void wt_descent_start(wt_descent *descent, int descents) {
    descent->sweeps = 0;
    descent->descents = descents;
    descent->value = INFINITY;
    descent->value_at_rest = 0;
}

static inline double clamp(double value, double least, double most) {
    value = value > least ? value : least;
    return value < most ? value : most;
}

/* Minimises along one variable. Returns its gap beforehand. */
static inline double descend(wt_variable *variable, wt_term *terms) {
    double gradient = wt_variable_gradient(variable, terms), from = variable->step;
    double to =
        clamp(from - gradient * variable->inverse_curvature, variable->least, variable->most);
    if (to != from) {
        const int *term = variable->terms;
        variable->step = to;
        for (int i = 0; i < variable->gain_count; i++) {
            terms[term[i]].load += to - from;
        }
        for (int i = variable->gain_count; i < variable->term_count; i++) {
            terms[term[i]].load += from - to;
        }
    }
    return wt_variable_gap(variable, clamp(from, variable->least, variable->most), gradient);
}

static void drop_resting(wt_descent *descent) {
    size_t kept = 0;
    for (size_t i = 0; i < descent->moving_count; i++) {
        const wt_variable *variable = &descent->variables[descent->moving[i]];
        bool moves = variable->step != variable->earlier_step ||
                     (variable->step > variable->least && variable->step < variable->most);
        descent->moving[kept] = descent->moving[i];
        descent->value_at_rest += moves ? 0 : variable->gradient * variable->step;
        kept += moves;
    }
    descent->moving_count = kept;
}

/* Up to a constant. */
static double value_now(const wt_descent *descent) {
    double linear = descent->value_at_rest, square = 0;
    for (size_t i = 0; i < descent->moving_count; i++) {
        const wt_variable *variable = &descent->variables[descent->moving[i]];
        linear += variable->gradient * variable->step;
    }
    for (size_t i = 0; i < descent->term_count; i++) {
        square += descent->terms[i].slope * descent->terms[i].load * descent->terms[i].load;
    }
    return linear + square / 2;
}

static inline void coast(double *now, double *earlier, double momentum) {
    double change = *now - *earlier;
    *earlier = *now;
    *now += momentum * change;
}

/* Carries on along the last change. That may cross bounds, which the next sweep puts right. The
 * momentum starts afresh when the value has risen. */
static void extrapolate(wt_descent *descent) {
    double value = value_now(descent);
    descent->descents = value < descent->value ? descent->descents + 1 : 0;
    descent->value = value;
    double momentum = descent->descents / (descent->descents + 2.0);
    for (size_t i = 0; i < descent->moving_count; i++) {
        wt_variable *variable = &descent->variables[descent->moving[i]];
        coast(&variable->step, &variable->earlier_step, momentum);
    }
    for (size_t i = 0; i < descent->term_count; i++) {
        coast(&descent->terms[i].load, &descent->earlier_load[i], momentum);
    }
}

double wt_descent_sweep(wt_descent *descent) {
    bool backwards = descent->sweeps % 2 == 1;
    if (backwards) {
        drop_resting(descent);
    } else if (descent->sweeps > 0 || descent->descents > 0) {
        extrapolate(descent);
    }
    descent->sweeps++;
    ptrdiff_t count = (ptrdiff_t)descent->moving_count, way = backwards ? -1 : 1;
    ptrdiff_t fetched = descent->variable_count > CACHED_VARIABLES ? count - LOOK_AHEAD : 0;
    double gap = 0;
    for (ptrdiff_t i = 0, at = backwards ? count - 1 : 0; i < count; i++, at += way) {
        if (i < fetched) {
            const wt_variable *soon =
                &descent->variables[descent->moving[at + way * LOOK_AHEAD / 2]];
            __builtin_prefetch(&descent->variables[descent->moving[at + way * LOOK_AHEAD]]);
            wt_fetch(soon->terms, soon->terms + soon->term_count);
        }
        gap += descend(&descent->variables[descent->moving[at]], descent->terms);
    }
    return gap;
}
