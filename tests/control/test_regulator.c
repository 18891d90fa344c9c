/* The tracking laws, through the public header alone. */
#include "support/files.h"
#include "wardrop.h"

#include <math.h>
#include <stdlib.h>

static const double rotation[] = {0, -1, 1, 0};

static bool circle(void *context, double time, double *theta) {
    (void)context;
    theta[0] = cos(time);
    theta[1] = sin(time);
    return true;
}

/* f = cosh x - theta[0] x, so the minimiser is asinh theta[0]. */
static bool cosh_gradient(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = sinh(x[0]) - theta[0];
    return true;
}

static bool cosh_map(void *context, const double *theta, double *x) {
    (void)context;
    x[0] = asinh(theta[0]);
    return true;
}

static wt_regulator_setup *circling_setup(int variables, wt_law law) {
    wt_regulator_setup *setup = test_own(wt_regulator_setup_create(variables, 2, NULL));
    setup->exosystem_matrix = rotation;
    setup->measure_theta = circle;
    setup->law = law;
    return setup;
}

static wt_regulator_setup *cosh_setup(wt_law law) {
    wt_regulator_setup *setup = circling_setup(1, law);
    setup->gradient = cosh_gradient;
    return setup;
}

static const double *point_at(const wt_regulator_setup *setup, double time) {
    wt_error error = {0};
    wt_regulator *regulator = wt_regulator_create(setup, &error);
    bool ok = regulator && wt_regulator_step(regulator, time, &error);
    CHECK_TEXT(error.message, "");
    int size = setup->variables + setup->constraints;
    double *point = test_own(calloc(size, sizeof(double)));
    for (int i = 0; ok && i < size; i++) {
        point[i] = wt_regulator_point(regulator)[i];
    }
    wt_regulator_free(regulator);
    return point;
}

static const char *refusal(const wt_regulator_setup *setup, double time) {
    wt_error error = {0};
    wt_regulator *regulator = wt_regulator_create(setup, &error);
    CHECK(!regulator || !wt_regulator_step(regulator, time, &error));
    wt_regulator_free(regulator);
    return test_format("%s", error.message);
}

TEST(parameter_feedback_uses_each_kind_of_map) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_PARAMETER_FEEDBACK);
    CHECK_NEAR(point_at(setup, 1)[0], asinh(cos(1)), 1e-15);
    setup->linearise_map = true;
    CHECK_NEAR(point_at(setup, 1)[0], cos(1), 1e-11);
    setup->rest_theta = (double[]){1, 0};
    CHECK_NEAR(point_at(setup, 1)[0], asinh(1) + (cos(1) - 1) / sqrt(2), 1e-11);
    setup->linearise_map = false;
    setup->map = cosh_map;
    setup->discretisation = WT_ZERO_ORDER_HOLD;
    setup->interval = 0.75;
    CHECK_NEAR(point_at(setup, 1)[0], asinh(cos(0.75)), 0);
}

TEST(a_singular_quadratic_has_a_map_only_if_q_is_in_the_range_of_r) {
    wt_regulator_setup *setup = circling_setup(2, WT_LAW_PARAMETER_FEEDBACK);
    setup->quadratic_r = (double[]){1, 1, 1, 1};
    setup->quadratic_q = (double[]){4, 0, 4, 0};
    CHECK_NEAR(point_at(setup, 1)[0], -2 * cos(1), 1e-14);
    CHECK_NEAR(point_at(setup, 1)[1], -2 * cos(1), 1e-14);
    setup->quadratic_q = (double[]){4, 0, 4, 0.01};
    CHECK_CONTAINS(refusal(setup, 0), "no smooth map");
    CHECK_CONTAINS(refusal(setup, 0), "theta[1]");
}

static bool double_well(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = 4 * x[0] * (x[0] * x[0] - 1) + 8 / (3 * sqrt(3)) + theta[0];
    return true;
}

