/* A problem as it is routed: with its junctions expanded, so that solvers and searches for paths
 * need know nothing of turns. Without turn rules it is the given problem, and costs nothing.
 *
 * Nodes, links, classes and layers keep their numbers, so the matrices serve both. */
#ifndef WT_ASSIGNMENT_ROUTING_H
#define WT_ASSIGNMENT_ROUTING_H

#include "assignment/problem.h"
#include "network/expansion.h"

/* A zeroed struct may be cleared. It must not move while `problem` is in use. */
typedef struct wt_routing {
    wt_problem problem;
    wt_expansion expansion; /* its network is NULL where the problem is the given one */
    wt_class *classes;
    bool *banned;
    double *flow, *class_flow; /* on the given links */
} wt_routing;

/* Borrows what `given` points to. Trips may start and end at its zones and wherever its matrices
 * have any; in a network without zones, anywhere. Clear `routing` after a failure too. */
bool wt_routing_init(wt_routing *routing, const wt_problem *given, wt_error *error);
void wt_routing_clear(wt_routing *routing);

/* Turns a solution of the routed problem into one on the given links, which holds as long as that
 * one does and until the next call. Its objective and total travel time include the penalties. */
wt_solution wt_routing_fold(wt_routing *routing, const wt_solution *routed);

#endif
