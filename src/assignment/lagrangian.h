/* The assignment problem as a saddle point, and the reduction of its gradient to a few numbers.
 *
 * A commodity is the trips of one class from one origin. The primal variables are each commodity's
 * link flows, which are not negative. The dual ones are a multiplier for each commodity and node,
 * at the optimum the cost of reaching that node; the origin's is grounded at 0. The gradient is
 *
 *   primal block   cost + multiplier at the link's start - multiplier at its end
 *   dual block     outflow - inflow + trips that end at the node; 0 at the origin
 *
 * Demand shows in the dual block alone. If the flows carry the layers at intensities u while the
 * true ones are theta, that block is B (theta - u), where column k of B is layer k's matrix. So
 * the Gram matrix B'B is all that is needed of it, however large the network. */
#ifndef WT_ASSIGNMENT_LAGRANGIAN_H
#define WT_ASSIGNMENT_LAGRANGIAN_H

#include "assignment/problem.h"

typedef struct wt_commodity_key {
    int class_index, origin;
} wt_commodity_key;

/* A point or a gradient has `size` numbers: the flows at [commodity * link_count + link], then the
 * multipliers at [flow_count + commodity * node_count + node]. */
typedef struct wt_lagrangian {
    int commodity_count;
    wt_commodity_key *commodities;
    size_t flow_count, size;
    int *commodity_of_origin; /* [class * node_count + node], or -1 */
} wt_lagrangian;

wt_lagrangian *wt_lagrangian_create(const wt_problem *problem, wt_error *error);
void wt_lagrangian_free(wt_lagrangian *lagrangian);

/* The gradient at `point` for demand at `intensities`. `problem` is the one it was created for,
 * perhaps with links changed and trips removed. A link that a commodity may not use has an infinite
 * reduced cost. `flows` receives the point's class flows and their loads. */
void wt_lagrangian_gradient(const wt_lagrangian *lagrangian, const wt_problem *problem,
                            const double *point, const double *intensities, wt_link_flows *flows,
                            double *gradient);

/* The Euclidean norm of `gradient` with bounds respected: a flow's entry counts as the lesser of
 * the flow and its reduced cost, so that an unused dear link counts for nothing. */
double wt_lagrangian_norm(const wt_lagrangian *lagrangian, const double *point,
                          const double *gradient);

typedef struct wt_gram_share {
    int row, layer;
    double weight;
} wt_gram_share;

/* The Gram matrix, factorised. A layer whose matrix is a combination of earlier layers' matrices
 * cannot be told from them by any gradient; the other layers form the basis. */
typedef struct wt_gram {
    int layer_count, rank;
    int *basis;     /* `rank` layers, in order */
    double *factor; /* [i * layer_count + layer]: R, in echelon form, with R'R = B'B */
                    /* [i * layer_count + layer]: how much of basis[i]'s matrix is in the layer's */
    double *weights;

    wt_gram_share *shares; /* the weights that are not 0 */
    size_t share_count;
    struct wt_sparse_root *root; /* of the basis' own Gram matrix */
} wt_gram;

/* Takes one pass over the trips for each two layers of a class. */
wt_gram *wt_gram_create(const wt_problem *problem, wt_error *error);
void wt_gram_free(wt_gram *gram);

/* The norm of the dual block for flows that carry `carried` (NULL for no flow) under `demand`.
 * Both are intensities by layer. */
double wt_gram_norm(const wt_gram *gram, const double *demand, const double *carried);

/* That block's scalar products with the basis' matrices: `rank` numbers that determine it.
 * This and the next cost in step with the layers, unless most of them overlap most others. */
void wt_gram_reduce(const wt_gram *gram, const double *demand, const double *carried,
                    double *reduced);

/* Turns a reduced block, in place, into the demand not carried, as intensities of the basis. */
void wt_gram_solve(const wt_gram *gram, double *reduced);

#endif