TEST(the_double_well_has_a_map_at_only_one_critical_point) {
    wt_regulator_setup *setup = circling_setup(1, WT_LAW_PARAMETER_FEEDBACK);
    setup->gradient = double_well;
    const double near_the_fold[] = {1 / sqrt(3), 0.5, 0.6, 2};
    for (int i = 0; i < 4; i++) {
        setup->start_point = &near_the_fold[i];
        CHECK_CONTAINS(refusal(setup, 0), "no smooth map zeroes the gradient");
        CHECK_CONTAINS(refusal(setup, 0), "0.57735");
    }
    setup->start_point = (double[]){-1};
    CHECK_NEAR(point_at(setup, M_PI / 2)[0], -2 / sqrt(3), 1e-14);
}

static bool saturating(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = tanh(x[0]) - 2 * theta[1];
    return true;
}

TEST(a_minimiser_that_ceases_to_exist_is_reported) {
    wt_regulator_setup *setup = circling_setup(1, WT_LAW_PARAMETER_FEEDBACK);
    setup->gradient = saturating;
    CHECK_NEAR(point_at(setup, 0.5)[0], atanh(2 * sin(0.5)), 1e-13);
    CHECK_CONTAINS(refusal(setup, 1), "no map zeroes the gradient");
}

static bool cosh_oracle(void *context, double time, const double *x, double *value) {
    return cosh_gradient(context, x, (double[]){5 * cos(time + 1), 0}, value);
}

TEST(gradient_feedback_needs_only_the_oracle) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_GRADIENT_FEEDBACK);
    setup->measure_theta = NULL;
    setup->measure_gradient = cosh_oracle;
    wt_regulator *regulator = wt_regulator_create(setup, NULL);
    REQUIRE(regulator && wt_regulator_step(regulator, 50, NULL));
    CHECK_NEAR(wt_regulator_point(regulator)[0], asinh(5 * cos(51)), 1e-11);
    CHECK_NEAR(wt_regulator_estimate(regulator)[1], 5 * sin(51), 1e-11);
    CHECK(isinf(wt_regulator_settling_time(regulator)));
    wt_regulator_free(regulator);
}

TEST(an_undetectable_model_is_refused) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_GRADIENT_FEEDBACK);
    setup->exosystem_matrix = (double[]){0, 0, 0, 0};
    CHECK_CONTAINS(refusal(setup, 0), "not detectable");
}

/* h = x0^2 + x1^2 - 1, under the cost |x - (2 + theta)|^2 / 2: project onto the unit circle. */
static bool distance(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = x[0] - 2 - theta[0];
    value[1] = x[1] - 2 - theta[1];
    return true;
}

static bool on_circle(void *context, const double *x, const double *theta, double *value) {
    (void)context, (void)theta;
    value[0] = x[0] * x[0] + x[1] * x[1] - 1;
    return true;
}

static bool on_circle_jacobian(void *context, const double *x, const double *theta, double *value) {
    (void)context, (void)theta;
    value[0] = 2 * x[0];
    value[1] = 2 * x[1];
    return true;
}

TEST(a_constraint_is_tracked_through_the_lagrangian) {
    const wt_law laws[] = {WT_LAW_GRADIENT_FEEDBACK, WT_LAW_PARAMETER_FEEDBACK,
                           WT_LAW_PREDICTION_CORRECTION, WT_LAW_GRADIENT_FLOW};
    for (int i = 0; i < 4; i++) {
        wt_regulator_setup *setup = circling_setup(2, laws[i]);
        setup->gradient = distance;
        setup->constraints = 1;
        setup->constraint = on_circle;
        setup->constraint_jacobian = on_circle_jacobian;
        setup->start_point = (double[]){1, 1, 0};
        setup->rate = 10;
        const double *point = point_at(setup, 4);
        double length = hypot(2 + cos(4), 2 + sin(4));
        double tolerance = laws[i] == WT_LAW_GRADIENT_FLOW ? 0.1 : 1e-11;
        CHECK_NEAR(point[0], (2 + cos(4)) / length, tolerance);
        CHECK_NEAR(point[1], (2 + sin(4)) / length, tolerance);
        CHECK_NEAR(point[2], (length - 1) / 2, tolerance);
    }
}

