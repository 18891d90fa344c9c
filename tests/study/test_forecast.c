/* All series here are invented, with noise of a known size: the least error that is possible. */
#include "study/forecast/forecast.h"
#include "support/test.h"

#include <gsl/gsl_randist.h>
#include <math.h>

static wt_series invent(double (*signal)(double), double interval, double days, double noise) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    wt_series series = {0};
    for (int i = 0; i * interval < 24 * days; i++) {
        wt_observation reading = {i * interval,
                                  signal(i * interval) + gsl_ran_gaussian(random, noise)};
        REQUIRE(wt_series_add(&series, reading, NULL));
    }
    gsl_rng_free(random);
    test_own(series.readings);
    return series;
}

static wt_forecast run(const wt_series *series, double train_h, double horizon_h) {
    wt_forecast forecast;
    REQUIRE(wt_forecast_run(&forecast, series, &(wt_forecast_settings){train_h, horizon_h}, NULL));
    test_own(forecast.rows);
    return forecast;
}

static bool has_cycle(const wt_forecast *forecast, double period, double tolerance) {
    bool found = false;
    for (int c = 0; c < forecast->model.cycles.count; c++) {
        found = found || fabs(forecast->model.cycles.cycles[c].period - period) <= tolerance;
    }
    return found;
}

static void check_near_best(const wt_forecast *forecast, double noise, double allowance) {
    CHECK_NEAR(forecast->scores[WT_RULE_OBSERVER].rmse / noise, 1, allowance);
    CHECK_NEAR(forecast->coverage, 0.9, 0.05);
}

static double late_error(const wt_forecast *forecast, size_t count) {
    double squares = 0;
    for (size_t i = forecast->scored_count - count; i < forecast->scored_count; i++) {
        squares += pow(forecast->rows[i].by_rule[WT_RULE_OBSERVER] - forecast->rows[i].observed, 2);
    }
    return sqrt(squares / (double)count);
}

static double every_day(double t) {
    double hour = fmod(t, 24);
    return 200 + 600 * exp(-pow((hour - 13) / 5, 2)) + 900 * exp(-pow((hour - 8) / 0.8, 2));
}

static double working_week(double t) {
    return fmod(t, 168) < 120 ? every_day(t) : 200 + 500 * exp(-pow((fmod(t, 24) - 13) / 4, 2));
}

static double daily_totals(double t) {
    return (const double[]){1000, 1050, 1060, 1080, 1200, 800, 600}[(int)(t / 24) % 7];
}

static double tide(double t) {
    return 2 * cos(2 * M_PI * t / 12.42) + 0.7 * cos(2 * M_PI * t / 12 + 1) +
           0.4 * cos(2 * M_PI * t / 25.82);
}

static double level(double t) {
    return 7 + 0 * t;
}

static double road_works(double t) {
    return every_day(t) * (t < 500 ? 1 : 0.6);
}

TEST(quarter_hours_of_a_sharp_daily_peak) {
    wt_series series = invent(every_day, 0.25, 21, 20);
    wt_forecast forecast = run(&series, 0, 0);
    CHECK(has_cycle(&forecast, 24, 0) && forecast.model.cycles.count == 1);
    CHECK(forecast.ahead_count == 4);
    check_near_best(&forecast, 20, 0.15);
}

TEST(hours_of_a_working_week) {
    wt_series series = invent(working_week, 1, 56, 20);
    wt_forecast forecast = run(&series, 0, 0);
    CHECK(has_cycle(&forecast, 24, 0) && has_cycle(&forecast, 168, 0));
    /* A known limit: a sharp peak that weekends lack passes for a holiday at first, and takes weeks
     * to learn. Over these six weeks last week's value wins, by a sixth; in the last it must lose.
     */
    check_near_best(&forecast, 20, 0.65);
    CHECK(late_error(&forecast, 168) < 20 * sqrt(2));
    CHECK_NEAR(forecast.scores[WT_RULE_LAST_SEASON].rmse, 20 * sqrt(2), 2);
    CHECK_NEAR(forecast.scores[WT_RULE_SEASON_CHANGE].rmse, 20 * 2, 3);
}

TEST(daily_totals_stretch_the_defaults) {
    wt_series series = invent(daily_totals, 24, 365, 30);
    wt_forecast forecast = run(&series, 0, 0);
    CHECK(has_cycle(&forecast, 168, 0) && forecast.training_count == 56);
    CHECK_NEAR(forecast.horizon_h, 24, 0);
    check_near_best(&forecast, 30, 0.2);
}

TEST(a_tide_is_not_taken_for_the_calendar) {
    wt_series series = invent(tide, 0.5, 45, 0.1);
    wt_forecast forecast = run(&series, 0, 6);
    CHECK(has_cycle(&forecast, 12.42, 0.01) && has_cycle(&forecast, 25.82, 0.1));
    CHECK(!has_cycle(&forecast, 168, 0));
    check_near_best(&forecast, 0.1, 0.2);
}

TEST(noise_has_no_cycle) {
    wt_series series = invent(level, 1, 40, 1);
    wt_forecast forecast = run(&series, 0, 0);
    CHECK(forecast.model.cycles.count == 0 && forecast.scores[WT_RULE_LAST_SEASON].count == 0);
    check_near_best(&forecast, 1, 0.1);
}

TEST(a_flat_series_is_forecast_exactly) {
    wt_series series = invent(level, 1, 20, 0);
    CHECK_NEAR(run(&series, 0, 0).scores[WT_RULE_OBSERVER].rmse, 0, 1e-9);
}

TEST(a_lasting_change_is_learnt) {
    wt_series series = invent(road_works, 1, 40, 10);
    wt_forecast forecast = run(&series, 0, 0);
    CHECK(late_error(&forecast, 240) < 20);
}

TEST(no_reading_within_the_horizon_changes_a_forecast) {
    const double horizon = 5;
    /* The first spoilt reading is the first after training, or one well after it. */
    for (size_t first = 96; first < 200; first += 53) {
        wt_series series = invent(every_day, 1, 10, 20);
        wt_forecast clean = run(&series, 96, horizon);
        for (size_t i = first; i < series.count; i++) {
            series.readings[i].value *= -7;
        }
        wt_forecast spoilt = run(&series, 96, horizon);
        size_t i = 0;
        for (; clean.rows[i].time < (double)first + horizon; i++) {
            CHECK(spoilt.rows[i].lower == clean.rows[i].lower);
            CHECK(spoilt.rows[i].upper == clean.rows[i].upper);
            CHECK(spoilt.rows[i].by_rule[0] == clean.rows[i].by_rule[0]);
        }
        CHECK(i > 0 && spoilt.rows[i].by_rule[0] != clean.rows[i].by_rule[0]);
    }
}

TEST(too_little_training_is_refused) {
    wt_series series = invent(every_day, 1, 3, 0);
    wt_forecast forecast;
    wt_error error;
    CHECK(!wt_forecast_run(&forecast, &series, &(wt_forecast_settings){5, 1}, &error));
    CHECK_CONTAINS(error.message, "--train");
}
