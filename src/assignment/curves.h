/* Demand that responds to cost, as both solvers take it.
 *
 * At a least cost of c, a layer's trips between two nodes are its base trips times
 * (c / base cost) ^ elasticity. A pair's curve is the sum over its class's layers. The problem
 * stays convex: Beckmann's objective, less the area under each inverse curve up to the pair's
 * trips.
 *
 * The relative gap gains a second term, the sum over pairs of c times the difference between the
 * trips assigned and those wanted at c, over the same total cost. */
#ifndef WT_ASSIGNMENT_CURVES_H
#define WT_ASSIGNMENT_CURVES_H

#include "assignment/problem.h"
#include "base/limits.h"

typedef struct wt_od {
    int class_index, origin, destination;
} wt_od;

/* Negative, 0 or positive as `a` comes before, with or after `b`: by class, origin, destination. */
int wt_od_order(wt_od a, wt_od b);

/* A new list of every pair of every layer, once for each class, in that order. */
wt_od *wt_list_pairs(const wt_problem *problem, size_t *count, wt_error *error);

typedef struct wt_curves {
    const wt_layer *layers;
    int layer_count;
    wt_od *pairs; /* those of wt_list_pairs, which is also the order of both solvers */
    size_t count;

    /* Layers of one elasticity make one term. The first term's is 0. */
    int term_count, term_of_layer[WT_MAX_LAYERS];
    double elasticity[WT_MAX_LAYERS + 1], steepest; /* the largest in size, without its sign */
    double *base_trips;                             /* [pair * term_count + term] */

    /* By pair. Where the base cost is 0 or not finite, no ratio exists and the trips are fixed. */
    double *base_cost;    /* given */
    double *trips, *cost; /* found: what is assigned, and its least cost */
    double *ratio;        /* of cost to base cost, at which the next solve starts */
} wt_curves;

/* Takes one elasticity a layer, none above 0. Borrows the problem's layers. Clear it in any case.
 */
bool wt_curves_init(wt_curves *curves, const wt_problem *problem, const double *elasticities,
                    wt_error *error);
void wt_curves_clear(wt_curves *curves);

/* Once `base_cost` is filled, makes the layers at `intensities` the base trips, and starts `trips`
 * off. Refuses an intensity that is negative or not finite. */
bool wt_curves_pivot(wt_curves *curves, const double *intensities, wt_error *error);

/* After a solve, fills the volumes of `made`, which are copies of the layers' matrices, so that at
 * the same intensities they add up to `trips`. The next pivot starts from the ratios found. */
void wt_curves_settle(wt_curves *curves, wt_matrix *made);

bool wt_curve_responds(const wt_curves *curves, size_t pair);

/* The trips wanted at a cost above 0, and their elasticity there. */
typedef struct wt_wanted {
    double trips, elasticity;
} wt_wanted;

wt_wanted wt_curve_at(const wt_curves *curves, size_t pair, double cost);

/* By how much they change if `cost` rises by `rise`, precisely however small that is. */
double wt_curve_change(const wt_curves *curves, size_t pair, double cost, double rise);

/* The cost at which `trips` are wanted, for a pair that responds. */
double wt_curve_inverse(const wt_curves *curves, size_t pair, double trips);

/* The pair's part of the gap's second term, at `cost`. Trips within `grain` count as met. */
double wt_curve_mismatch(const wt_curves *curves, size_t pair, double cost, double grain);

/* After a solve, refuses a pair that responds and has come to cost nothing. */
bool wt_curves_check(const wt_curves *curves, const wt_network *network, wt_error *error);

#endif