/* x' = -k (x - cos t) settles on k (k cos t + sin t) / (k^2 + 1). */
TEST(gradient_flow_lags_by_its_frequency_response) {
    wt_regulator_setup *setup = circling_setup(1, WT_LAW_GRADIENT_FLOW);
    setup->quadratic_r = (double[]){1};
    setup->quadratic_q = (double[]){-1, 0};
    setup->rate = 3;
    CHECK_NEAR(point_at(setup, 12)[0], 0.3 * (3 * cos(12) + sin(12)), 1e-12);
}

static double gradient_at(const wt_regulator_setup *setup, double time) {
    return sinh(point_at(setup, time)[0]) - cos(time);
}

TEST(prediction_correction_shrinks_the_gradient_exponentially) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_PREDICTION_CORRECTION);
    setup->rate = 2;
    CHECK_NEAR(gradient_at(setup, 3), -exp(-6), 1e-11);
}

static void check_arrival(const wt_regulator_setup *setup, double bound) {
    wt_regulator *regulator = wt_regulator_create(setup, NULL);
    REQUIRE(regulator);
    CHECK_NEAR(wt_regulator_settling_time(regulator), bound, 1e-12);
    wt_regulator_free(regulator);
    CHECK(gradient_at(setup, 0.99 * bound) > 1e-6);
    CHECK_NEAR(gradient_at(setup, bound), 0, 1e-8);
    CHECK_NEAR(gradient_at(setup, bound + 0.1), 0, 1e-12);
}

TEST(the_finite_time_law_arrives_at_its_bound) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_FINITE_TIME);
    setup->rate = 2;
    for (int root = 1; root <= 9; root *= 3) {
        setup->start_point = (double[]){asinh(1 + root * root)};
        check_arrival(setup, root);
    }
}

TEST(the_fixed_time_law_arrives_before_pi_over_its_rate_from_anywhere) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_FIXED_TIME);
    setup->rate = 2;
    for (int root = 1; root <= 10000; root *= 100) {
        setup->start_point = (double[]){asinh(1 + root * root)};
        check_arrival(setup, atan(root));
        CHECK_NEAR(gradient_at(setup, M_PI / 2), 0, 1e-8);
    }
}

static bool one(void *context, double time, double *theta) {
    (void)context, (void)time;
    theta[0] = 1;
    return true;
}

/* With the model z' = -z, the gain 2 and theta = 1, the law is z' = -z + 2 (1 - z). */
TEST(each_discretisation_takes_the_step_worked_by_hand) {
    wt_regulator_setup *setup = test_own(wt_regulator_setup_create(1, 1, NULL));
    setup->quadratic_r = (double[]){1};
    setup->quadratic_q = setup->exosystem_matrix = (double[]){-1};
    setup->gain = (double[]){-2};
    setup->measure_theta = one;
    setup->interval = 0.1;
    const double factors[] = {0.7, 1 / 1.3, 0.85 / 1.15, 3 * exp(-0.1) - 2};
    for (int i = 0; i < 4; i++) {
        setup->discretisation = WT_FORWARD_EULER + i;
        CHECK_NEAR(point_at(setup, 0.3)[0], (1 - pow(factors[i], 3)) * 2 / 3, 1e-13);
        CHECK_NEAR(point_at(setup, 0.39)[0], point_at(setup, 0.3)[0], 1e-15);
    }
    setup->discretisation = WT_FORWARD_EULER;
    setup->interval = 10;
    CHECK_CONTAINS(refusal(setup, 1e4), "shorten its interval");
    setup->gain = (double[]){2};
    CHECK_CONTAINS(refusal(setup, 0), "would not settle");
}

