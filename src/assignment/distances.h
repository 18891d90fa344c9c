/* Shortest-path costs from several origins to all nodes.
 *
 * On a contraction hierarchy this takes one sweep up and one down, in an order that is the same
 * for every origin (PHAST: Delling, Goldberg, Nowatzyk and Werneck, 2011). So each origin rides
 * in one lane of a vector. The sweeps only add and compare, and give the same bits with any
 * instruction set. Without a hierarchy, Dijkstra's search fills the same table.
 *
 * The three objects are the read-only graph, one class's costs, and one thread's table. */
#ifndef WT_ASSIGNMENT_DISTANCES_H
#define WT_ASSIGNMENT_DISTANCES_H

#include "assignment/hierarchy.h"
#include "base/heap.h"
#include "network/star.h"

enum {
    WT_LANES = 8
};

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
} wt_costs;

bool wt_costs_init(wt_costs *costs, const wt_graph *graph, wt_error *error);
void wt_costs_clear(wt_costs *costs);

/* Carries new link costs over to the hierarchy. */
void wt_costs_update(wt_costs *costs, const wt_graph *graph);

typedef struct wt_distances {
    double *table; /* a row of WT_LANES for each rank; read it with wt_distance_to */
    bool *touched; /* by rank */
    wt_heap queue;
} wt_distances;

bool wt_distances_init(wt_distances *distances, const wt_graph *graph, wt_error *error);
void wt_distances_clear(wt_distances *distances);

/* From the origin of `lane`, which is the table plus its number. INFINITY where there is no route.
 */
static inline double wt_distance_to(const double *lane, const wt_graph *graph, int node) {
    return lane[(size_t)graph->hierarchy.rank_of_node[node] * WT_LANES];
}

/* Fills lane i of the table from origins[i], for up to WT_LANES distinct origins. */
bool wt_distances_find(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                       const int *origins, int count, wt_error *error);

#endif
