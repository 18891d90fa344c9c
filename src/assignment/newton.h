/* Solves the restricted problem by projected Newton steps with a line search. */
#ifndef WT_ASSIGNMENT_NEWTON_H
#define WT_ASSIGNMENT_NEWTON_H

#include "assignment/prices.h"
#include "assignment/swaps.h"

typedef struct wt_newton wt_newton;

/* Borrows `prices`. */
wt_newton *wt_newton_create(const wt_prices *prices, wt_error *error);
void wt_newton_free(wt_newton *newton);

/* Where the links stand. */
typedef struct wt_link_state {
    double quantum;           /* vehicles per quantum */
    const double *load;       /* by link */
    const double *fixed_cost; /* [class * link_count + link] */
} wt_link_state;

/* Starting from the shifts that the swaps have, sets them so that less than `enough` cost is left
 * to be saved by swapping, or as near to that as a bounded effort gets.
 *
 * That measure can understate the true gap many times over, since a swap counts only its own claim
 * on the main route. With `thorough`, for when earlier calls have not helped, it cuts the measure
 * by a large factor however small it is, and does not trust estimates made in passing. */
bool wt_newton_solve(wt_newton *newton, wt_swaps *swaps, const wt_link_state *state, double enough,
                     bool thorough, wt_error *error);

/* Given a small rise of the links' loads, adds to `flow_change` the vehicles that change route so
 * that the routes in use keep equal costs, to first order. */
bool wt_newton_respond(wt_newton *newton, const wt_swaps *swaps, const wt_link_state *state,
                       const double *load_change, double *flow_change, wt_error *error);

#endif
