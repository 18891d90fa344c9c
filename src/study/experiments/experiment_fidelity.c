/* What a wrong model costs. The cost is |x|^2 / 2 + x' theta, the gain is I, and the model leaks:
 * it is S + Delta with Delta = -leak diag(1, 2). The signal is a constant or a ramp. */
#include "study/experiments/experiment.h"

#include "control/dense.h"
#include "control/setup.h"

#include <math.h>

enum {
    LEAKS = 3,
    FORMULA_COLUMN = 1 + LEAKS
};

static const double leaks[LEAKS] = {0.1, 0.01, 0};
static const double identity[] = {1, 0, 0, 1}, start[] = {1, 2};

static const wt_sheet_layout constant_layout = {
    .name = "fidelity-constant",
    .title = "A wrong model of a constant leaves a constant gradient",
    .x = {"Time", false},
    .panels = {{"Norm of the gradient", true}},
    .columns = {{.name = "time"},
                {"leak_0_1", "model wrong by 0.1", 0, 1, false},
                {"leak_0_01", "by 0.01", 0, 2, false},
                {"exact_model", "exact model", 0, 3, false},
                {"final_value_0_1", "final-value formula", 0, 1, true},
                {"final_value_0_01", NULL, 0, 2, true}}};

static const wt_sheet_layout ramp_layout = {
    .name = "fidelity-ramp",
    .title = "A wrong model of a ramp leaves a gradient that grows without bound",
    .x = {"Time", false},
    .panels = {{"Norm of the gradient", false}},
    .columns = {{.name = "time"},
                {"leak_0_1", "model wrong by 0.1", 0, 1, false},
                {"leak_0_01", "by 0.01", 0, 2, false},
                {"exact_model", "exact model", 0, 3, false}}};

/* The context is the upper right entry of S: 0 for a constant, 1 for a ramp. */
static bool true_theta(void *context, double time, double *theta) {
    theta[0] = start[0] + *(const double *)context * start[1] * time;
    theta[1] = start[1];
    return true;
}

static void record(void *context, const wt_regulator *regulator, double time, double *cells) {
    double gradient[2];
    true_theta(context, time, gradient);
    wt_dense_add(2, 1, 1, wt_regulator_point(regulator), gradient);
    cells[0] = wt_dense_norm(2, gradient);
}

static bool run_leaks(wt_sheet *sheet, double coupling, wt_error *error) {
    for (int i = 0; i < LEAKS; i++) {
        const double model[] = {-leaks[i], coupling, 0, -2 * leaks[i]};
        wt_regulator_setup setup = wt_default_setup(2, 2);
        setup.context = &coupling;
        setup.quadratic_r = setup.quadratic_q = setup.gain = identity;
        setup.exosystem_matrix = model;
        setup.measure_theta = true_theta;
        if (!wt_sheet_record(sheet, 1 + i, &setup, record, error)) {
            return false;
        }
    }
    return true;
}

/* The paper's -R G (A + B R G)^-1 Delta theta(0), where here R G = -I, B = I and A = Delta. */
static bool final_value(double leak, double *norm, wt_error *error) {
    double matrix[] = {-leak, 0, 0, -2 * leak}, gradient[2];
    wt_dense_multiply(2, 2, 1, matrix, start, gradient);
    wt_dense_shift(2, -1, matrix);
    bool ok = wt_dense_solve(2, 1, matrix, gradient, error);
    *norm = wt_dense_norm(2, gradient);
    return ok;
}

static bool run_constant(wt_experiment *experiment, wt_error *error) {
    static const char *const names[LEAKS][2] = {
        {"constant_leak_0_1", "constant, model wrong by 0.1: steady gradient"},
        {"constant_leak_0_01", "constant, model wrong by 0.01: steady gradient"},
        {"constant_exact", "constant, exact model: steady gradient"}};
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &constant_layout, 300, 30, error);
    if (!sheet || !run_leaks(sheet, 0, error)) {
        return false;
    }
    for (int i = 0; i < LEAKS; i++) {
        double formula = 0;
        if (!final_value(leaks[i], &formula, error)) {
            return false;
        }
        for (int row = 0; leaks[i] > 0 && row < sheet->rows; row++) {
            wt_sheet_row(sheet, row)[FORMULA_COLUMN + i] = formula;
        }
        wt_experiment_measure(experiment, names[i][0], names[i][1],
                              wt_sheet_row(sheet, sheet->rows - 1)[1 + i], formula);
    }
    return true;
}

/* The first state's final value is leak / (1 + leak) of a parameter that grows at start[1]. */
static bool run_ramp(wt_experiment *experiment, wt_error *error) {
    static const char *const names[LEAKS][2] = {
        {"ramp_leak_0_1", "ramp, model wrong by 0.1: growth per unit time"},
        {"ramp_leak_0_01", "ramp, model wrong by 0.01: growth per unit time"},
        {"ramp_exact", "ramp, exact model: growth per unit time"}};
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &ramp_layout, 800, 200, error);
    if (!sheet || !run_leaks(sheet, 1, error)) {
        return false;
    }
    const double *middle = wt_sheet_row(sheet, sheet->rows / 2);
    const double *last = wt_sheet_row(sheet, sheet->rows - 1);
    for (int i = 0; i < LEAKS; i++) {
        wt_experiment_measure(experiment, names[i][0], names[i][1],
                              (last[1 + i] - middle[1 + i]) / (last[0] - middle[0]),
                              start[1] * leaks[i] / (1 + leaks[i]));
    }
    return true;
}

bool wt_experiment_fidelity(wt_experiment *experiment, wt_error *error) {
    return run_constant(experiment, error) && run_ramp(experiment, error);
}
