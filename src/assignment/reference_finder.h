/* The reference's shortest paths, by igraph's Dijkstra. */
#ifndef WT_ASSIGNMENT_REFERENCE_FINDER_H
#define WT_ASSIGNMENT_REFERENCE_FINDER_H

#include "assignment/problem.h"

typedef struct wt_finder {
    const wt_problem *problem;
    double *cost;   /* by link; INFINITY where the class may not go */
    int *link_into; /* by node, on the tree of the last search; -1 off it and at its origin */
    struct wt_finder_graph *graph;
} wt_finder;

/* Borrows `problem`. Clear the finder in any case. */
bool wt_finder_init(wt_finder *finder, const wt_problem *problem, wt_error *error);
void wt_finder_clear(wt_finder *finder);

/* Sets the costs to those of a class at the links' `load`. */
bool wt_finder_price(wt_finder *finder, int class_index, const double *load, wt_error *error);

/* A node that only links of infinite cost lead to may still be on the tree. */
bool wt_finder_search(wt_finder *finder, int origin, wt_error *error);

#endif
