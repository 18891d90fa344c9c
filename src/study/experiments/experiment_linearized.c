/* The nonlinear cost with the tangent of the map in place of the map. The observer still finds
 * theta, so what is left is the tangent's own error: H''(0) theta^2 / 2 for a small signal. */
#include "study/experiments/experiment_logistic.h"

#include <math.h>

static const wt_sheet_layout layout = {.name = "linearized",
                                       .title = "Gradient feedback with a linearised map",
                                       .x = {"Time", false},
                                       .panels = {{"Distance from the minimiser", true}},
                                       .columns = {{.name = "time"},
                                                   {"size_1", "signal of size 1", 0, 1, false},
                                                   {"size_0_1", "size 0.1", 0, 2, false},
                                                   {"size_0_01", "size 0.01", 0, 3, false}}};

bool wt_experiment_linearized(wt_experiment *experiment, wt_error *error) {
    static const struct {
        double size;
        const char *key, *label;
    } signals[] = {{1, "error_size_1", "steady error for a signal of size 1"},
                   {0.1, "error_size_0_1", "steady error for size 0.1"},
                   {0.01, "error_size_0_01", "steady error for size 0.01"}};
    const double poles[] = {-5, -10};
    wt_sheet *sheet = wt_experiment_add_sheet(experiment, &layout, 1000, 20, error);
    for (int i = 0; sheet && i < 3; i++) {
        wt_swing swing = {.amplitude = signals[i].size};
        wt_regulator_setup setup = wt_logistic_setup(&swing, poles);
        setup.linearise_map = true;
        if (!wt_sheet_record(sheet, 1 + i, &setup, wt_record_logistic_error, error)) {
            return false;
        }
        wt_experiment_measure(experiment, signals[i].key, signals[i].label,
                              wt_sheet_peak(sheet, 1 + i, 10),
                              fabs(wt_logistic_curvature()) * pow(signals[i].size, 2) / 2);
    }
    return sheet != NULL;
}
