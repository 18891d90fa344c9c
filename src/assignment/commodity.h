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

#include <stdint.h>

typedef int64_t wt_quanta;

/* Step 0 stands at the origin. Every other one follows its parent in the array. */
typedef struct wt_step {
    int parent, link;
} wt_step;

typedef struct wt_route {
    wt_quanta flow;
    uint64_t print; /* the sum of wt_link_print over its links */
    int last_step;
    int idle_rounds; /* how long it has been neither used nor the cheapest */
} wt_route;

/* Its routes end where those of the next pair begin. */
typedef struct wt_pair {
    int destination, first_route;
    wt_quanta demand;
} wt_pair;

typedef struct wt_trip_range {
    const wt_trip *begin, *end;
} wt_trip_range;

typedef struct wt_commodity {
    int class_index, origin;
    wt_trip_range *trips_of_layer;
    int pair_count, step_count;
    int steps_when_pruned;
    wt_pair *pairs; /* by destination, and one more that marks the end */
    wt_route *routes;
    wt_step *steps;
    size_t route_capacity, step_capacity;
} wt_commodity;

typedef struct wt_commodities {
    wt_commodity *items; /* by class, then origin */
    int count;
} wt_commodities;

/* The problem's commodities, as yet without demand or routes. */
bool wt_commodities_init(wt_commodities *commodities, const wt_problem *problem, wt_error *error);
void wt_commodities_clear(wt_commodities *commodities);

/* 64 bits that look random, for a link as one class uses it. Sums of these tell sets of links
 * apart: among a million sets, two agree by chance once in 30 million times. */
static inline uint64_t wt_link_print(int class_index, int link) {
    uint64_t bits = (((uint64_t)class_index << 32) + (uint64_t)link + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9; /* SplitMix64's mixing constants */
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

/* One thread's room for loading. */
typedef struct wt_loader {
    double *volume_at_node; /* all 0 between calls */
    wt_quanta *flow_of_step;
    size_t step_capacity;
} wt_loader;

/* Splits the demand of layers weighted by `quanta_per_trip` over the routes in today's
 * proportions, and adds the result to `flow_of_link`. With `adopt` this becomes the commodity's
 * own demand and flow. Pairs without a route load nothing. */
bool wt_commodity_load(wt_commodity *commodity, int layer_count, const double *quanta_per_trip,
                       bool adopt, wt_loader *loader, wt_quanta *flow_of_link, wt_error *error);

/* Fills `sum_at_step` with the sum of `of_link` from the origin to each step. */
void wt_commodity_sum_along(const wt_commodity *commodity, const double *of_link,
                            double *sum_at_step);

/* Drops the steps that no route takes, once enough may have gathered to be worth a pass. */
bool wt_commodity_prune(wt_commodity *commodity, wt_error *error);

#endif
