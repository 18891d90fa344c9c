/* The cost x' R x / 2 + x' theta with four variables. As in the paper, R has random eigenvalues in
 * (0, 1), and S is a random matrix less its transpose. The draw is the same on every machine. */
#include "study/experiments/experiment.h"

#include "control/dense.h"
#include "control/gain.h"
#include "control/setup.h"

#include <math.h>
#include <stdlib.h>

enum {
    N = 4,
    GRADIENT_COLUMN = 2 * N + 1,
    ERROR_COLUMN,
    GUIDE_COLUMN
};

static const wt_sheet_layout layout = {
    .name = "quadratic",
    .title = "Gradient feedback on a quadratic cost",
    .x = {"Time", false},
    .panels = {{"Parameter (line), estimate (dashes)", false}, {"Norm", true}},
    .columns = {{.name = "time"},
                {"theta_1", "θ1", 0, 1, false},
                {"theta_2", "θ2", 0, 2, false},
                {"theta_3", "θ3", 0, 3, false},
                {"theta_4", "θ4", 0, 4, false},
                {"estimate_1", NULL, 0, 1, true},
                {"estimate_2", NULL, 0, 2, true},
                {"estimate_3", NULL, 0, 3, true},
                {"estimate_4", NULL, 0, 4, true},
                {"gradient_norm", "gradient", 1, 1, false},
                {"error", "distance from the minimiser", 1, 2, false},
                {"slowest_pole", "the slowest pole's rate", 1, 3, true}}};

typedef struct problem {
    double r[N * N], r_inverse[N * N], s[N * N], start[N];
} problem;

static bool draw_problem(problem *p, wt_error *error) {
    unsigned short seed[3] = {1, 2, 3};
    double random[N * N], basis[N * N], transposed[N * N];
    for (int i = 0; i < N * N; i++) {
        random[i] = erand48(seed) - 0.5;
        p->s[i] = erand48(seed);
    }
    wt_dense_transpose(N, N, p->s, transposed);
    wt_dense_add(N, N, -1, transposed, p->s);
    if (!wt_dense_complete_basis(N, N, random, basis, error)) {
        return false;
    }
    for (int k = 0; k < N; k++) {
        const double *axis = basis + wt_dense_at(k, 0, N);
        double eigenvalue = erand48(seed), projection[N * N];
        wt_dense_multiply(N, 1, N, axis, axis, projection);
        wt_dense_add(N, N, eigenvalue, projection, p->r);
        wt_dense_add(N, N, 1 / eigenvalue, projection, p->r_inverse);
        p->start[k] = erand48(seed);
    }
    return true;
}

static bool true_theta(void *context, double time, double *theta) {
    const problem *p = context;
    double transition[N * N] = {0};
    bool ok = wt_dense_exponential(N, p->s, time, transition, NULL);
    wt_dense_multiply(N, N, 1, transition, p->start, theta);
    return ok;
}

static void record(void *context, const wt_regulator *regulator, double time, double *cells) {
    const problem *p = context;
    const double *x = wt_regulator_point(regulator);
    double *theta = cells, gradient[N], miss[N];
    true_theta(context, time, theta);
    wt_dense_copy(N, 1, wt_regulator_estimate(regulator), cells + N);
    wt_dense_multiply(N, N, 1, p->r, x, gradient);
    wt_dense_add(N, 1, 1, theta, gradient);
    wt_dense_multiply(N, N, 1, p->r_inverse, theta, miss);
    wt_dense_add(N, 1, 1, x, miss);
    cells[GRADIENT_COLUMN - 1] = wt_dense_norm(N, gradient);
    cells[ERROR_COLUMN - 1] = wt_dense_norm(N, miss);
}

bool wt_experiment_quadratic(wt_experiment *experiment, wt_error *error) {
    problem p = {0};
    double identity[N * N], poles[N];
    wt_dense_identity(N, identity);
    wt_spread_poles(-1, -2, N, poles);
    wt_regulator_setup setup = wt_default_setup(N, N);
    setup.context = &p;
    setup.quadratic_r = p.r;
    setup.quadratic_q = identity;
    setup.exosystem_matrix = p.s;
    setup.measure_theta = true_theta;
    setup.poles = poles;
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &layout, 800, 40, error);
    if (!sheet || !draw_problem(&p, error) || !wt_sheet_record(sheet, 1, &setup, record, error)) {
        return false;
    }
    wt_sheet_add_guide(sheet, GUIDE_COLUMN, ERROR_COLUMN, -poles[0], 1e-9);
    wt_experiment_measure(experiment, "decay_rate", "rate of decay, from 1e-6 to 1e-10",
                          wt_sheet_decay_rate(sheet, ERROR_COLUMN, 1e-6, 1e-10), -poles[0]);
    wt_experiment_measure(experiment, "final_error", "largest error from time 30",
                          wt_sheet_peak(sheet, ERROR_COLUMN, 30), NAN);
    return true;
}
