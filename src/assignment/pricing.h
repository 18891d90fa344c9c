/* Column generation: holds a commodity's routes against the shortest paths, adds the cheaper
 * routes that it lacks, and drops those that have long been idle. */
#ifndef WT_ASSIGNMENT_PRICING_H
#define WT_ASSIGNMENT_PRICING_H

#include "assignment/commodity.h"
#include "assignment/distances.h"
#include "assignment/fold.h"

/* One thread's room. */
typedef struct wt_pricer wt_pricer;

wt_pricer *wt_pricer_create(const wt_graph *graph, wt_error *error);
void wt_pricer_free(wt_pricer *pricer);

enum {
    WT_KEEP_IDLE =
        -1 /* for `most_idle_rounds`: no route is dropped, and the round is not counted */
};

typedef struct wt_pricing {
    const double *cost_of_link;
    wt_lane distance;              /* from the commodity's origin */
    const uint64_t *print_of_link; /* random bits, whose sums tell sets of links apart */
    double least_saving;           /* a new route must save the pair's demand this much cost */
    double slack;         /* the share of its saving that it may give up to reuse known steps */
    int most_idle_rounds; /* before a route is dropped */
    double hopeless;      /* unless 0: it goes at once if dearer than the shortest by this share */
    double quantum;       /* vehicles per quantum */
    wt_fold *fold;        /* to keep up with the main routes, or NULL */
    bool measure_residual;
} wt_pricing;

typedef struct wt_priced {
    double shortest_cost;    /* the sum over pairs of demand times shortest-path cost */
    double excess;           /* from a survey, in its place: what the routes cost beyond that */
    double squared_residual; /* the sum over links of min(flow, reduced cost) squared */
    double mismatch;         /* the caller's: see wt_solver_note_costs */
    int unreachable;         /* a destination with no route, or -1 */
} wt_priced;

/* Makes each pair's busiest route its main one. New routes start empty, unless they are their
 * pair's first. A pair without demand keeps only its cheapest route. */
bool wt_price_commodity(wt_pricer *pricer, wt_commodity *commodity, const wt_pricing *pricing,
                        wt_priced *priced, wt_error *error);

#endif
