/* A commodity is the trips of one class from one origin, with the routes that they take.
 *
 * The routes share a prefix tree of steps, so a route is only its last step, and one pass over
 * the tree prices or loads them all.
 *
 * Flows are whole numbers of a quantum, about 2^-61 of the total demand. Sums are then exact in
 * any order: flow is conserved to the last bit, an emptied link is empty, and the thread count
 * cannot change a result. */
#ifndef WT_ASSIGNMENT_COMMODITY_H
#define WT_ASSIGNMENT_COMMODITY_H

#include "assignment/problem.h"

#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t wt_quanta;

/* In vehicles, for a total demand. It is a power of two. */
static inline double wt_quantum_for(double total) {
    return ldexp(1, ilogb(fmax(total, 1e-100)) - 60);
}

/* Step 0 stands at the origin. Every other one follows its parent in the array. */
typedef struct wt_step {
    int parent, link;
} wt_step;

/* Most pairs use one route. A pair holds its main one, which carries whatever its others do not. */
typedef struct wt_pair {
    int destination;
    int last_step; /* 0 until it has a route */
    wt_quanta demand;
} wt_pair;

/* A further route of a pair. */
typedef struct wt_alternative {
    wt_quanta flow;
    wt_quanta claim; /* how much it may take from the main route: see wt_commodity_stake_claims */
    uint64_t print;  /* the sum of the prints of its links, less that of the main route's */
    int pair, last_step;
    int idle_rounds; /* how long it has been neither used nor the cheapest */
    int swap;        /* see swaps.h */
} wt_alternative;

typedef struct wt_trip_range {
    const wt_trip *begin, *end;
} wt_trip_range;

typedef struct wt_commodity {
    int class_index, origin;
    size_t first_pair; /* among those of all commodities */
    wt_trip_range *trips_of_layer;
    int pair_count, alternative_count, step_count;
    int steps_when_pruned;
    wt_pair *pairs;               /* by destination */
    wt_alternative *alternatives; /* by pair */
    wt_step *steps;
    size_t alternative_capacity, step_capacity;
} wt_commodity;

typedef struct wt_commodities {
    wt_commodity *items; /* by class, then origin */
    int count;
    size_t pair_count;
} wt_commodities;

/* The problem's commodities, as yet without demand or routes. */
bool wt_commodities_init(wt_commodities *commodities, const wt_problem *problem, wt_error *error);
void wt_commodities_clear(wt_commodities *commodities);

/* Sets the demand to that of the layers, weighted by `quanta_per_trip`. Routes keep their shares.
 * `volume_at_node` is room to work in: all 0 before and after. */
void wt_commodity_set_demand(wt_commodity *commodity, int layer_count,
                             const double *quanta_per_trip, double *volume_at_node);

/* Likewise for the one pair whose alternatives start at `first`. Returns where they end. */
int wt_commodity_scale_pair(wt_commodity *commodity, int first, double demand);

/* Gives a pair's alternatives equal claims on its main route's flow, so that this cannot go
 * negative whatever they take. Setting the demand and pricing both end with it. */
void wt_commodity_stake_claims(wt_commodity *commodity);

/* Starts to bring its routes into the cache, and its trips too for `layer_count` above 0. */
void wt_commodity_fetch(const wt_commodity *commodity, int layer_count);

/* Whether any of its pairs has no route yet. */
bool wt_commodity_lacks_routes(const wt_commodity *commodity);

/* Adds its flow to `flow_of_link`. `flow_of_step` is room to work in. */
void wt_commodity_load(const wt_commodity *commodity, wt_quanta *flow_of_step,
                       wt_quanta *flow_of_link);

/* Fills `sum_at_step` with the sum of `of_link` from the origin to each step. */
void wt_commodity_sum_along(const wt_commodity *commodity, const double *of_link,
                            double *sum_at_step);

/* Drops the steps that no route takes, once enough may have gathered to be worth a pass. */
bool wt_commodity_prune(wt_commodity *commodity, wt_error *error);

#endif
