/* The outputs reveal the span of the rows of Q, Q A, Q A^2, ..., which is built up one orthonormal
 * row at a time. The eigenvalues of A on the space perpendicular to it are the hidden modes: those
 * at which the rank test of Popov, Belevitch and Hautus fails, found here in O(order^3). */
#include "control/gain.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

static const double negligible = 1e-9; /* relative to the largest entry of the matrix concerned */

typedef struct row_space {
    int order, count;
    double *rows; /* orthonormal, and room for one more */
} row_space;

static double *row_at(const row_space *space, int i) {
    return space->rows + wt_dense_at(i, 0, space->order);
}

/* Keeps what is new in the row after the last, if that is longer than `threshold`. A second pass of
 * Gram-Schmidt removes what rounding left in the first. */
static void admit_row(row_space *space, double threshold) {
    double *row = row_at(space, space->count);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < space->count; i++) {
            double overlap = 0;
            wt_dense_multiply(1, space->order, 1, row_at(space, i), row, &overlap);
            wt_dense_add(1, space->order, -overlap, row_at(space, i), row);
        }
    }
    double length = wt_dense_norm(space->order, row);
    if (length > threshold && space->count < space->order) {
        wt_dense_scale(1, space->order, 1 / length, row);
        space->count++;
    }
}

static void span_seen_rows(const wt_linear_model *model, const double *a, double a_size,
                           row_space *space) {
    int n = model->order;
    double q_size = wt_dense_largest(model->outputs, n, model->sensitivity);
    for (int i = 0; i < model->outputs; i++) {
        wt_dense_copy(1, n, model->sensitivity + wt_dense_at(i, 0, n), row_at(space, space->count));
        admit_row(space, negligible * q_size);
    }
    for (int i = 0; i < space->count; i++) {
        wt_dense_multiply(1, n, n, row_at(space, i), a, row_at(space, space->count));
        admit_row(space, negligible * a_size);
    }
}

/* Some unit vector always has a part of length 1 / sqrt(order) outside a proper subspace. */
static void span_other_rows(row_space *space) {
    for (int j = 0; j < space->order; j++) {
        double *row = row_at(space, space->count);
        for (int i = 0; i < space->order; i++) {
            row[i] = i == j ? 1 : 0;
        }
        admit_row(space, 0.5 / sqrt(space->order));
    }
}

/* Writes the eigenvalues of `a` that the outputs do not show. */
static bool find_hidden_modes(const wt_linear_model *model, const double *a, double a_size,
                              double complex *modes, int *count, wt_error *error) {
    int n = model->order;
    double *room = wt_dense_alloc(4 * n + 1, n, error);
    if (!room) {
        return false;
    }
    size_t square = wt_dense_at(n, 0, n);
    double *columns = room, *half = room + square, *restricted = room + 2 * square;
    row_space space = {.order = n, .rows = room + 3 * square};
    span_seen_rows(model, a, a_size, &space);
    const double *hidden = row_at(&space, space.count);
    int m = *count = n - space.count;
    bool ok = true;
    if (m > 0) {
        span_other_rows(&space);
        wt_dense_transpose(m, n, hidden, columns);
        wt_dense_multiply(m, n, n, hidden, a, half);
        wt_dense_multiply(m, n, m, half, columns, restricted);
        ok = wt_dense_eigenvalues(m, restricted, modes, error);
    }
    free(room);
    return ok;
}

static bool check_continuous(const wt_linear_model *model, double complex *modes, wt_error *error) {
    double size = wt_dense_largest(model->order, model->order, model->dynamics);
    int count = 0;
    if (!find_hidden_modes(model, model->dynamics, size, modes, &count, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        double frequency = fabs(cimag(modes[i]));
        if (creal(modes[i]) < -negligible * size) {
            continue;
        }
        if (frequency <= negligible * size) {
            return wt_refuse(error, "the internal model is not detectable: a constant or growing "
                                    "part (frequency 0) is repeated, or does not show in what is "
                                    "measured; remove it from the model");
        }
        return wt_refuse(error,
                         "the internal model is not detectable: frequency %.6g (period %.6g) is "
                         "repeated, or does not show in what is measured; remove it from the model",
                         frequency, 2 * M_PI / frequency);
    }
    return true;
}

/* Of the model's frequencies that look like `alias` when sampled, names the highest. */
static bool refuse_alias(const wt_linear_model *model, double interval, double complex alias,
                         double complex *modes, wt_error *error) {
    if (!wt_dense_eigenvalues(model->order, model->dynamics, modes, error)) {
        return false;
    }
    double frequency = fabs(carg(alias)) / interval;
    for (int i = 0; i < model->order; i++) {
        if (cabs(cexp(modes[i] * interval) - alias) < sqrt(negligible)) {
            frequency = fmax(frequency, fabs(cimag(modes[i])));
        }
    }
    return wt_refuse(error,
                     "the internal model is not detectable: measurements every %.6g cannot tell "
                     "frequency %.6g (period %.6g) from a slower one; measure more than twice a "
                     "period, or remove it from the model",
                     interval, frequency, 2 * M_PI / frequency);
}

/* Works on exp(S interval) - I, which keeps its accuracy when the interval is short. */
static bool check_sampled(const wt_linear_model *model, double interval, double complex *modes,
                          wt_error *error) {
    int n = model->order, count = 0;
    double size = fmin(1, interval * wt_dense_largest(n, n, model->dynamics));
    double *step = wt_dense_alloc(n, n, error);
    bool ok = step && wt_dense_exponential(n, model->dynamics, interval, step, error);
    if (ok) {
        wt_dense_shift(n, -1, step);
        ok = find_hidden_modes(model, step, size, modes, &count, error);
    }
    free(step);
    for (int i = 0; ok && i < count; i++) {
        if (cabs(1 + modes[i]) >= 1 - negligible * size) {
            return refuse_alias(model, interval, 1 + modes[i], modes, error);
        }
    }
    return ok;
}

bool wt_check_detectable(const wt_linear_model *model, double interval, wt_error *error) {
    if (!isfinite(wt_dense_largest(model->order, model->order, model->dynamics)) ||
        !isfinite(wt_dense_largest(model->outputs, model->order, model->sensitivity))) {
        return wt_refuse(error, "the internal model holds a number that is not finite");
    }
    double complex *modes = NULL;
    bool ok = WT_NEW(modes, model->order, error) && check_continuous(model, modes, error) &&
              (interval <= 0 || check_sampled(model, interval, modes, error));
    free(modes);
    return ok;
}
