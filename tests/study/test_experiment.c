#include "study/experiments/experiment.h"
#include "support/test.h"

#include <math.h>
#include <string.h>

static wt_experiment run(bool (*function)(wt_experiment *, wt_error *)) {
    wt_experiment experiment = {0};
    wt_error error = {0};
    bool ok = function(&experiment, &error);
    for (int i = 0; i < experiment.sheet_count; i++) {
        test_own(experiment.sheets[i].cells);
    }
    CHECK_TEXT(error.message, "");
    REQUIRE(ok);
    return experiment;
}

static double measured(const wt_experiment *experiment, const char *key) {
    for (int i = 0; i < experiment->measurement_count; i++) {
        if (strcmp(experiment->measurements[i].key, key) == 0) {
            return experiment->measurements[i].value;
        }
    }
    return NAN;
}

TEST(the_quadratic_error_decays_at_the_slowest_pole) {
    wt_experiment e = run(wt_experiment_quadratic);
    CHECK_NEAR(measured(&e, "decay_rate"), 1.2, 0.03);
    CHECK_NEAR(measured(&e, "final_error"), 0, 1e-10);
}

TEST(the_nonlinear_cost_is_tracked_at_the_rate_of_the_poles) {
    wt_experiment e = run(wt_experiment_nonlinear);
    CHECK_NEAR(measured(&e, "rate_eta_1"), 1, 0.1);
    CHECK_NEAR(measured(&e, "rate_eta_5"), 5, 0.5);
    CHECK_NEAR(measured(&e, "rate_eta_20"), 20, 2);
    CHECK_NEAR(measured(&e, "pendulum_error"), 0, 1e-11);
    CHECK(measured(&e, "pendulum_linear_model_error") > 1e-3);

    double root = sqrt(7.5 * 1.5 / 2 - 1); /* of the gradient at x = 0, theta = 1 */
    CHECK(measured(&e, "gradient_flow_error") > 0.01);
    CHECK_NEAR(measured(&e, "prediction_correction_rate"), 1, 0.1);
    CHECK_NEAR(measured(&e, "finite_time_bound"), 2 * root, 1e-12);
    CHECK_NEAR(measured(&e, "fixed_time_bound"), 2 * atan(root), 1e-12);
    CHECK_NEAR(measured(&e, "finite_time_gradient"), 0, 1e-8);
    CHECK_NEAR(measured(&e, "fixed_time_gradient"), 0, 1e-8);
}

TEST(the_linearised_map_errs_by_the_square_of_the_signal) {
    wt_experiment e = run(wt_experiment_linearized);
    CHECK_NEAR(measured(&e, "error_size_1") / measured(&e, "error_size_0_1"), 100, 25);
    CHECK_NEAR(measured(&e, "error_size_0_1") / measured(&e, "error_size_0_01"), 100, 3);
    CHECK_NEAR(e.measurements[2].value / e.measurements[2].theory, 1, 0.01);
}

/* Each state settles where z' = -leak z + (theta - z) is zero, so y = theta leak / (1 + leak). */
TEST(a_wrong_model_leaves_the_final_value_or_grows_without_bound) {
    wt_experiment e = run(wt_experiment_fidelity);
    CHECK_NEAR(measured(&e, "constant_leak_0_1"), hypot(0.1 / 1.1, 2 * 0.2 / 1.2), 1e-11);
    CHECK_NEAR(measured(&e, "constant_leak_0_01"), hypot(0.01 / 1.01, 2 * 0.02 / 1.02), 1e-11);
    for (int i = 0; i < 3; i++) {
        CHECK_NEAR(e.measurements[i].value, e.measurements[i].theory, 1e-11);
    }
    CHECK_NEAR(measured(&e, "ramp_leak_0_1"), 2 * 0.1 / 1.1, 1e-4);
    CHECK_NEAR(measured(&e, "ramp_leak_0_01"), 2 * 0.01 / 1.01, 1e-4);
    CHECK_NEAR(wt_sheet_peak(&e.sheets[1], 3, 50), 0, 1e-10);
}

TEST(each_discretisation_shows_its_order) {
    wt_experiment e = run(wt_experiment_discrete);
    CHECK_NEAR(measured(&e, "order_forward_euler"), 1, 0.05);
    CHECK_NEAR(measured(&e, "order_backward_euler"), 1, 0.05);
    CHECK_NEAR(measured(&e, "order_tustin"), 2, 0.05);
    CHECK_NEAR(measured(&e, "order_zero_order_hold"), 1, 0.05);
    CHECK_NEAR(measured(&e, "steady_zero_order_hold"), 0, 1e-12);
}
