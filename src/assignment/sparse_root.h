/* A symmetric positive definite matrix G as U'U, with only the entries of U that are not 0. The
 * variables with the fewest neighbours are eliminated first, which keeps U sparse: one layer that
 * overlaps all the others would otherwise fill it. */
#ifndef WT_ASSIGNMENT_SPARSE_ROOT_H
#define WT_ASSIGNMENT_SPARSE_ROOT_H

#include "base/error.h"

typedef struct wt_sparse_root wt_sparse_root;

/* `matrix` is all of G, by rows. Where that order leaves a pivot under `least_pivot` times its
 * diagonal entry, the order given is taken instead; the caller knows that one to be sound. */
wt_sparse_root *wt_sparse_root_create(int size, const double *matrix, double least_pivot,
                                      wt_error *error);
void wt_sparse_root_free(wt_sparse_root *root);

/* These replace x by G x, and by the solution of G y = x. Each visits U twice. */
void wt_sparse_root_multiply(const wt_sparse_root *root, double *x);
void wt_sparse_root_solve(const wt_sparse_root *root, double *x);

/* The entries of U. */
size_t wt_sparse_root_entries(const wt_sparse_root *root);

#endif
