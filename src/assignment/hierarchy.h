/* The shape of a customizable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016).
 *
 * Nodes are removed one by one, fewest neighbours first, and the neighbours of each are joined by
 * shortcuts. Every shortest path then has a twin that only climbs in that order and then only
 * descends. The shape does not depend on costs, so it is built once.
 *
 * Nodes that routes may not pass through come first and leave no shortcuts. */
#ifndef WT_ASSIGNMENT_HIERARCHY_H
#define WT_ASSIGNMENT_HIERARCHY_H

#include "network/network.h"

/* An arc from a lower node, and the end of that node's arcs. Each arc between the two makes a
 * triangle with it. */
typedef struct wt_fan {
    int arc, end;
} wt_fan;

typedef struct wt_rank_pair {
    int tail, head;
} wt_rank_pair;

typedef struct wt_hierarchy {
    int node_count; /* 0 if the hierarchy was not worth building */
    int first_through_rank;
    int *rank_of_node; /* in an empty hierarchy, each node's own number */
    /* The arcs from the node at `rank` to higher ones are first_arc[rank] up to
     * first_arc[rank + 1], by rising rank. An arc stands for both directions. */
    int *first_arc;
    int *upper_rank;
    int *arc_of_link; /* -1 for loops and for links with no through node */
    wt_rank_pair *ranks_of_link;
    int *first_fan; /* by rank, like `first_arc`: the arcs to it from lower through nodes */
    wt_fan *fans;
} wt_hierarchy;

/* Road networks need few shortcuts. On a graph that needs so many that `origin_count` plain
 * searches would be cheaper, this succeeds and leaves the hierarchy empty. */
bool wt_hierarchy_build(wt_hierarchy *hierarchy, const wt_network *network, int origin_count,
                        wt_error *error);

/* Frees the contents. */
void wt_hierarchy_clear(wt_hierarchy *hierarchy);

#endif
