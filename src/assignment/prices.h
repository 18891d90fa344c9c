/* wt_link_price for a solver's inner loops, with the same bits.
 *
 * Most links have the BPR function with a power of 4, or a constant time. Their few numbers are
 * kept side by side here, where the network has them among much else. */
#ifndef WT_ASSIGNMENT_PRICES_H
#define WT_ASSIGNMENT_PRICES_H

#include "assignment/problem.h"

typedef struct wt_quartic {
    double free_flow_time, scale, preload;
    double per_flow; /* negative for a link that has another function */
} wt_quartic;

typedef struct wt_prices {
    const wt_problem *problem;
    wt_quartic *of_link; /* the caller frees it */
} wt_prices;

bool wt_prices_init(wt_prices *prices, const wt_problem *problem, wt_error *error);

static inline wt_price wt_price_at(const wt_prices *prices, int link, double load) {
    wt_quartic own = prices->of_link[link];
    if (own.per_flow < 0) {
        return wt_link_price(prices->problem, link, load);
    }
    double v = (own.preload + (load > 0 ? load : 0)) * own.per_flow, square = own.scale * v * v;
    return (wt_price){own.free_flow_time + square * v * v, 4 * square * v * own.per_flow};
}

#endif
