/* A sparse origin-destination matrix, in veh/h. A zeroed struct is an empty matrix. */
#ifndef WT_NETWORK_MATRIX_H
#define WT_NETWORK_MATRIX_H

#include "base/error.h"

/* The ends are node numbers once a matrix belongs to a network. */
typedef struct wt_trip {
    int origin, destination;
    double volume;
} wt_trip;

typedef struct wt_matrix {
    wt_trip *trips;
    size_t count, capacity;
} wt_matrix;

bool wt_matrix_add(wt_matrix *matrix, wt_trip trip, wt_error *error);

/* Sorts by origin, then destination, adds up repeated pairs and drops zeros: the form that the
 * solvers need. Linear time. `repeats`, if not NULL, receives how many entries were added up. */
bool wt_matrix_tidy(wt_matrix *matrix, size_t *repeats, wt_error *error);

/* Removes the trips that end where they start, which are not assigned. Returns their volume. */
double wt_matrix_drop_intrazonal(wt_matrix *matrix);

/* Swaps origins and destinations, and tidies. */
bool wt_matrix_transpose(wt_matrix *matrix, wt_error *error);

double wt_matrix_total(const wt_matrix *matrix);

/* Fills the empty matrix `copy`. */
bool wt_matrix_copy(wt_matrix *copy, const wt_matrix *matrix, wt_error *error);

/* Frees the contents and leaves an empty matrix. */
void wt_matrix_clear(wt_matrix *matrix);

#endif
