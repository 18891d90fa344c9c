/* Minimises gradient' step + step' D' H D step / 2 within bounds. Each variable's step adds load to
 * some terms and takes it from others, which is D. H holds the terms' slopes.
 *
 * The method is coordinate descent, forwards and then backwards, with Nesterov's momentum. Like
 * conjugate gradients it needs about the square root of the plain method's sweeps, and unlike them
 * it need not start afresh whenever a variable meets a bound, which here happens all the time. */
#ifndef WT_ASSIGNMENT_DESCENT_H
#define WT_ASSIGNMENT_DESCENT_H

#include "base/error.h"

#include <stddef.h>

typedef struct wt_variable {
    const int *terms; /* first those that gain */
    int gain_count, term_count;
    double gradient; /* while no term has any load */
    double inverse_curvature;
    double least, most; /* the bounds on the step */
    double step, earlier_step;
} wt_variable;

typedef struct wt_term {
    double slope, load;
} wt_term;

/* It starts zeroed. */
typedef struct wt_descent {
    wt_variable *variables;
    wt_term *terms;
    double *earlier_load; /* by term: what the earlier steps give it */
    size_t variable_count, term_count;
    int *moving; /* the variables that a sweep visits */
    size_t moving_count;

    int sweeps, descents; /* so far, and since the momentum last started afresh */
    double value, value_at_rest;
    size_t variable_capacity, moving_capacity, term_capacity, earlier_capacity;
} wt_descent;

/* Sets the two counts. The caller fills the arrays. */
bool wt_descent_resize(wt_descent *descent, size_t variable_count, size_t term_count,
                       wt_error *error);
void wt_descent_clear(wt_descent *descent);

/* The variable's gradient at the terms' loads. */
static inline double wt_variable_gradient(const wt_variable *variable, const wt_term *terms) {
    const int *term = variable->terms;
    double gain = 0, loss = 0;
    for (int i = 0; i < variable->gain_count; i++) {
        gain += terms[term[i]].slope * terms[term[i]].load;
    }
    for (int i = variable->gain_count; i < variable->term_count; i++) {
        loss += terms[term[i]].slope * terms[term[i]].load;
    }
    return variable->gradient + (gain - loss);
}

/* What moving a variable from `step` to its better bound would save, were its gradient constant.
 * The sum over all variables is the gap. */
static inline double wt_variable_gap(const wt_variable *variable, double step, double gradient) {
    return gradient * (step - (gradient > 0 ? variable->least : variable->most));
}

/* Begins a series of sweeps, with the momentum of so many `descents`. */
void wt_descent_start(wt_descent *descent, int descents);

/* Visits each moving variable. Those that have come to rest at a bound are no longer moving.
 * Returns their gap as met in passing, which flatters it where two keep undoing each other. */
double wt_descent_sweep(wt_descent *descent);

#endif
