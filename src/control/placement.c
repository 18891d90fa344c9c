/* Each round finds a unit row v and a row w with v (S - pole I) = w Q. Any gain with v L = w then
 * has that pole, and the rest of the problem lives in the space perpendicular to v. */
#include "control/placement.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

static const double unseen = 1e-11; /* outputs this small, of their first size, show nothing */

typedef struct deflation {
    int order, outputs;
    int left;            /* states whose poles are still to be placed */
    double *dynamics;    /* S on those states: left by left */
    double *sensitivity; /* Q on them: outputs by left */
    double *rows;        /* those states in the first coordinates: left by order */
    double *solution;    /* v, then w */
    double *a, *b, *c;   /* scratch: (order + outputs) squared each */
} deflation;

/* Of all pairs (v, w), takes the one with the smallest w, which keeps the gain small. */
static bool solve_for_pole(deflation *d, double pole, wt_error *error) {
    int left = d->left, outputs = d->outputs, size = left + outputs;
    double *stacked = d->a, *basis = d->b, *pairs = d->c;
    wt_dense_copy(left, left, d->dynamics, stacked);
    wt_dense_shift(left, -pole, stacked);
    wt_dense_scale(left, left, -1, stacked);
    wt_dense_copy(outputs, left, d->sensitivity, stacked + wt_dense_at(left, 0, left));
    if (!wt_dense_complete_basis(size, left, stacked, basis, error)) {
        return false;
    }
    for (int i = 0; i < size; i++) {
        wt_dense_copy(1, outputs, basis + wt_dense_at(i, left, size),
                      pairs + wt_dense_at(i, 0, outputs));
    }
    double *mixture = d->a;
    if (!wt_dense_strongest_direction(left, outputs, pairs, mixture, error)) {
        return false;
    }
    wt_dense_multiply(size, outputs, 1, pairs, mixture, d->solution);
    wt_dense_scale(size, 1, 1 / wt_dense_norm(left, d->solution), d->solution);
    return true;
}

/* L += v' w, in the first coordinates. */
static void add_to_gain(deflation *d, double *gain) {
    wt_dense_multiply(1, d->left, d->order, d->solution, d->rows, d->a);
    wt_dense_multiply(d->order, 1, d->outputs, d->a, d->solution + d->left, d->b);
    wt_dense_add(d->order, d->outputs, 1, d->b, gain);
}

static bool deflate(deflation *d, wt_error *error) {
    int before = d->left, after = --d->left;
    if (after == 0) {
        return true;
    }
    if (!wt_dense_complete_basis(before, 1, d->solution, d->a, error)) {
        return false;
    }
    wt_dense_transpose(before, before, d->a, d->b);
    const double *kept = d->b + before; /* the rows perpendicular to v */
    double *kept_columns = d->a;
    wt_dense_transpose(after, before, kept, kept_columns);

    wt_dense_multiply(after, before, before, kept, d->dynamics, d->c);
    wt_dense_multiply(after, before, after, d->c, kept_columns, d->dynamics);
    wt_dense_multiply(d->outputs, before, after, d->sensitivity, kept_columns, d->c);
    wt_dense_copy(d->outputs, after, d->c, d->sensitivity);
    wt_dense_multiply(after, before, d->order, kept, d->rows, d->c);
    wt_dense_copy(after, d->order, d->c, d->rows);
    return true;
}

static bool place_all(deflation *d, const double *poles, double *gain, wt_error *error) {
    double size = wt_dense_largest(d->outputs, d->order, d->sensitivity);
    if (size == 0) {
        return true;
    }
    wt_dense_scale(d->outputs, d->order, 1 / size, d->sensitivity);
    while (d->left > 0 && wt_dense_largest(d->outputs, d->left, d->sensitivity) > unseen) {
        if (!solve_for_pole(d, poles[d->order - d->left], error)) {
            return false;
        }
        add_to_gain(d, gain);
        if (!deflate(d, error)) {
            return false;
        }
    }
    wt_dense_scale(d->order, d->outputs, 1 / size, gain);
    return true;
}

bool wt_place_poles(const wt_linear_model *model, const double *poles, double *gain, int *placed,
                    wt_error *error) {
    int order = model->order, outputs = model->outputs, size = order + outputs;
    size_t square = wt_dense_at(size, 0, size);
    double *room = wt_alloc(square, 7 * sizeof(double), error);
    if (!room) {
        return false;
    }
    deflation d = {.order = order,
                   .outputs = outputs,
                   .left = order,
                   .dynamics = room,
                   .sensitivity = room + square,
                   .rows = room + 2 * square,
                   .solution = room + 3 * square,
                   .a = room + 4 * square,
                   .b = room + 5 * square,
                   .c = room + 6 * square};
    wt_dense_copy(order, order, model->dynamics, d.dynamics);
    wt_dense_copy(outputs, order, model->sensitivity, d.sensitivity);
    wt_dense_identity(order, d.rows);
    wt_dense_copy(order, outputs, d.a, gain); /* zeros */
    bool ok = place_all(&d, poles, gain, error);
    *placed = order - d.left;
    free(room);
    return ok;
}
