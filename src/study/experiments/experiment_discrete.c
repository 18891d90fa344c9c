/* Gradient feedback on the nonlinear cost in discrete time, as the interval is halved. */
#include "study/experiments/experiment_logistic.h"

#include "control/dense.h"
#include "control/emulation.h"

#include <math.h>

enum {
    SCHEMES = 4,
    HALVINGS = 6,
    CHECKS = 270,       /* one in each longest interval */
    SETTLED_CHECK = 200 /* by which the start has died away */
};

static const double longest_interval = 0.1;

static const wt_sheet_layout layout = {
    .name = "discrete",
    .title = "Gradient feedback in discrete time",
    .x = {"Interval between steps", true},
    .panels = {{"Distance from the continuous law", true}, {"Steady tracking error", true}},
    .columns = {{.name = "interval"},
                {"forward_euler", "forward Euler", 0, 1, false},
                {"backward_euler", "backward Euler", 0, 2, true},
                {"tustin", "Tustin", 0, 3, false},
                {"zero_order_hold", "zero-order hold", 0, 4, false},
                {"forward_euler_steady", "forward Euler", 1, 1, false},
                {"backward_euler_steady", "backward Euler", 1, 2, true},
                {"tustin_steady", "Tustin", 1, 3, false},
                {"zero_order_hold_steady", "zero-order hold", 1, 4, false}}};

static const struct {
    wt_discretisation discretisation;
    int order;
    const char *key, *label;
} schemes[SCHEMES] = {
    {WT_FORWARD_EULER, 1, "order_forward_euler", "order of forward Euler"},
    {WT_BACKWARD_EULER, 1, "order_backward_euler", "order of backward Euler"},
    {WT_TUSTIN, 2, "order_tustin", "order of Tustin's rule"},
    {WT_ZERO_ORDER_HOLD, 1, "order_zero_order_hold", "order of the zero-order hold"}};

typedef struct trajectory {
    double x[CHECKS + 1];
    double steady_error;
} trajectory;

static bool follow(wt_emulation emulation, trajectory *path, wt_error *error) {
    wt_swing swing = {.amplitude = 1};
    const double poles[] = {-2, -4};
    wt_regulator_setup setup = wt_logistic_setup(&swing, poles);
    setup.discretisation = emulation.discretisation;
    setup.interval = emulation.interval;
    wt_regulator *regulator = wt_regulator_create(&setup, error);
    bool ok = regulator != NULL;
    for (int i = 0; ok && i <= CHECKS; i++) {
        double time = i * longest_interval, miss = 0;
        ok = wt_regulator_step(regulator, time, error);
        path->x[i] = wt_regulator_point(regulator)[0];
        wt_record_logistic_error(&swing, regulator, time, &miss);
        path->steady_error = i < SETTLED_CHECK ? 0 : fmax(path->steady_error, miss);
    }
    wt_regulator_free(regulator);
    return ok;
}

static bool fill_row(double *row, const trajectory *continuous, wt_error *error) {
    for (int k = 0; k < SCHEMES; k++) {
        trajectory path = {0};
        if (!follow((wt_emulation){schemes[k].discretisation, row[0]}, &path, error)) {
            return false;
        }
        wt_dense_add(CHECKS + 1, 1, -1, continuous->x, path.x);
        row[1 + k] = wt_dense_largest(CHECKS + 1, 1, path.x);
        row[1 + SCHEMES + k] = path.steady_error;
    }
    return true;
}

bool wt_experiment_discrete(wt_experiment *experiment, wt_error *error) {
    trajectory continuous = {0};
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &layout, HALVINGS, 0, error);
    if (!sheet || !follow((wt_emulation){WT_CONTINUOUS, 0}, &continuous, error)) {
        return false;
    }
    for (int i = 0; i <= HALVINGS; i++) {
        double *row = wt_sheet_row(sheet, i);
        row[0] = ldexp(longest_interval, i - HALVINGS);
        if (!fill_row(row, &continuous, error)) {
            return false;
        }
    }
    const double *shortest = wt_sheet_row(sheet, 0), *doubled = wt_sheet_row(sheet, 1);
    for (int k = 0; k < SCHEMES; k++) {
        wt_experiment_measure(experiment, schemes[k].key, schemes[k].label,
                              log2(doubled[1 + k] / shortest[1 + k]), schemes[k].order);
    }
    const double *steady = wt_sheet_row(sheet, HALVINGS) + 1 + SCHEMES;
    wt_experiment_measure(experiment, "steady_forward_euler",
                          "steady error at interval 0.1: forward Euler", steady[0], NAN);
    wt_experiment_measure(experiment, "steady_tustin", "steady error at interval 0.1: Tustin",
                          steady[2], NAN);
    wt_experiment_measure(experiment, "steady_zero_order_hold",
                          "steady error at interval 0.1: zero-order hold", steady[3], NAN);
    return true;
}
