#include "control/observer.h"
#include "support/test.h"

#include <math.h>

static const double frequencies[] = {0.1, 7.0710678118654755};
static const wt_exosystem model = {true, 2, frequencies, 0};

static double inflow(double time) {
    return 3 - cos(frequencies[0] * time) - 0.1 * cos(frequencies[1] * time);
}

static bool inflow_error(void *context, double time, const double *state, double *value,
                         wt_error *error) {
    (void)context;
    *value = inflow(time) - wt_exosystem_output(&model, state);
    return time < 100 || wt_fail(error, "the detector is down");
}

static wt_observer_setup paper_setup(double interval, double *gain) {
    double poles[5], rate = 0;
    wt_spread_poles(-2, -1, 5, poles);
    wt_linear_model *linear = wt_linear_model_stack(&model, 1, NULL);
    wt_gain_design design = {.poles = poles, .interval = interval};
    CHECK(wt_design_gain(linear, &design, gain, &rate, NULL));
    CHECK_NEAR(rate, 7.0 / 6, 1e-6);
    wt_linear_model_free(linear);
    return (wt_observer_setup){.signals = &model,
                               .signal_count = 1,
                               .outputs = 1,
                               .innovation = inflow_error,
                               .gain = gain};
}

TEST(propagation_follows_the_closed_form) {
    wt_exosystem signal = {true, 2, frequencies, 0.5};
    double state[] = {3, -1, 0, -0.1, 0, 2}, row[6], rate[6];
    wt_exosystem_propagate(&signal, 4, state, state);
    CHECK_NEAR(wt_exosystem_output(&signal, state), inflow(4) + 2 * exp(-2), 1e-14);
    wt_exosystem_drift(&signal, state, rate);
    wt_exosystem_output_row(&signal, row);
    double slope = 0;
    for (int i = 0; i < 6; i++) {
        slope += row[i] * rate[i];
    }
    CHECK_NEAR(slope, 0.1 * sin(0.4) + 0.1 * frequencies[1] * sin(4 * frequencies[1]) - exp(-2),
               1e-14);
}

TEST(the_inflow_of_the_paper_is_tracked_to_rounding) {
    double gain[5], worst = 0;
    wt_observer_setup setup = paper_setup(0, gain);
    wt_observer *observer = wt_observer_create(&setup, NULL);
    for (int minute = 0; minute <= 64 * 60; minute++) {
        double time = minute / 60.0;
        REQUIRE(wt_observer_advance(observer, time, NULL));
        double miss = fabs(inflow(time) - wt_exosystem_output(&model, wt_observer_state(observer)));
        if (minute == 90) {
            CHECK_NEAR(miss, 0.681, 5e-4);
        }
        worst = time >= 30 ? fmax(worst, miss) : 0;
    }
    CHECK_NEAR(worst, 0, 2e-11);
    wt_error error = {0};
    CHECK(!wt_observer_advance(observer, 1, &error));
    CHECK_CONTAINS(error.message, "forward");
    CHECK(!wt_observer_advance(observer, 101, &error));
    CHECK_TEXT(error.message, "the detector is down");
    wt_observer_free(observer);
}

TEST(sparse_late_samples_are_tracked_exactly_between_them) {
    const double intervals[] = {1.0 / 60, 0.25, 1};
    for (int i = 0; i < 3; i++) {
        double gain[5], state[5];
        wt_observer_setup setup = paper_setup(intervals[i], gain);
        wt_sampled_observer *observer = wt_sampled_observer_create(&setup, NULL);
        for (int k = 0; k * intervals[i] <= 40; k++) {
            REQUIRE(wt_sampled_observer_correct(observer, k * intervals[i], NULL));
        }
        wt_sampled_observer_predict(observer, 42.37, state);
        CHECK_NEAR(wt_exosystem_output(&model, state), inflow(42.37), 1e-10);
        wt_sampled_observer_free(observer);
    }
}
