/* Hands the routes of an earlier solution on to a commodity of another problem. */
#ifndef WT_ASSIGNMENT_INHERIT_H
#define WT_ASSIGNMENT_INHERIT_H

#include "assignment/commodity.h"
#include "assignment/distances.h"

/* The network as the heir's class finds it. */
typedef struct wt_roads {
    const wt_graph *graph;
    const double *fixed_cost;      /* by link; INFINITY where the class may not go */
    const uint64_t *print_of_link; /* see pricing.h */
    bool same_graph;               /* as the earlier commodity had */
} wt_roads;

/* Gives `heir`, which has no routes yet, those of `earlier` that lead to its own destinations and
 * can still be driven on `roads`. They keep their proportions, for wt_commodity_set_demand to
 * scale. `earlier` has the same origin; only its pairs, alternatives and steps are read. */
bool wt_commodity_inherit(wt_commodity *heir, const wt_commodity *earlier, const wt_roads *roads,
                          wt_error *error);

#endif
