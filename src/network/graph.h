/* The one door to igraph, 0.10 or 1.0.
 *
 * igraph aborts on an error unless told otherwise, and Debian builds it without thread safety. So
 * every call that can fail stands in a job, and jobs run one at a time. */
#ifndef WT_NETWORK_GRAPH_H
#define WT_NETWORK_GRAPH_H

#include "network/network.h"

#include <late/igraph.h>

/* Loads igraph if need be. Runs `job` with igraph's errors returned and its warnings dropped, and
 * then puts the caller's handlers back. A job starts no other. */
bool wt_graph_run(igraph_error_t (*job)(void *context), void *context, wt_error *error);

/* How a network becomes a graph. Vertices are numbered like the nodes. With a zeroed plan, edges
 * are directed and numbered like the links. */
typedef struct wt_graph_plan {
    bool undirected;
    bool only_open;
    const bool *banned; /* links to leave out, one flag a link; or NULL */
    bool split_ends;    /* links leave from wt_graph_departure, so paths obey `through` */
} wt_graph_plan;

/* For a job: makes `graph`, which the caller destroys if that worked. */
igraph_error_t wt_graph_create(igraph_t *graph, const wt_network *network, wt_graph_plan plan);

/* A node that routes may not pass through has a second vertex, for leaving it. */
static inline int wt_graph_departure(const wt_network *network, int node) {
    return network->nodes[node].through ? node : network->node_count + node;
}

#endif
