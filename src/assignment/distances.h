/* Shortest-path costs from several origins to all nodes.
 *
 * On a contraction hierarchy this takes one sweep up and one down, in an order that is the same
 * for every origin (PHAST: Delling, Goldberg, Nowatzyk and Werneck, 2011). So each origin rides
 * in one lane of a vector. The sweeps only add and compare, and give the same bits with any
 * instruction set. Without a hierarchy, Dijkstra's search gives the same costs.
 *
 * The three objects are the read-only graph, one class's costs, and one thread's distances. */
#ifndef WT_ASSIGNMENT_DISTANCES_H
#define WT_ASSIGNMENT_DISTANCES_H

#include "assignment/hierarchy.h"
#include "base/heap.h"
#include "network/star.h"

#include <stdint.h>

enum {
    WT_LANES = 8
};

typedef uint8_t wt_lane_set; /* a bit for each */

/* Sums of the same costs in different orders differ by about this fraction. */
#define WT_ROUNDING 4e-15

typedef struct wt_graph {
    int node_count, link_count;
    int *tail, *head; /* by link */
    bool *through;    /* by node */
    wt_star leaving, entering;
    wt_hierarchy hierarchy;
    bool portable;
    _Atomic int *sharers; /* how many graphs hold these arrays */
} wt_graph;

/* `origin_count` decides whether a hierarchy pays; `portable` forbids AVX2 and AVX-512. */
bool wt_graph_init(wt_graph *graph, const wt_network *network, int origin_count, bool portable,
                   wt_error *error);
void wt_graph_clear(wt_graph *graph);

/* Whether `network` has the graph's nodes and links. */
bool wt_graph_fits(const wt_graph *graph, const wt_network *network);

/* Makes `graph` use the arrays of `other`. They last until both are cleared, by any threads. */
void wt_graph_share(wt_graph *graph, const wt_graph *other, bool portable);

typedef struct wt_costs {
    double *of_link;   /* the caller fills these: 0 or more, INFINITY for a link not to be used */
    double *up, *down; /* by arc of the hierarchy, towards and from its upper node */
    int *arc_to_rank;  /* room to work in */
} wt_costs;

bool wt_costs_init(wt_costs *costs, const wt_graph *graph, wt_error *error);
void wt_costs_clear(wt_costs *costs);

/* Carries new link costs over to the hierarchy. */
void wt_costs_update(wt_costs *costs, const wt_graph *graph);

typedef struct wt_distances {
    double *table;           /* a row of WT_LANES for each rank */
    const int *rank_of_node; /* the graph's */
    bool *touched;           /* by rank */
    wt_heap queue;
} wt_distances;

bool wt_distances_init(wt_distances *distances, const wt_graph *graph, wt_error *error);
void wt_distances_clear(wt_distances *distances);

/* The distances from one origin. */
typedef struct wt_lane {
    const double *column;
    const int *rank_of_node;
} wt_lane;

static inline wt_lane wt_distances_from(const wt_distances *distances, int lane) {
    return (wt_lane){distances->table + lane, distances->rank_of_node};
}

/* INFINITY where there is no route. */
static inline double wt_distance_to(wt_lane from, int node) {
    return from.column[(size_t)from.rank_of_node[node] * WT_LANES];
}

/* Fills lane i from origins[i], for up to WT_LANES distinct origins. */
bool wt_distances_find(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                       const int *origins, int count, wt_error *error);

/* What that does on a graph that has a hierarchy. */
void wt_distances_sweep(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                        const int *origins, int count);

/* After a sweep: what the link adds to the cost of its tail, beyond that of its head. */
static inline double wt_reduced_cost(const wt_distances *distances, const wt_graph *graph,
                                     const wt_costs *costs, int lane, int link) {
    const double *by_rank = distances->table + lane;
    wt_rank_pair ranks = graph->hierarchy.ranks_of_link[link];
    return by_rank[(size_t)ranks.tail * WT_LANES] + costs->of_link[link] -
           by_rank[(size_t)ranks.head * WT_LANES];
}

/* Fills `dear`, by link, with the lanes in which that is more than rounding. */
void wt_find_dear_links(const wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                        wt_lane_set *dear);

#endif
