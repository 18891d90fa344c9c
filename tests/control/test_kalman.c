#include "control/kalman.h"
#include "support/test.h"

#include <math.h>

static wt_kalman *create(const wt_kalman_model *models, int count) {
    wt_kalman *kalman = wt_kalman_create(models, count, 0, NULL);
    REQUIRE(kalman != NULL);
    return kalman;
}

static void measure(wt_kalman *kalman, double time, double value, double variance) {
    wt_kalman_advance(kalman, time);
    wt_kalman_update(kalman, &(wt_kalman_measurement){.value = value, .variance = variance});
}

TEST(a_random_walk_settles_at_the_golden_variance) {
    wt_kalman_model model = {.signal.constant = true, .spread.level = 10, .drift.level = 1};
    wt_kalman *kalman = create(&model, 1);
    for (int t = 1; t <= 50; t++) {
        measure(kalman, t, 4, 1);
    }
    CHECK_NEAR(wt_kalman_forecast(kalman, 0, 50).variance, (sqrt(5) - 1) / 2, 1e-12);
    CHECK_NEAR(wt_kalman_forecast(kalman, 0, 53).variance, (sqrt(5) - 1) / 2 + 3, 1e-12);
    CHECK_NEAR(wt_kalman_value(kalman, 0, 53), 4, 1e-12);
    wt_kalman_free(kalman);
}

TEST(the_decaying_state_returns_to_its_stationary_law) {
    wt_kalman_model model = {.signal.decay_rate = 0.5, .spread.residual = 2, .drift.residual = 2};
    wt_kalman *kalman = create(&model, 1);
    measure(kalman, 1, 6, 0);
    wt_estimate later = wt_kalman_forecast(kalman, 0, 3);
    CHECK_NEAR(later.mean, 6 * exp(-1), 1e-12);
    CHECK_NEAR(later.variance, 4 * (1 - exp(-2)), 1e-12);
    wt_kalman_advance(kalman, 3);
    CHECK_NEAR(wt_kalman_forecast(kalman, 0, 3).variance, later.variance, 1e-12);
    wt_kalman_free(kalman);
}

TEST(uneven_and_missing_measurements_fix_two_sinusoids) {
    const double frequencies[] = {0.3, 1.7};
    wt_kalman_model model = {.signal = {true, 2, frequencies, 0}, .spread = {10, 10, 0}};
    wt_kalman *kalman = create(&model, 1);
    for (int i = 1; i <= 20; i++) {
        double t = i + 0.3 * sin(i * i);
        measure(kalman, t, i % 4 == 0 ? NAN : 3 + cos(0.3 * t + 1) - 2 * sin(1.7 * t), 1e-8);
    }
    CHECK_NEAR(wt_kalman_value(kalman, 0, 100), 3 + cos(31) - 2 * sin(170), 1e-6);
    wt_kalman_free(kalman);
}

TEST(a_sum_and_a_difference_fix_two_signals) {
    wt_kalman_model model = {.signal.constant = true, .spread.level = 1e3};
    wt_kalman *kalman = create((wt_kalman_model[]){model, model}, 2);
    wt_kalman_update(kalman, &(wt_kalman_measurement){(double[]){1, 1}, 10, 1, 0});
    wt_kalman_update(kalman, &(wt_kalman_measurement){(double[]){1, -1}, 4, 1, 0});
    CHECK_NEAR(wt_kalman_value(kalman, 0, 0), 7, 1e-4);
    CHECK_NEAR(wt_kalman_value(kalman, 1, 0), 3, 1e-4);
    CHECK_NEAR(wt_kalman_forecast(kalman, 1, 0).variance, 0.5, 1e-4);
    wt_kalman_scale_noise(kalman, 2);
    CHECK_NEAR(wt_kalman_forecast(kalman, 1, 0).variance, 2, 1e-4);
    wt_kalman_free(kalman);
}

TEST(a_jump_is_followed_but_hardly_moves_the_pattern) {
    wt_kalman_model model = {.signal = {.constant = true, .decay_rate = 1}, .spread = {1, 0, 1}};
    wt_kalman *kalman = create(&model, 1);
    /* The surprise is 50 deviations of 2; one of 2 deviations would move the level by 4 / 4. */
    wt_kalman_update(kalman,
                     &(wt_kalman_measurement){.value = 100, .variance = 2, .jump_limit = 2});
    CHECK_NEAR(wt_kalman_value(kalman, 0, 0), 98, 1e-9);
    CHECK_NEAR(wt_kalman_value(kalman, 0, 1000), 1, 1e-9);
    wt_kalman_free(kalman);
}

TEST(the_swell_is_the_pattern_as_a_share_of_the_level) {
    const double frequency = M_PI / 12;
    wt_kalman_model model = {
        .signal = {true, 1, &frequency, 1e-9}, .level = 100, .spread = {0, 100, 0}, .swell = 1};
    wt_kalman *kalman = create(&model, 1);
    measure(kalman, 6, 100, 1e-9);
    measure(kalman, 24, 150, 1e-9);
    wt_kalman_advance(kalman, 36);
    CHECK_NEAR(wt_kalman_swell(kalman, 0), 0.5, 1e-6);
    wt_kalman_free(kalman);
}
