#include "study/counts/layer_overlap.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

static const double most_inflation = 20 * 20; /* of a variance */
static const double least_correlation = 0.3;  /* of two errors, for the layers to be in one group */

static void merge_groups(int layer_count, int *group, int a, int b) {
    int kept = a < b ? a : b;
    int dropped = a + b - kept;
    for (int k = 0; k < layer_count; k++) {
        group[k] = group[k] == dropped ? kept : group[k];
    }
}

/* `errors` is the inverse of the layers' correlation matrix: the covariance of their errors, each
 * in units of what it would be alone. */
static void group_by_errors(int layers, const double *errors, int *group) {
    for (int a = 0; a < layers; a++) {
        for (int b = 0; b < a; b++) {
            double first = errors[wt_dense_at(a, a, layers)];
            double second = errors[wt_dense_at(b, b, layers)];
            if (fmax(first, second) > most_inflation && fmin(first, second) > most_inflation / 10 &&
                fabs(errors[wt_dense_at(a, b, layers)]) >
                    least_correlation * sqrt(first * second)) {
                merge_groups(layers, group, group[a], group[b]);
            }
        }
    }
}

bool wt_group_layers(int layer_count, const double *information, int *group, wt_error *error) {
    int layers = layer_count;
    double *correlation = wt_dense_alloc(2 * layers, layers, error);
    if (correlation == NULL) {
        return false;
    }
    for (int a = 0; a < layers; a++) {
        double own = information[wt_dense_at(a, a, layers)];
        group[a] = own > 0 ? a : WT_LAYER_UNSEEN;
        for (int b = 0; b < layers; b++) {
            double scale = sqrt(own) * sqrt(information[wt_dense_at(b, b, layers)]);
            correlation[wt_dense_at(a, b, layers)] =
                a == b      ? 1 + 1e-8
                : scale > 0 ? information[wt_dense_at(a, b, layers)] / scale
                            : 0;
        }
    }
    double *errors = correlation + wt_dense_at(layers, 0, layers);
    wt_dense_identity(layers, errors);
    bool ok = wt_dense_solve(layers, layers, correlation, errors, error);
    if (ok) {
        group_by_errors(layers, errors, group);
    }
    free(correlation);
    return ok;
}
