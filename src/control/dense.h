/* Dense matrices, stored by rows in plain arrays, on GSL. Sizes are at least 1: GSL aborts on an
 * empty matrix. Results may not overlap operands unless stated. */
#ifndef WT_CONTROL_DENSE_H
#define WT_CONTROL_DENSE_H

#include "base/error.h"

#include <complex.h>

/* The offset of entry (row, column), or with a column of 0 the size of `row` rows. */
static inline size_t wt_dense_at(int row, int column, int columns) {
    return (size_t)row * (size_t)columns + (size_t)column;
}

/* Zeroed room for a matrix. */
double *wt_dense_alloc(int rows, int columns, wt_error *error);

void wt_dense_copy(int rows, int columns, const double *a, double *copy);
void wt_dense_transpose(int rows, int columns, const double *a, double *transposed);
void wt_dense_identity(int order, double *a);

/* a += value I. */
void wt_dense_shift(int order, double value, double *a);

/* a *= factor. */
void wt_dense_scale(int rows, int columns, double factor, double *a);

/* sum += factor a. */
void wt_dense_add(int rows, int columns, double factor, const double *a, double *sum);

/* product = a b, where a is rows by inner. */
void wt_dense_multiply(int rows, int inner, int columns, const double *a, const double *b,
                       double *product);

/* The largest entry in size; NaN if there is one. */
double wt_dense_largest(int rows, int columns, const double *a);

/* The Euclidean length of a vector. */
double wt_dense_norm(int count, const double *vector);

/* Replaces b (order by columns) with the solution of a x = b. Fails if `a` is singular. */
bool wt_dense_solve(int order, int columns, const double *a, double *b, wt_error *error);

/* Writes the Moore-Penrose inverse (columns by rows), counting singular values up to `cutoff` as
 * zero. `rank` may be NULL. */
bool wt_dense_pseudo_inverse(int rows, int columns, const double *a, double cutoff, double *inverse,
                             int *rank, wt_error *error);

/* Writes an orthogonal matrix (rows by rows) whose first columns span those of `a`, and whose
 * other columns are perpendicular to them. */
bool wt_dense_complete_basis(int rows, int columns, const double *a, double *basis,
                             wt_error *error);

/* Writes the unit vector v that makes a v longest. */
bool wt_dense_strongest_direction(int rows, int columns, const double *a, double *direction,
                                  wt_error *error);

bool wt_dense_eigenvalues(int order, const double *a, double complex *values, wt_error *error);

/* result = exp(a time). */
bool wt_dense_exponential(int order, const double *a, double time, double *result, wt_error *error);

#endif
