/* The second-order model of the restricted problem, and its minimum within the bounds.
 *
 * With D the matrix that maps shifts to link loads and H the links' slopes, this minimises
 * gradient' step + step' D' H D step / 2. */
#ifndef WT_ASSIGNMENT_QUADRATIC_H
#define WT_ASSIGNMENT_QUADRATIC_H

#include "assignment/swaps.h"

/* One swap's part in the model, in passenger-car equivalents. */
typedef struct wt_variable {
    double gradient, least, most; /* given; the bounds are around 0 */
    double step;                  /* found */
    double inverse_curvature, momentum, change;
} wt_variable;

/* One link's part. */
typedef struct wt_link_term {
    double slope;      /* given */
    double load_step;  /* found: D step */
} wt_link_term;

typedef struct wt_quadratic {
    const wt_swaps *swaps;
    wt_variable *variables; /* by swap */
    size_t variable_capacity;
    int *links; /* those that some swap uses */
    int link_count;
    int all_links;
    double *slope, *load_step, *rise, *rise_momentum, *rise_before; /* by link */
} wt_quadratic;

bool wt_quadratic_init(wt_quadratic *model, int link_count, wt_error *error);
void wt_quadratic_clear(wt_quadratic *model);

/* Makes room for `swaps` and lists their links. */
bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error);

/* The sum of `of_link` over the links that gain flow, less that over those that lose it. */
static inline double wt_swap_difference(const wt_swaps *swaps, const wt_swap *swap, const double *of_link) {
    double gain = 0, loss = 0;
    for (size_t i = swap->first; i < swap->middle; i++) {
        gain += of_link[swaps->links[i]];
    }
    for (size_t i = swap->middle; i < swap->end; i++) {
        loss += of_link[swaps->links[i]];
    }
    return gain - loss;
}

/* Improves the steps from 0 until the model's gap, the cost that moving every variable to its
 * better bound would save at the model's gradient, is under `enough`. */
void wt_quadratic_minimise(wt_quadratic *model, double enough, int most_sweeps);

#endif
