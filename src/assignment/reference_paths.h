/* The reference solver's pairs and their paths, found with igraph's Dijkstra. */
#ifndef WT_ASSIGNMENT_REFERENCE_PATHS_H
#define WT_ASSIGNMENT_REFERENCE_PATHS_H

#include "assignment/curves.h"
#include "assignment/reference_finder.h"

typedef struct wt_path {
    int *links;
    int length;
    int idle_rounds;
    double flow; /* vehicles */
    double cost; /* as of the last wt_paths_price */
} wt_path;

typedef struct wt_path_set {
    int class_index, origin, destination;
    double demand;
    double worth;   /* the cost at which that demand is wanted; 0 if it is fixed */
    wt_path *paths; /* the busiest first, after wt_paths_price */
    size_t count, capacity;
} wt_path_set;

typedef struct wt_paths {
    const wt_problem *problem;
    wt_path_set *pairs; /* by class, origin and destination */
    size_t pair_count;
    wt_curves *curves; /* NULL for fixed demand */
    wt_finder finder;
    int *trail; /* room for one path */
} wt_paths;

bool wt_paths_init(wt_paths *paths, const wt_problem *problem, wt_error *error);
void wt_paths_clear(wt_paths *paths);

/* Sets each pair's demand, from the curves if there are any, and scales its paths' flows to it. */
void wt_paths_set_demand(wt_paths *paths, const double *intensities);

/* Fills `class_flow`, which is laid out as in wt_solution. */
void wt_paths_load(const wt_paths *paths, double *class_flow);

/* Prices all paths at the links' `load`, adds each pair's shortest path, drops long unused ones
 * and gives the relative gap. A pair's first path takes all of its demand. The curves get their
 * trips and costs. */
bool wt_paths_price(wt_paths *paths, const double *load, double *relative_gap, wt_error *error);

#endif
