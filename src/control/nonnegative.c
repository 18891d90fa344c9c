#include "control/nonnegative.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

typedef struct active_set {
    int order;
    const double *a, *b;
    bool *held; /* at 0 */
    double *system, *target;
} active_set;

/* The minimum with the held unknowns at 0. */
static bool find_target(active_set *set, wt_error *error) {
    int n = set->order;
    for (int i = 0; i < n; i++) {
        set->target[i] = set->held[i] ? 0 : set->b[i];
        for (int j = 0; j < n; j++) {
            bool coupled = i == j || !(set->held[i] || set->held[j]);
            set->system[wt_dense_at(i, j, n)] = coupled ? set->a[wt_dense_at(i, j, n)] : 0;
        }
    }
    return wt_dense_solve(n, 1, set->system, set->target, error);
}

/* Moves towards the target, and holds the first unknown to reach 0. Returns whether one did. */
static bool advance(active_set *set, double *x) {
    double share = 1;
    int first = -1;
    for (int i = 0; i < set->order; i++) {
        if (set->target[i] < 0 && x[i] / (x[i] - set->target[i]) <= share) {
            share = x[i] / (x[i] - set->target[i]);
            first = i;
        }
    }
    for (int i = 0; i < set->order; i++) {
        x[i] = i == first ? 0 : fmax(x[i] + share * (set->target[i] - x[i]), 0);
        set->held[i] |= i == first;
    }
    return first >= 0;
}

/* Frees the held unknown that would gain most by rising. Returns whether one would. */
static bool release(active_set *set, const double *x) {
    int n = set->order, best = -1;
    double most = 0;
    for (int i = 0; i < n; i++) {
        double pull = set->b[i] - 1e-12 * fabs(set->b[i]);
        for (int j = 0; set->held[i] && j < n; j++) {
            pull -= set->a[wt_dense_at(i, j, n)] * x[j];
        }
        pull /= sqrt(set->a[wt_dense_at(i, i, n)]);
        if (set->held[i] && pull > most) {
            most = pull;
            best = i;
        }
    }
    if (best >= 0) {
        set->held[best] = false;
    }
    return best >= 0;
}

bool wt_solve_nonnegative(int order, const double *a, const double *b, double *x, wt_error *error) {
    active_set set = {.order = order, .a = a, .b = b};
    bool ok = WT_NEW(set.held, order, error) && WT_NEW(set.target, order, error) &&
              WT_NEW(set.system, wt_dense_at(order, 0, order), error) && find_target(&set, error);
    bool going = false;
    for (int i = 0; ok && i < order; i++) {
        set.held[i] = set.target[i] < 0;
        x[i] = fmax(set.target[i], 0);
        going |= set.held[i];
    }
    /* Only rounding could make it go round in circles, and then `x` is as good as it gets. */
    for (int round = 0; ok && going && round < 10 * order; round++) {
        ok = find_target(&set, error);
        going = ok && (advance(&set, x) || release(&set, x));
    }
    free(set.held);
    free(set.system);
    free(set.target);
    return ok;
}
