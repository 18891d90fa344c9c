/* A smaller copy of a descent, for when many more sweeps are needed.
 *
 * It has only the moving variables, side by side in memory. Terms that all of those load alike,
 * such as the links of a road between two junctions at which none of them turns, are one term. */
#ifndef WT_ASSIGNMENT_CONDENSED_H
#define WT_ASSIGNMENT_CONDENSED_H

#include "assignment/descent.h"
#include "assignment/prints.h"

/* It starts zeroed. */
typedef struct wt_condensed {
    wt_descent descent;
    uint64_t *print; /* by term of the whole: of the variables that load it */
    int *merged_in;  /* likewise: its term here, complemented unless it is that term's leader */
    int *leader;     /* by term here: the first of the whole to join it, which gives it its sign */
    int *lists;
    size_t print_capacity, merged_capacity, leader_capacity, list_capacity;
    wt_print_table table;
} wt_condensed;

void wt_condensed_clear(wt_condensed *condensed);

/* Takes over where `whole` stands, with its momentum. */
bool wt_condense(wt_condensed *condensed, const wt_descent *whole, wt_error *error);

/* Gives `whole` the steps, loads and momentum that have been reached. */
void wt_condensed_return(const wt_condensed *condensed, wt_descent *whole);

#endif
