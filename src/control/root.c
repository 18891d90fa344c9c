#include "control/root.h"

#include "base/memory.h"
#include "control/dense.h"

#include <float.h>
#include <math.h>

enum {
    MAX_ITERATIONS = 200,
    MAX_HALVINGS = 40
};

static const double difference_step = 0x1p-12;
static const double jacobian_noise = 1e-11; /* relative: smaller singular values count as zero */
static const double negligible = 1e-11;     /* relative: a smaller value counts as a zero */
static const double fast_contraction = 0.1;

struct wt_root_finder {
    int order;
    bool has_inverse;
    double jacobian_size;
    double *jacobian, *inverse;
    double *value, *step, *trial, *trial_value;
};

static bool evaluate(const wt_function *function, const double *x, double *value, wt_error *error) {
    return function->field(function->context, function->time, x, value, error);
}

/* `room` holds the point, then two values. */
static bool differentiate_by(const wt_function *function, int j, double *room, double *jacobian,
                             wt_error *error) {
    static const double weights[] = {8.0 / 12, -1.0 / 12};
    double *ahead = room + function->inputs, *behind = ahead + function->outputs;
    double centre = room[j];
    double step = ldexp(difference_step, ilogb(fmax(1, fabs(centre))));
    for (int reach = 1; reach <= 2; reach++) {
        room[j] = centre + reach * step;
        bool ok = evaluate(function, room, ahead, error);
        room[j] = centre - reach * step;
        if (!ok || !evaluate(function, room, behind, error)) {
            return false;
        }
        for (int i = 0; i < function->outputs; i++) {
            double *entry = &jacobian[wt_dense_at(i, j, function->inputs)];
            *entry = (reach > 1 ? *entry : 0) + weights[reach - 1] * (ahead[i] - behind[i]) / step;
        }
    }
    room[j] = centre;
    return true;
}

bool wt_differentiate(const wt_function *function, const double *at, double *jacobian,
                      wt_error *error) {
    double *room = wt_dense_alloc(function->inputs + 2 * function->outputs, 1, error);
    if (!room) {
        return false;
    }
    wt_dense_copy(function->inputs, 1, at, room);
    bool ok = true;
    for (int j = 0; ok && j < function->inputs; j++) {
        ok = differentiate_by(function, j, room, jacobian, error);
    }
    free(room);
    return ok;
}

bool wt_invert_jacobian(int order, const double *jacobian, double *inverse, int *rank,
                        wt_error *error) {
    double size = wt_dense_largest(order, order, jacobian);
    if (!isfinite(size)) {
        return wt_refuse(error, "a callback gave a number that is not finite");
    }
    return wt_dense_pseudo_inverse(order, order, jacobian, jacobian_noise * size, inverse, rank,
                                   error);
}

wt_root_finder *wt_root_finder_create(int order, wt_error *error) {
    wt_root_finder *finder = NULL;
    double *room = wt_dense_alloc(2 * order + 4, order, error);
    if (!room || !WT_NEW(finder, 1, error)) {
        free(room);
        return NULL;
    }
    finder->order = order;
    finder->jacobian = room;
    finder->inverse = room + wt_dense_at(order, 0, order);
    finder->value = room + wt_dense_at(2 * order, 0, order);
    finder->step = finder->value + order;
    finder->trial = finder->step + order;
    finder->trial_value = finder->trial + order;
    return finder;
}

void wt_root_finder_free(wt_root_finder *finder) {
    if (finder) {
        free(finder->jacobian);
        free(finder);
    }
}

static bool renew_inverse(wt_root_finder *finder, const wt_function *function, const double *x,
                          wt_error *error) {
    int order = finder->order;
    finder->has_inverse = wt_differentiate(function, x, finder->jacobian, error) &&
                          wt_invert_jacobian(order, finder->jacobian, finder->inverse, NULL, error);
    finder->jacobian_size = wt_dense_largest(order, order, finder->jacobian);
    return finder->has_inverse;
}

/* Halves Newton's step, at most `halvings` times, until it makes the value shorter. `contraction`
 * is the new length over the old: 1 if no step helped. */
static bool descend(wt_root_finder *finder, const wt_function *function, int halvings, double *x,
                    double *contraction, wt_error *error) {
    int order = finder->order;
    double before = wt_dense_norm(order, finder->value);
    wt_dense_multiply(order, order, 1, finder->inverse, finder->value, finder->step);
    *contraction = 1;
    for (int i = 0; i <= halvings; i++) {
        wt_dense_copy(order, 1, x, finder->trial);
        wt_dense_add(order, 1, -ldexp(1, -i), finder->step, finder->trial);
        if (!evaluate(function, finder->trial, finder->trial_value, error)) {
            return false;
        }
        double after = wt_dense_norm(order, finder->trial_value);
        if (after < before) {
            wt_dense_copy(order, 1, finder->trial, x);
            wt_dense_copy(order, 1, finder->trial_value, finder->value);
            *contraction = after / before;
            break;
        }
    }
    return true;
}

static bool is_below(const wt_root_finder *finder, const double *x, double share, double scale) {
    double reach = finder->jacobian_size * fmax(1, wt_dense_largest(finder->order, 1, x));
    return wt_dense_largest(finder->order, 1, finder->value) <= share * fmax(scale, reach);
}

bool wt_find_root(wt_root_finder *finder, const wt_function *function, double scale, double *x,
                  bool *found, wt_error *error) {
    if (!evaluate(function, x, finder->value, error)) {
        return false;
    }
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        bool fresh = !finder->has_inverse;
        double contraction = 1;
        if ((fresh && !renew_inverse(finder, function, x, error)) ||
            !descend(finder, function, fresh ? MAX_HALVINGS : 0, x, &contraction, error)) {
            return false;
        }
        if (contraction <= fast_contraction) {
            continue;
        }
        if (is_below(finder, x, 4 * DBL_EPSILON, 0) || (fresh && contraction == 1)) {
            break;
        }
        finder->has_inverse = false;
    }
    *found = is_below(finder, x, negligible, scale);
    return true;
}
