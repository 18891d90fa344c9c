/* Least squares in unknowns that may not be negative. */
#ifndef WT_CONTROL_NONNEGATIVE_H
#define WT_CONTROL_NONNEGATIVE_H

#include "base/error.h"

/* Sets `x` to the x >= 0 that minimises x'Ax / 2 - b'x, for a positive definite `a` as in dense.h.
 * Cutting the free minimum off at 0 is not that: the other unknowns must then make room. This is
 * Lawson and Hanson's method of active sets, begun with all unknowns free. */
bool wt_solve_nonnegative(int order, const double *a, const double *b, double *x, wt_error *error);

#endif
