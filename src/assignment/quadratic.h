/* The second-order model of the restricted problem, and its minimum within the bounds.
 *
 * With D the matrix that maps shifts to link loads and H the links' slopes, it minimises
 * gradient' step + step' D' H D step / 2. All is in passenger-car equivalents.
 *
 * The method is coordinate descent, forwards and then backwards, with Nesterov's momentum. Like
 * conjugate gradients it needs about the square root of the plain method's sweeps, and unlike them
 * it need not start afresh whenever a variable meets a bound, which here happens all the time. */
#ifndef WT_ASSIGNMENT_QUADRATIC_H
#define WT_ASSIGNMENT_QUADRATIC_H

#include "assignment/swaps.h"

/* One swap's part. */
typedef struct wt_variable {
    double gradient, inverse_curvature; /* set by wt_quadratic_linearise */
    double least, most;                 /* given: the bounds on the step, around 0 */
    double step;                        /* found */
    double earlier_step;
} wt_variable;

/* One link's part. */
typedef struct wt_link_term {
    double slope;     /* given */
    double load_step; /* found: D step */
} wt_link_term;

typedef struct wt_quadratic {
    const wt_swaps *swaps;
    wt_variable *variables;    /* by swap */
    wt_link_term *terms;       /* by link */
    double *earlier_load_step; /* by link */
    size_t *moving;            /* the swaps that are not known to rest at a bound */
    size_t moving_count;
    size_t variable_capacity, moving_capacity;
} wt_quadratic;

bool wt_quadratic_init(wt_quadratic *model, int link_count, wt_error *error);
void wt_quadratic_clear(wt_quadratic *model);

bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error);

/* Sets a variable's curvature from the slopes, and its gradient to the swap's difference in
 * `price`. Returns the variable, which is otherwise zeroed. */
wt_variable *wt_quadratic_linearise(wt_quadratic *model, size_t swap, const double *price);

/* What moving a variable from `step` to its better bound would save, were its gradient constant.
 * The sum over all variables is the gap of the restricted problem. */
static inline double wt_variable_gap(const wt_variable *variable, double step, double gradient) {
    return gradient * (step - (gradient > 0 ? variable->least : variable->most));
}

/* Finds steps that cut the model's gap to about `fraction` of what it was, with bounded effort.
 * The gap is estimated in passing, which flatters it where two variables keep undoing each other.
 * With `strict` it is also measured, at the price of more sweeps. */
void wt_quadratic_minimise(wt_quadratic *model, double fraction, bool strict);

#endif
