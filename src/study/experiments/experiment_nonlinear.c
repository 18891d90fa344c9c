/* The nonlinear cost under three sets of poles, under the rival laws, and with a pendulum for its
 * exosystem. */
#include "study/experiments/experiment_logistic.h"

#include <math.h>

enum {
    SPEEDS = 3,
    FIRST_GUIDE = 1 + SPEEDS,
    FIRST_RIVAL = FIRST_GUIDE + SPEEDS
};

static const wt_sheet_layout layout = {
    .name = "nonlinear",
    .title = "Gradient feedback and its rivals on a nonlinear cost",
    .x = {"Time", false},
    .panels = {{"Error of gradient feedback", true}, {"Error of the rivals", true}},
    .columns = {{.name = "time"},
                {"eta_1", "poles -1, -2", 0, 1, false},
                {"eta_5", "poles -5, -10", 0, 2, false},
                {"eta_20", "poles -20, -40", 0, 3, false},
                {"rate_1", "exp(-t)", 0, 1, true},
                {"rate_5", "exp(-5t)", 0, 2, true},
                {"rate_20", "exp(-20t)", 0, 3, true},
                {"gradient_flow", "gradient flow", 1, 4, false},
                {"prediction_correction", "prediction-correction", 1, 5, false},
                {"finite_time", "finite time", 1, 6, false},
                {"fixed_time", "fixed time", 1, 7, false}}};

static const wt_sheet_layout pendulum_layout = {
    .name = "nonlinear-pendulum",
    .title = "A nonlinear exosystem: a pendulum that swings through 2 radians each way",
    .x = {"Time", false},
    .panels = {{"Parameter (rad)", false}, {"Distance from the minimiser", true}},
    .columns = {{.name = "time"},
                {"theta", NULL, 0, 1, false},
                {"pendulum_model", "the pendulum as the model", 1, 1, false},
                {"linear_model", "its linearisation as the model", 1, 2, false}}};

static bool run_gradient_feedback(wt_experiment *experiment, wt_sheet *sheet, wt_swing *swing,
                                  wt_error *error) {
    static const wt_measurement rates[SPEEDS] = {
        {"rate_eta_1", "rate of decay with poles -1, -2", 0, 1},
        {"rate_eta_5", "rate of decay with poles -5, -10", 0, 5},
        {"rate_eta_20", "rate of decay with poles -20, -40", 0, 20}};
    for (int i = 0; i < SPEEDS; i++) {
        double eta = rates[i].theory, poles[] = {-eta, -2 * eta};
        wt_regulator_setup setup = wt_logistic_setup(swing, poles);
        if (!wt_sheet_record(sheet, 1 + i, &setup, wt_record_logistic_error, error)) {
            return false;
        }
        wt_sheet_add_guide(sheet, FIRST_GUIDE + i, 1 + i, eta, 1e-4);
        wt_experiment_measure(experiment, rates[i].key, rates[i].label,
                              wt_sheet_decay_rate(sheet, 1 + i, 1e-2, 1e-10), eta);
    }
    return true;
}

/* Takes the settling bound, and the gradient that is left at that time. */
static bool reach_bound(const wt_regulator_setup *setup, double *bound, double *gradient,
                        wt_error *error) {
    wt_regulator *regulator = wt_regulator_create(setup, error);
    if (!regulator) {
        return false;
    }
    *bound = wt_regulator_settling_time(regulator);
    bool ok = wt_regulator_step(regulator, *bound, error);
    *gradient = fabs(wt_logistic_gradient(wt_regulator_point(regulator)[0],
                                          wt_swing_at(setup->context, *bound)));
    wt_regulator_free(regulator);
    return ok;
}

static bool run_rivals(wt_experiment *experiment, wt_sheet *sheet, wt_swing *swing,
                       wt_error *error) {
    static const wt_law laws[] = {WT_LAW_GRADIENT_FLOW, WT_LAW_PREDICTION_CORRECTION,
                                  WT_LAW_FINITE_TIME, WT_LAW_FIXED_TIME};
    double bounds[2] = {0}, gradients[2] = {0};
    wt_regulator_setup setup = wt_logistic_setup(swing, NULL);
    for (int i = 0; i < 4; i++) {
        setup.law = laws[i];
        if (!wt_sheet_record(sheet, FIRST_RIVAL + i, &setup, wt_record_logistic_error, error) ||
            (i >= 2 && !reach_bound(&setup, &bounds[i - 2], &gradients[i - 2], error))) {
            return false;
        }
    }
    wt_experiment_measure(experiment, "gradient_flow_error", "steady error of gradient flow",
                          wt_sheet_peak(sheet, FIRST_RIVAL, 8), NAN);
    wt_experiment_measure(experiment, "prediction_correction_rate",
                          "rate of decay of prediction-correction",
                          wt_sheet_decay_rate(sheet, FIRST_RIVAL + 1, 1e-1, 1e-10), setup.rate);
    wt_experiment_measure(experiment, "finite_time_bound", "finite-time law: settling bound",
                          bounds[0], NAN);
    wt_experiment_measure(experiment, "finite_time_gradient", "finite-time law: gradient then",
                          gradients[0], NAN);
    wt_experiment_measure(experiment, "fixed_time_bound", "fixed-time law: settling bound",
                          bounds[1], NAN);
    wt_experiment_measure(experiment, "fixed_time_gradient", "fixed-time law: gradient then",
                          gradients[1], NAN);
    return true;
}

static bool pendulum(void *context, const double *theta, double *rate) {
    (void)context;
    rate[0] = theta[1];
    rate[1] = -sin(theta[0]);
    return true;
}

static bool run_pendulum(wt_experiment *experiment, wt_error *error) {
    wt_swing swing = {.amplitude = 2, .pendulum = true};
    const double poles[] = {-5, -10};
    wt_regulator_setup linear = wt_logistic_setup(&swing, poles), exact = linear;
    exact.exosystem_matrix = NULL;
    exact.exosystem = pendulum;
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &pendulum_layout, 1000, 20, error);
    if (!sheet || !wt_sheet_record(sheet, 2, &exact, wt_record_logistic_error, error) ||
        !wt_sheet_record(sheet, 3, &linear, wt_record_logistic_error, error)) {
        return false;
    }
    for (int i = 0; i < sheet->rows; i++) {
        double *row = wt_sheet_row(sheet, i);
        row[1] = wt_swing_at(&swing, row[0]);
    }
    wt_experiment_measure(experiment, "pendulum_error", "pendulum: steady error",
                          wt_sheet_peak(sheet, 2, 10), NAN);
    wt_experiment_measure(experiment, "pendulum_linear_model_error",
                          "pendulum: steady error with a linear model", wt_sheet_peak(sheet, 3, 10),
                          NAN);
    return true;
}

bool wt_experiment_nonlinear(wt_experiment *experiment, wt_error *error) {
    wt_swing swing = {.amplitude = 1};
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &layout, 1500, 15, error);
    return sheet && run_gradient_feedback(experiment, sheet, &swing, error) &&
           run_rivals(experiment, sheet, &swing, error) && run_pendulum(experiment, error);
}