TEST(the_check_tells_a_wrong_model_from_a_wrong_map) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_GRADIENT_FEEDBACK);
    for (int linearised = 0; linearised <= 1; linearised++) {
        setup->linearise_map = linearised;
        wt_regulator *regulator = wt_regulator_create(setup, NULL);
        double model_miss = NAN, map_miss = NAN;
        const double theta[] = {1, 0}, rate[] = {0, linearised ? 1 : 1.25};
        CHECK(wt_regulator_check(regulator, theta, rate, &model_miss, &map_miss, NULL));
        CHECK_NEAR(model_miss, linearised ? 0 : 0.25, 1e-15);
        CHECK_NEAR(map_miss, linearised ? sinh(1) - 1 : 0, 1e-11);
        wt_regulator_free(regulator);
    }
}

TEST(the_linear_equations_hold_only_with_a_copy_of_the_exosystem) {
    wt_regulator_setup *setup = circling_setup(1, WT_LAW_GRADIENT_FEEDBACK);
    setup->quadratic_r = (double[]){2};
    setup->quadratic_q = (double[]){-1, 0};
    double sigma[4], miss = NAN;
    const double other_coordinates[] = {0, 4, -0.25, 0};
    CHECK(
        wt_regulator_equations(setup, 2, other_coordinates, (double[]){1, 0}, sigma, &miss, NULL));
    CHECK_NEAR(miss, 0, 1e-14);
    CHECK_NEAR(sigma[0], 0.5, 1e-14);
    CHECK_NEAR(sigma[3], -0.125, 1e-14);
    /* Gradient flow has A = 0: the least of s^2 + (2 s - 1)^2 is 1/5. */
    CHECK(wt_regulator_equations(setup, 1, (double[]){0}, (double[]){1}, sigma, &miss, NULL));
    CHECK_NEAR(miss, sqrt(0.2), 1e-14);
}

static bool failing_oracle(void *context, double time, const double *x, double *value) {
    cosh_oracle(context, time, x, value);
    value[0] = time > 1 && context ? NAN : value[0];
    return time <= 1 || context;
}

TEST(a_callback_that_fails_ends_the_step) {
    wt_regulator_setup *setup = cosh_setup(WT_LAW_GRADIENT_FEEDBACK);
    setup->measure_gradient = failing_oracle;
    CHECK_CONTAINS(refusal(setup, 2), "\"measure_gradient\" returned false");
    setup->context = setup;
    CHECK_CONTAINS(refusal(setup, 2), "broke down at time 1");
    CHECK_CONTAINS(refusal(setup, -1), "forward");
    CHECK_CONTAINS(refusal(setup, NAN), "forward");
}

TEST(a_bad_setup_is_refused_by_field) {
    wt_error error = {0};
    CHECK(!wt_regulator_setup_create(0, 1, &error) && error.status == WT_BAD_INPUT);
    CHECK_CONTAINS(refusal(NULL, 0), "NULL");
    wt_regulator_setup *setup = circling_setup(1, WT_LAW_FINITE_TIME);
    CHECK_CONTAINS(refusal(setup, 0), "no cost");
    setup->gradient = cosh_gradient;
    setup->exosystem_matrix = NULL;
    CHECK_CONTAINS(refusal(setup, 0), "\"exosystem\"");
    setup->measure_theta = NULL;
    CHECK_CONTAINS(refusal(setup, 0), "\"measure_theta\"");
    setup->constraints = 1;
    CHECK_CONTAINS(refusal(setup, 0), "\"constraint_jacobian\"");
    setup->discretisation = WT_TUSTIN;
    CHECK_CONTAINS(refusal(setup, 0), "\"interval\" is 0");
    setup->start_point = (double[]){0, INFINITY};
    CHECK_CONTAINS(refusal(setup, 0), "\"start_point\"");
}

TEST(the_example_finds_the_minimiser) {
    const char *const example[] = {BUILD_DIR "/tests/example-track_quadratic", NULL};
    run_result run = run_command(NULL, example);
    CHECK(run.status == 0);
    CHECK_CONTAINS(run.out, test_format("t = 12  x = (%9.6f, %9.6f)", 2 * cos(12) - sin(12),
                                        2 * sin(12) - cos(12)));
}
