/* Derivatives by differences, and Newton's method for the zero of a field. */
#ifndef WT_CONTROL_ROOT_H
#define WT_CONTROL_ROOT_H

#include "control/ode.h"

/* A field from `inputs` numbers to `outputs` numbers, at a fixed time. */
typedef struct wt_function {
    int inputs, outputs;
    wt_field *field;
    void *context;
    double time;
} wt_function;

/* Writes the Jacobian (outputs by inputs) by central differences of the fourth order, which are
 * good to about 1e-12. They reach 0.0005 from `at`, times the entry's size if that is above 1. */
bool wt_differentiate(const wt_function *function, const double *at, double *jacobian,
                      wt_error *error);

/* The pseudo-inverse of a square matrix that came from wt_differentiate. `rank` may be NULL. */
bool wt_invert_jacobian(int order, const double *jacobian, double *inverse, int *rank,
                        wt_error *error);

/* Keeps its inverse Jacobian from one search to the next, for as long as that converges fast. */
typedef struct wt_root_finder wt_root_finder;

wt_root_finder *wt_root_finder_create(int order, wt_error *error);
void wt_root_finder_free(wt_root_finder *finder);

/* Moves `x` towards a zero by damped steps until rounding stops it. `found` tells whether it is
 * one: whether the value is negligible beside `scale` or beside the Jacobian times x. Returns false
 * only if the function fails. */
bool wt_find_root(wt_root_finder *finder, const wt_function *function, double scale, double *x,
                  bool *found, wt_error *error);

#endif
