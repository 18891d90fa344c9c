/* Turning volumes on the user's links, at expanded junctions and others alike. */
#ifndef WT_STUDY_TURN_FLOWS_H
#define WT_STUDY_TURN_FLOWS_H

#include "study/equilibrium.h"

typedef struct wt_turn_flow {
    int node, from, to; /* the last two are links */
    int class_index;
    double flow;
} wt_turn_flow;

/* The items of each turn that is taken, in the order of the fields. A trip makes no
 * turn where it starts or ends. A zeroed struct is empty. */
typedef struct wt_turn_flows {
    wt_turn_flow *items;
    size_t count, capacity;
} wt_turn_flows;

/* Takes them from the unique routes, which `equilibrium` must have found. */
bool wt_turn_flows_find(wt_turn_flows *turns, const wt_equilibrium *equilibrium, wt_error *error);

/* Adds up the classes of the turn whose items start at `*next`, and moves that past them. Fills
 * `class_flow` (by class) unless it is NULL. */
wt_turn_flow wt_turn_flows_take(const wt_turn_flows *turns, size_t *next, int class_count,
                                double *class_flow);

/* The node with the most traffic among those where it merges or divides, or -1. */
int wt_busiest_junction(const wt_turn_flows *turns);

/* Frees the contents. */
void wt_turn_flows_clear(wt_turn_flows *turns);

#endif
