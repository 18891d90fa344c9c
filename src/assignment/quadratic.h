/* The second-order model of the restricted problem, and its minimum within the bounds.
 *
 * It is a descent (descent.h) whose variables are the swaps and whose terms are the links. All is
 * in passenger-car equivalents. */
#ifndef WT_ASSIGNMENT_QUADRATIC_H
#define WT_ASSIGNMENT_QUADRATIC_H

#include "assignment/condensed.h"
#include "assignment/swaps.h"

/* It starts zeroed. The caller gives the terms' slopes and the variables' bounds, around 0. */
typedef struct wt_quadratic {
    const wt_swaps *swaps;
    wt_descent whole;
    wt_condensed condensed;
} wt_quadratic;

void wt_quadratic_clear(wt_quadratic *model);

bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error);

/* Sets a variable's curvature from the slopes, and its gradient to the swap's difference in
 * `price`. Returns the variable, whose bounds and step are 0. */
wt_variable *wt_quadratic_linearise(wt_quadratic *model, size_t swap, const double *price);

/* Finds steps, and the loads that they give, that cut the model's gap to about `fraction` of what
 * it was, with bounded effort. The gap is estimated in passing. With `strict` it is also measured,
 * at the price of more sweeps. */
bool wt_quadratic_minimise(wt_quadratic *model, double fraction, bool strict, wt_error *error);

#endif
