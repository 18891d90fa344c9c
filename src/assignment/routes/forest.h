/* What the source files of the routes share: a tree of legs for each class and origin. Everyone
 * else uses routes.h. */
#ifndef WT_ASSIGNMENT_ROUTES_FOREST_H
#define WT_ASSIGNMENT_ROUTES_FOREST_H

#include "assignment/routes/choices.h"
#include "assignment/routes/routes.h"

/* Twig 0 stands at the origin. Every other one follows its parent in the array. */
typedef struct wt_twig {
    int parent, leg;
} wt_twig;

typedef struct wt_tree {
    size_t first_pair, end_pair;
    wt_twig *twigs;
    int twig_count;
} wt_tree;

struct wt_routes {
    wt_problem problem; /* without its layers */
    wt_route_pair *pairs;
    int *twig_of_pair; /* where its routes end; 0 if it has none */
    size_t pair_count;
    wt_tree *trees;
    int tree_count, most_twigs;
    wt_choices choices;
    wt_route_fit fit;
};

/* Lists the pairs, and gives each class and origin an empty tree. */
bool wt_forest_list_pairs(wt_routes *routes, const wt_problem *problem, const double *intensities,
                          wt_error *error);

/* Sets the pairs' least costs at the links' `load`. Unless `tie` is NaN, also makes the trees and
 * the choices anew, of the links that are at most that much dearer than the best. */
bool wt_forest_grow(wt_routes *routes, const double *load, double tie, wt_error *error);

/* Fills `flow_of_twig` with the tree's trips, which are as for wt_routes_load. Returns whether
 * it has any; if not, it fills nothing. */
bool wt_tree_load(const wt_routes *routes, const wt_tree *tree, const double *of_pair,
                  double *flow_of_twig);

/* A new array by leg: the trips of the trees, not yet handed down from the choices. Each class
 * counts `of_class` times, or once if that is NULL. */
double *wt_forest_load(const wt_routes *routes, const double *of_pair, const double *of_class,
                       wt_error *error);

#endif
