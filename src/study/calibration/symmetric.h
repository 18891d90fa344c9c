/* Symmetric matrices, of which only the lower triangle is stored, row by row.
 *
 * GSL does the same several times more slowly and in twice the room, and calibration spends much
 * of its time here. */
#ifndef WT_STUDY_SYMMETRIC_H
#define WT_STUDY_SYMMETRIC_H

#include "base/error.h"

/* Where `row` starts; also the size of a matrix of that order. */
static inline size_t wt_triangle(int row) {
    return (size_t)row * ((size_t)row + 1) / 2;
}

static inline double wt_symmetric_at(const double *a, int i, int j) {
    return i >= j ? a[wt_triangle(i) + (size_t)j] : a[wt_triangle(j) + (size_t)i];
}

double wt_dot(int count, const double *a, const double *b);

/* sum += factor x. */
void wt_add_multiple(int count, double factor, const double *x, double *sum);

/* product = a x. */
void wt_symmetric_times(int order, const double *a, const double *x, double *product);

/* Adds v v' to `a` for each of `count` vectors v, which lie end to end. Sparse ones cost less. */
bool wt_symmetric_add_squares(int order, double *a, const float *vectors, int count,
                              wt_error *error);

/* Replaces a positive definite `a` with its Cholesky factor. A pivot that rounding has spoilt is
 * raised, so this cannot fail. */
void wt_cholesky(int order, double *a);

/* Replaces `x` with the solution of a y = x, given the `factor` of a. */
void wt_cholesky_solve(int order, const double *factor, double *x);

/* Replaces the `factor` of a matrix with that matrix's inverse. */
bool wt_cholesky_invert(int order, double *factor, wt_error *error);

#endif
