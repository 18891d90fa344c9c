/* Tracking a demand that was measured. All series here are invented. */
#include "support/studies.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Tracks `series` from a to b on the two roads; `more` continues its [demand main]. */
static run_result track(const char *series, const char *more) {
    write_file("s.ini", test_format("[demand main]\norigin = a\ndestination = b\nseries = %s\n%s",
                                    series, more));
    return CHECK_STATUS(RUN("track", write_two_roads(), "s.ini", "--reference", "none",
                            "--no-plots", "--threads", "1", "--out", "o"),
                        0);
}

/* The row of 05:30 is the first after a gap, off the hour, or the first of all. */
TEST(no_method_sees_a_reading_before_it_is_made) {
    const char *const earlier[] = {"00:30,3\n01:30,4\n02:30,5\n", "01:00,3\n02:00,4\n03:00,5\n",
                                   ""};
    const char *const settings[] = {"",
                                    "interval = 15min",
                                    "gain = riccati\nperiods = 24h",
                                    "method = hold",
                                    "method = prediction-correction",
                                    "method = gradient-flow"};
    for (int c = 0; c < 3 * 6; c++) {
        csv_column estimates[2];
        for (int i = 0; i < 2; i++) {
            write_file("c.csv", test_format("time,count\n%s05:30,%d\n06:30,7\n07:30,2\n",
                                            earlier[c % 3], 6 + 90 * i));
            track("c.csv", test_format("[run]\nstep = 15min\n[tracker]\n%s\n", settings[c / 3]));
            estimates[i] = read_column("o/samples.csv", "demand_estimate");
        }
        bool seen = false;
        for (size_t row = 0; row < estimates[0].count; row++) {
            seen |= estimates[0].value[row] != estimates[1].value[row];
            CHECK(!seen || row >= 22);
        }
        CHECK(seen);
    }
}

static double daily(double time_h) {
    return 1000 - 600 * cos(M_PI * time_h / 12);
}

TEST(the_model_bridges_a_gap_in_readings_that_come_at_half_past) {
    const char *text = "time,count\n";
    for (int hour = 0; hour < 120; hour++) {
        if (hour < 100 || hour > 112) {
            text = test_format("%s%d.5,%.6f\n", text, hour, daily(hour + 0.5));
        }
    }
    track(write_file("c.csv", text), "[demand other]\norigin = b\ndestination = c\nmean = 300\n"
                                     "amplitudes = 100\nperiods = 12h\n");
    csv_column measured = read_column("o/samples.csv", "estimate_main");
    csv_column other = read_column("o/samples.csv", "estimate_other");
    for (int hour = 96; hour < 118; hour++) {
        CHECK_NEAR(measured.value[hour], daily(hour), 15); /* half an hour late would be 78 off */
        CHECK_NEAR(other.value[hour], 300 + 100 * cos(M_PI * hour / 6), 2);
    }
}

TEST(series_that_start_on_different_dates_share_one_clock) {
    write_file("early.csv", "time,count\n2024-05-01 00:00,1\n2024-05-02 00:00,2\n"
                            "2024-05-03 00:00,3\n");
    write_file("late.csv", "time,count\n2024-05-02 00:00,20\n2024-05-03 00:00,30\n");
    run_result run =
        track("early.csv", "[demand late]\norigin = b\ndestination = c\nseries = late.csv\n");
    CHECK_CONTAINS(run.err, "[demand late] starts at");
    CHECK_NEAR(read_cell("o/samples.csv", "time_h", "24", "demand"), 22, 0);
    CHECK_NEAR(read_cell("o/samples.csv", "time_h", "48", "demand"), 33, 0);
}

static double error_ahead(const char *series, const char *span, const char *section) {
    track(series, test_format("%s\n[tracker]\nhorizon = 1h\n%s", span, section));
    return read_json_number("o/summary.json", "horizon.flow_rmse");
}

/* The keys of the section that `forecast` wrote, without its title. */
static const char *fitted_keys(void) {
    return strstr(read_file("f/tracker.ini"), "periods");
}

TEST(a_fitted_model_beats_the_default_on_noisy_counts) {
    FILE *file = fopen("c.csv", "w");
    REQUIRE(file != NULL);
    fputs("time,count\n", file);
    for (int hour = 0; hour < 1000; hour++) {
        fprintf(file, "%d,%.0f\n", hour, daily(hour) + 200 * sin(hour * hour));
    }
    fclose(file);
    CHECK_STATUS(RUN("forecast", "c.csv", "--no-plots", "--out", "f"), 0);
    CHECK(error_ahead("c.csv", "", fitted_keys()) < 0.85 * error_ahead("c.csv", "", ""));
}

TEST(a_fitted_model_does_not_lose_to_the_default_through_holidays) {
    const char *i94 = public_data("counts/i94-westbound.csv");
    const char *span = "from = 2017-04-17\nto = 2017-07-09";
    CHECK_STATUS(RUN("forecast", i94, "--from", "2017-04-17", "--to", "2017-07-09", "--no-plots",
                     "--out", "f"),
                 0);
    CHECK(error_ahead(i94, span, fitted_keys()) < error_ahead(i94, span, ""));
}
