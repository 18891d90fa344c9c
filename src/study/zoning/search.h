/* Dijkstra's search from any number of nodes, which goes only as far as it is asked to. */
#ifndef WT_STUDY_ZONING_SEARCH_H
#define WT_STUDY_ZONING_SEARCH_H

#include "base/heap.h"
#include "network/star.h"

typedef enum wt_search_way {
    WT_SEARCH_FROM = 1 << WT_LEAVING, /* the routes from the starts */
    WT_SEARCH_TO = 1 << WT_ENTERING,  /* the routes to them */
    WT_SEARCH_AROUND = WT_SEARCH_FROM | WT_SEARCH_TO
} wt_search_way;

/* The best route so far between a node and a start. */
typedef struct wt_search_label {
    double cost; /* INFINITY if there is none */
    double length;
    int start; /* the `tag` of that start, or -1 */
} wt_search_label;

/* A zeroed struct may be cleared. */
typedef struct wt_search {
    const wt_network *network;
    wt_star stars[2];        /* by wt_direction */
    wt_search_label *labels; /* by node */
    wt_search_way way;
    const double *costs;
    double limit; /* a route that costs more is not followed on; INFINITY after a reset */
    wt_heap heap;
    int *labelled; /* the nodes that have a route, so that a reset need visit no others */
    int labelled_count;
} wt_search;

/* Borrows `network`. Nodes and links that it gains later are not seen. Clear `search` in any case.
 */
bool wt_search_init(wt_search *search, const wt_network *network, wt_error *error);
void wt_search_clear(wt_search *search);

/* Begins anew, with `costs` by link or, if that is NULL, free-flow times. Routes avoid closed links
 * and pass only through nodes that allow it. */
void wt_search_reset(wt_search *search, wt_search_way way, const double *costs);

bool wt_search_start(wt_search *search, int node, int tag, wt_error *error);

/* Goes on until the label of `node` is final or, for -1, all are. */
bool wt_search_reach(wt_search *search, int node, wt_error *error);

#endif
