/* The route flows of greatest entropy that give an equilibrium's link loads.
 *
 * An equilibrium fixes the loads but not the routes, so a solver's own routes are arbitrary. These
 * are not: all trips that face the same choice between stretches of road divide alike, whatever
 * their origin, destination or class (Bar-Gera's proportionality). For that, the entropy that is
 * maximised counts a vehicle by its passenger-car equivalents. The load on a link of constant cost
 * is not fixed by the equilibrium either, so the entropy decides it too.
 *
 * The problem is the one as routed (assignment/routing.h), and so is all that is "by link";
 * wt_sum_by_road gives flows on the user's links.
 *
 * No route is listed: see choices.h. Unless it says otherwise, a query takes one pass over a tree
 * for each class and origin. Queries change nothing, so threads may share the routes. */
#ifndef WT_ASSIGNMENT_ROUTES_ROUTES_H
#define WT_ASSIGNMENT_ROUTES_ROUTES_H

#include "assignment/problem.h"

typedef struct wt_routes wt_routes;

/* The gap at which routes of least cost can be told from those that are only near it. Any gap
 * will do, but above about 1e-9 the fit takes longer than the solver would to close it, and meets
 * the loads less well. */
#define WT_ROUTES_GAP 1e-13

/* A `tolerance` that serves for results. */
#define WT_ROUTES_TOLERANCE 1e-12

/* A smaller share of a pair's trips is what the fit leaves on a route that can carry none. */
#define WT_NEGLIGIBLE_SHARE 1e-9

/* Finds the routes of `solution`, which solves `problem` at `intensities`. They borrow the
 * problem's network, classes and roads, and nothing else. The fit ends when each link's load is met
 * to `tolerance` times the sum of that load and the mean load, or when it gets no nearer: missing
 * the loads is not a failure, so look at wt_routes_fit. A pair without volume may lack a route. */
wt_routes *wt_routes_create(const wt_problem *problem, const double *intensities,
                            const wt_solution *solution, double tolerance, wt_error *error);
void wt_routes_free(wt_routes *routes);

typedef struct wt_route_fit {
    double miss;          /* the largest difference from a link's load, in its unit */
    int link;             /* where that is, or -1 */
    double relative_miss; /* the largest, in the terms of `tolerance` */
    double gap;           /* of the solution that gave the loads */
    double entropy;       /* -sum of flow * ln(flow / the pair's volume), in vehicles */
    /* Links of no cost formed loops with too many ways through, and only those of fewest links
     * were kept. */
    bool loops_cut;
} wt_route_fit;

wt_route_fit wt_routes_fit(const wt_routes *routes);

/* Makes `worst`, which starts zeroed, stand for one more fit. The entropy is the last one's. */
void wt_route_fit_add(wt_route_fit *worst, wt_route_fit fit);

typedef struct wt_route_pair {
    int class_index, origin, destination;
    double volume;
    double least_cost; /* at the solution's prices; INFINITY if there is no route */
} wt_route_pair;

/* Every pair of every layer, once for each class, in order of class, origin and destination. Pairs
 * without volume are there too, and divide as the others do. "By pair" means in this order. */
const wt_route_pair *wt_routes_pairs(const wt_routes *routes, size_t *count);

/* With A[link][pair] the share of a pair's trips that uses a link, these two are the products with
 * A and with its transpose.
 *
 * The first fills `of_link` with the flows of `of_pair` trips, which may be negative; NULL stands
 * for the pairs' volumes. The second fills `of_pair` with the mean over each pair's routes of the
 * sum of `of_link` along them, or 0 if it has none. */
bool wt_routes_load(const wt_routes *routes, const double *of_pair, double *of_link,
                    wt_error *error);
bool wt_routes_sum_along(const wt_routes *routes, const double *of_link, double *of_pair,
                         wt_error *error);

/* Fills `class_flow`, which is laid out as in wt_solution. */
bool wt_routes_class_flows(const wt_routes *routes, double *class_flow, wt_error *error);

/* Replaces the `solution` that the routes were found for by their own link flows, kept in `flows`,
 * so that whatever comes from the routes adds up to it. Their gap is computed, and the pairs' least
 * costs become those at their prices. But if the loads were missed, or that gap is above both `gap`
 * and the solution's, it only sets `route_miss`, to the largest
 * difference between the two in any link's load. */
bool wt_routes_adopt(wt_routes *routes, double gap, wt_link_flows *flows, wt_solution *solution,
                     wt_error *error);

/* Calls `visit` once for each two links that vehicles take one after the other, in order of
 * `from_link`, then `to_link`. `of_pair` is as for wt_routes_load, but not negative. */
typedef void wt_turn_visitor(void *context, int from_link, int to_link, double flow);
bool wt_routes_turns(const wt_routes *routes, const double *of_pair, wt_turn_visitor *visit,
                     void *context, wt_error *error);

/* The trips that use any of some links, or all of them. */
typedef struct wt_route_filter {
    const bool *roads;     /* a flag for each of the user's links */
    bool all;              /* a trip must use every one */
    const double *of_pair; /* the trips to choose among; NULL for the pairs' volumes */
} wt_route_filter;

/* Fills `volume` (by pair) with those trips, and `flow` (by link) with their flows. A trip counts
 * once, however many of the links it uses. With one link chosen, `flow` holds the trips that each
 * link has in common with it. */
bool wt_routes_select(const wt_routes *routes, const wt_route_filter *filter, double *volume,
                      double *flow, wt_error *error);

typedef struct wt_route {
    size_t pair;
    double flow;
    const int *links; /* in the order driven; they hold during the visit */
    int link_count;
} wt_route;

/* Calls `visit` for each route with more than `least_flow` and more than `least_share` of its
 * pair's volume, pair by pair, until it returns false. The time is in proportion to what is
 * visited, however many routes there are. */
typedef bool wt_route_visitor(void *context, const wt_route *route);
bool wt_routes_list(const wt_routes *routes, double least_flow, double least_share,
                    wt_route_visitor *visit, void *context, wt_error *error);

#endif
