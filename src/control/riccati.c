#include "control/riccati.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

enum {
    MAX_DOUBLINGS = 64
};

static const double settled = 1e-13; /* a relative change in P that ends the doubling */

/* The equation P = E' P (I + G P)^-1 E + H. Each doubling squares the horizon, and H tends to P. */
typedef struct equation {
    int n;
    double *e, *g, *h;
    double *a, *b, *c, *d; /* scratch */
} equation;

static bool invert(int n, const double *matrix, double *inverse, wt_error *error) {
    wt_dense_identity(n, inverse);
    return wt_dense_solve(n, n, matrix, inverse, error);
}

static void product(int n, const double *a, const double *b, double *result) {
    wt_dense_multiply(n, n, n, a, b, result);
}

/* Turns the continuous equation E' P + P E - P G P + noise I = 0 into the form above, by a Cayley
 * transform about a point to the right of all eigenvalues of E. */
static bool transform_continuous(equation *q, double noise, wt_error *error) {
    int n = q->n;
    double centre = sqrt(noise) + wt_dense_norm(n * n, q->e);
    double *inverse = q->a, *inverse_g = q->b, *w = q->c, *w_inverse = q->d;
    wt_dense_shift(n, -centre, q->e);
    if (!invert(n, q->e, inverse, error)) {
        return false;
    }
    product(n, inverse, q->g, inverse_g);
    wt_dense_transpose(n, n, q->e, w);
    wt_dense_add(n, n, noise, inverse_g, w);
    if (!invert(n, w, w_inverse, error)) {
        return false;
    }
    wt_dense_scale(n, n, 2 * centre, w_inverse);
    wt_dense_transpose(n, n, w_inverse, q->e);
    wt_dense_shift(n, 1, q->e);
    product(n, inverse_g, w_inverse, q->g);
    product(n, w_inverse, inverse, q->h);
    wt_dense_scale(n, n, noise, q->h);
    return true;
}

/* Scales the model so that its modes outside exp(-margin * interval) count as unstable. */
static bool transform_sampled(equation *q, double noise, double interval, wt_error *error) {
    wt_dense_copy(q->n, q->n, q->e, q->a);
    wt_dense_scale(q->n, q->n, interval, q->g);
    wt_dense_shift(q->n, noise * interval, q->h);
    return wt_dense_exponential(q->n, q->a, interval, q->e, error);
}

/* With M = (I + G H)^-1: G += E M G E', H += E' H M E, E = E M E. Writes the change in H. */
static bool double_once(equation *q, double *change, wt_error *error) {
    int n = q->n;
    product(n, q->g, q->h, q->b);
    wt_dense_shift(n, 1, q->b);
    double *m = q->a, *e_transposed = q->d;
    if (!invert(n, q->b, m, error)) {
        return false;
    }
    wt_dense_transpose(n, n, q->e, e_transposed);
    product(n, m, q->g, q->b);
    product(n, q->e, q->b, q->c);
    product(n, q->c, e_transposed, q->b);
    wt_dense_add(n, n, 1, q->b, q->g);

    double *m_e = q->b;
    product(n, m, q->e, m_e);
    product(n, q->h, m_e, q->a);
    product(n, e_transposed, q->a, q->c);
    wt_dense_add(n, n, 1, q->c, q->h);
    *change = wt_dense_largest(n, n, q->c);

    product(n, q->e, m_e, q->a);
    wt_dense_copy(n, n, q->a, q->e);
    return true;
}

static bool solve_by_doubling(equation *q, wt_error *error) {
    double change = 0;
    for (int i = 0; i < MAX_DOUBLINGS && double_once(q, &change, NULL); i++) {
        if (change <= settled * wt_dense_largest(q->n, q->n, q->h)) {
            return true;
        }
    }
    return wt_refuse(error, "no observer gain settles this fast; ask for a slower one");
}

/* L = P Q' for a continuous observer, and (I / interval + P Q' Q)^-1 P Q' for a sampled one. */
static bool find_gain(equation *q, const wt_linear_model *model, const wt_gain_design *design,
                      double *weighted, double *gain, wt_error *error) {
    int n = q->n, outputs = model->outputs;
    double size = wt_dense_largest(outputs, n, model->sensitivity);
    double noise = design->bandwidth > 0 ? design->bandwidth * design->bandwidth : 1;
    wt_dense_transpose(outputs, n, model->sensitivity, weighted);
    wt_dense_scale(n, outputs, size > 0 ? 1 / (size * size) : 0, weighted);
    wt_dense_multiply(n, outputs, n, weighted, model->sensitivity, q->g);
    wt_dense_transpose(n, n, model->dynamics, q->e);
    wt_dense_shift(n, design->margin, q->e);
    bool sampled = design->interval > 0;
    if (!(sampled ? transform_sampled(q, noise, design->interval, error)
                  : transform_continuous(q, noise, error)) ||
        !solve_by_doubling(q, error)) {
        return false;
    }
    wt_dense_multiply(n, n, outputs, q->h, weighted, gain);
    if (!sampled) {
        return true;
    }
    wt_dense_multiply(n, outputs, n, gain, model->sensitivity, q->a);
    wt_dense_shift(n, 1 / design->interval, q->a);
    return wt_dense_solve(n, outputs, q->a, gain, error);
}

bool wt_riccati_gain(const wt_linear_model *model, const wt_gain_design *design, double *gain,
                     wt_error *error) {
    int n = model->order;
    double *room = wt_dense_alloc(7 * n + model->outputs, n, error);
    if (!room) {
        return false;
    }
    size_t square = wt_dense_at(n, 0, n);
    equation q = {.n = n,
                  .e = room,
                  .g = room + square,
                  .h = room + 2 * square,
                  .a = room + 3 * square,
                  .b = room + 4 * square,
                  .c = room + 5 * square,
                  .d = room + 6 * square};
    bool ok = find_gain(&q, model, design, room + 7 * square, gain, error);
    free(room);
    return ok;
}
