/* A bush: the routes of least cost from one origin, as a graph without cycles.
 *
 * Its vertices are the nodes on the way to the destinations. Where links of no cost form a loop,
 * there is also a vertex for each way into the loop and along it, so that every route is there and
 * none passes a node twice. */
#ifndef WT_ASSIGNMENT_ROUTES_BUSH_H
#define WT_ASSIGNMENT_ROUTES_BUSH_H

#include "assignment/distances.h"

typedef struct wt_bush_arc {
    int from; /* an earlier vertex */
    int link;
} wt_bush_arc;

/* Vertex 0 is the origin. */
typedef struct wt_bush {
    int vertex_count;
    int *first_arc; /* by vertex, and one more: the arcs that enter it */
    wt_bush_arc *arcs;
    bool loops_cut; /* ever: see wt_route_fit */
    struct wt_bush_room *room;
} wt_bush;

bool wt_bush_init(wt_bush *bush, const wt_graph *graph, wt_error *error);
void wt_bush_clear(wt_bush *bush);

typedef struct wt_bush_origin {
    int node;
    const double *cost_of_link;
    wt_lane distance;
    double tie; /* a link may be this much dearer than the best way to its end */
} wt_bush_origin;

/* Starts anew, with the origin alone. */
void wt_bush_start(wt_bush *bush, const wt_bush_origin *origin);

/* Adds the routes to `node`, which must have one. Returns its vertex, or -1. */
int wt_bush_reach(wt_bush *bush, int node, wt_error *error);

#endif
