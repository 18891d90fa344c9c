/* Sigma S - A Sigma = 0 and R G Sigma = -Q, as one least-squares problem in the entries of Sigma.
 */
#include "base/memory.h"
#include "control/dense.h"
#include "control/setup.h"

#include <math.h>

enum {
    MAX_UNKNOWNS = 1024
};

typedef struct equations {
    int rows, unknowns;
    double *matrix, *right_side, *inverse;
    double *rg; /* R G */
} equations;

/* Row (i, j) is entry (i, j) of the first equation, and then of the second. */
static void write_equations(const wt_regulator_setup *setup, int states, const double *a,
                            equations *e) {
    int p = setup->parameters;
    for (int row = 0; row < e->rows; row++) {
        int i = row / p, j = row % p;
        double *entries = e->matrix + wt_dense_at(row, 0, e->unknowns);
        for (int k = 0; k < states; k++) {
            entries[wt_dense_at(k, j, p)] = i < states ? -a[wt_dense_at(i, k, states)]
                                                       : e->rg[wt_dense_at(i - states, k, states)];
        }
        for (int k = 0; i < states && k < p; k++) {
            entries[wt_dense_at(i, k, p)] += setup->exosystem_matrix[wt_dense_at(k, j, p)];
        }
        e->right_side[row] = i < states ? 0 : -setup->quadratic_q[row - e->unknowns];
    }
}

static bool solve(equations *e, double *sigma, double *miss, wt_error *error) {
    double cutoff = 1e-13 * wt_dense_largest(e->rows, e->unknowns, e->matrix);
    if (!isfinite(cutoff)) {
        return wt_refuse(error, "A or G holds a number that is not finite");
    }
    if (!wt_dense_pseudo_inverse(e->rows, e->unknowns, e->matrix, cutoff, e->inverse, NULL,
                                 error)) {
        return false;
    }
    wt_dense_multiply(e->unknowns, e->rows, 1, e->inverse, e->right_side, sigma);
    double *left_side = e->inverse;
    wt_dense_multiply(e->rows, e->unknowns, 1, e->matrix, sigma, left_side);
    wt_dense_add(e->rows, 1, -1, e->right_side, left_side);
    *miss = wt_dense_norm(e->rows, left_side);
    return true;
}

bool wt_regulator_equations(const wt_regulator_setup *setup, int states, const double *a,
                            const double *g, double *sigma, double *miss, wt_error *error) {
    if (!wt_check_setup_numbers(setup, error)) {
        return false;
    }
    if (!setup->quadratic_r || !setup->quadratic_q || !setup->exosystem_matrix ||
        setup->constraints > 0) {
        return wt_refuse(error, "the linear regulator equations need \"quadratic_r\", "
                                "\"quadratic_q\" and \"exosystem_matrix\", and no constraints");
    }
    int n = setup->variables, p = setup->parameters;
    if (states < 1 || states > MAX_UNKNOWNS / p) {
        return wt_refuse(error, "Sigma is %d by %d; it must have from 1 to %d entries", states, p,
                         MAX_UNKNOWNS);
    }
    equations e = {.rows = (states + n) * p, .unknowns = states * p};
    size_t entries = wt_dense_at(e.rows, 0, e.unknowns);
    bool ok = WT_NEW(e.matrix, entries, error) && WT_NEW(e.inverse, entries, error) &&
              WT_NEW(e.right_side, e.rows, error) && WT_NEW(e.rg, wt_dense_at(n, 0, states), error);
    if (ok) {
        wt_dense_multiply(n, n, states, setup->quadratic_r, g, e.rg);
        write_equations(setup, states, a, &e);
        ok = solve(&e, sigma, miss, error);
    }
    free(e.matrix);
    free(e.inverse);
    free(e.right_side);
    free(e.rg);
    return ok;
}
