#include "control/dense.h"
#include "control/gain.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

static double *harmonics(int count, double period) {
    double *frequencies = test_own(calloc(count, sizeof(double)));
    for (int k = 0; k < count; k++) {
        frequencies[k] = 2 * M_PI * (k + 1) / period;
    }
    return frequencies;
}

typedef struct outcome {
    bool ok;
    double rate, *gain;
    wt_error error;
} outcome;

static outcome design_for(wt_exosystem signal, wt_gain_design design) {
    wt_linear_model *model = wt_linear_model_stack(&signal, 1, NULL);
    REQUIRE(model);
    outcome result = {.gain = test_own(calloc(model->order, sizeof(double)))};
    result.ok = wt_design_gain(model, &design, result.gain, &result.rate, &result.error);
    wt_linear_model_free(model);
    return result;
}

/* The characteristic polynomial is s^2 + l1 s + w (w - l2). */
TEST(one_sinusoid_gets_the_gain_worked_by_hand) {
    wt_exosystem signal = {.frequency_count = 1, .frequencies = (double[]){2}};
    outcome distinct = design_for(signal, (wt_gain_design){.poles = (double[]){-3, -6}});
    REQUIRE(distinct.ok);
    CHECK_NEAR(distinct.gain[0], 9, 1e-12);
    CHECK_NEAR(distinct.gain[1], -7, 1e-12);
    CHECK_NEAR(distinct.rate, 3, 1e-12);
    outcome repeated = design_for(signal, (wt_gain_design){.poles = (double[]){-4, -4}});
    REQUIRE(repeated.ok);
    CHECK_NEAR(repeated.gain[0], 8, 1e-12);
    CHECK_NEAR(repeated.gain[1], -6, 1e-12);
}

TEST(two_outputs_place_a_repeated_frequency) {
    wt_exosystem one = {.constant = true, .frequency_count = 1, .frequencies = (double[]){0.5}};
    wt_linear_model *model = wt_linear_model_stack((wt_exosystem[]){one, one}, 2, NULL);
    double poles[6], gain[12], loop[36], square[36];
    wt_spread_poles(-8, -1, 6, poles);
    CHECK(wt_design_gain(model, &(wt_gain_design){.poles = poles}, gain, NULL, NULL));
    wt_dense_multiply(6, 2, 6, gain, model->sensitivity, loop);
    wt_dense_add(6, 6, -1, model->dynamics, loop);
    wt_dense_multiply(6, 6, 6, loop, loop, square);
    double trace = 0, trace_of_square = 0;
    for (size_t i = 0; i < 6; i++) {
        trace += loop[7 * i];
        trace_of_square += square[7 * i];
    }
    CHECK_NEAR(trace, 2 + 3 + 4 + 5 + 6 + 7, 1e-9);
    CHECK_NEAR(trace_of_square, 4 + 9 + 16 + 25 + 36 + 49, 1e-8);
    wt_linear_model_free(model);
}

TEST(riccati_gain_of_a_constant_has_a_closed_form) {
    wt_exosystem signal = {.constant = true};
    CHECK_NEAR(design_for(signal, (wt_gain_design){.bandwidth = 3}).gain[0], 3, 1e-12);
    CHECK_NEAR(design_for(signal, (wt_gain_design){.bandwidth = 3, .margin = 4}).rate, 9, 1e-12);
    outcome sampled = design_for(signal, (wt_gain_design){.bandwidth = 0.5, .interval = 2});
    CHECK_NEAR(sampled.gain[0], (sqrt(5) - 1) / 2, 1e-12);
}

TEST(twelve_harmonics_need_a_riccati_gain) {
    wt_exosystem day = {.constant = true, .frequency_count = 12, .frequencies = harmonics(12, 24)};
    double poles[25];
    wt_spread_poles(-2, -1, 25, poles);
    outcome placed = design_for(day, (wt_gain_design){.poles = poles});
    CHECK(!placed.ok);
    CHECK_CONTAINS(placed.error.message, "Riccati");
    outcome plain = design_for(day, (wt_gain_design){0});
    CHECK(plain.ok && plain.rate > 0.1 && wt_dense_largest(25, 1, plain.gain) < 2);
    outcome brisk = design_for(day, (wt_gain_design){.margin = 0.3, .interval = 0.25});
    CHECK(brisk.ok && brisk.rate > 0.3);
}

TEST(riccati_gain_settles_140_states) {
    wt_exosystem week = {true, 69, harmonics(69, 168), 0.5};
    REQUIRE(wt_exosystem_order(&week) == 140);
    outcome continuous = design_for(week, (wt_gain_design){.bandwidth = 0.1});
    CHECK(continuous.ok && continuous.rate > 0.01);
    outcome hourly = design_for(week, (wt_gain_design){.bandwidth = 0.1, .interval = 1});
    CHECK(hourly.ok && hourly.rate > 0.01);
}

TEST(a_repeated_frequency_is_named) {
    for (int count = 3; count <= 70; count += 67) {
        double *frequencies = harmonics(count, 168);
        frequencies[count - 1] = frequencies[1];
        outcome result =
            design_for((wt_exosystem){true, count, frequencies, 0}, (wt_gain_design){0});
        CHECK(!result.ok && result.error.status == WT_BAD_INPUT);
        CHECK_CONTAINS(result.error.message, "(period 84)");
    }
}

TEST(a_frequency_lost_to_sampling_is_named) {
    wt_exosystem day = {.constant = true, .frequency_count = 2, .frequencies = harmonics(2, 24)};
    CHECK(design_for(day, (wt_gain_design){.interval = 4}).ok);
    CHECK_CONTAINS(design_for(day, (wt_gain_design){.interval = 6}).error.message, "(period 12)");
    CHECK_CONTAINS(design_for(day, (wt_gain_design){.interval = 8}).error.message, "(period 12)");
}

TEST(a_hidden_mode_that_dies_out_is_left_alone) {
    wt_linear_model model = {2, 1, (double[]){0, 0, 0, -0.5}, (double[]){1, 0}};
    double gain[2], rate = 0;
    CHECK(
        wt_design_gain(&model, &(wt_gain_design){.poles = (double[]){-2, -3}}, gain, &rate, NULL));
    CHECK_NEAR(gain[0], 2, 1e-12);
    CHECK_NEAR(rate, 0.5, 1e-12);
    model.dynamics[3] = 0;
    wt_error error = {0};
    CHECK(!wt_check_detectable(&model, 0, &error));
    CHECK_CONTAINS(error.message, "frequency 0");
}

TEST(an_unstable_pole_is_refused) {
    outcome result =
        design_for((wt_exosystem){.constant = true}, (wt_gain_design){.poles = (double[]){1}});
    CHECK_CONTAINS(result.error.message, "must be negative");
}
