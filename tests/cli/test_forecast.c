#include "support/files.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Ten days of invented hourly counts, with a gap and a repeated row, and then `tail`. */
static const char *write_counts(const char *path, const char *tail) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    fputs("time,count\n", file);
    for (int t = 0; t < 240; t++) {
        double count = 1000 - 600 * cos(M_PI * t / 12) + 200 * sin(M_PI * t / 6) + 20 * sin(t * t);
        for (int copies = t == 150 ? 2 : t < 230 || t > 233; copies > 0; copies--) {
            fprintf(file, "2024-05-%02d %02d:00,%.0f\n", 1 + t / 24, t % 24, count);
        }
    }
    fputs(tail, file);
    fclose(file);
    return path;
}

TEST(it_writes_tables_figures_and_a_summary) {
    run_result result = RUN("forecast", write_counts("c.csv", ""), "--train", "4d", "--out", "o");
    REQUIRE(result.status == 0);
    CHECK_CONTAINS(result.out, "Last value");
    CHECK_CONTAINS(read_file("o/forecast.csv"),
                   "time,observed,forecast,lower,upper\n2024-05-05 00:00:00,");
    CHECK_CONTAINS(read_file("o/ahead.csv"), "\n2024-05-11 00:00:00,");
    CHECK(file_exists("o/forecast.gp") && file_exists("o/report.html"));
    csv_column observed = read_column("o/forecast.csv", "observed");
    csv_column forecast = read_column("o/forecast.csv", "forecast");
    REQUIRE(observed.count == 140);
    double squares = 0;
    for (size_t i = 0; i < observed.count; i++) {
        squares += pow(observed.value[i] - forecast.value[i], 2);
    }
    CHECK_NEAR(read_json_number("o/summary.json", "rmse"), sqrt(squares / 140), 1e-3);
    CHECK(sqrt(squares / 140) < 20);
}

/* The tail repeats the last time with another value, and then outnumbers the hourly rows with wild
 * ones a minute apart: enough to sway an average of repeats, or an interval taken from all rows. */
TEST(later_rows_cannot_change_an_earlier_forecast) {
    const char *tail = "2024-05-10 23:00,90000\n";
    for (int minute = 0; minute < 300; minute++) {
        tail = test_format("%s2024-05-14 %02d:%02d,%d\n", tail, minute / 60, minute % 60,
                           minute % 7 * 5000 - 9000);
    }
    const char *names[] = {"short", "long"};
    for (int i = 0; i < 2; i++) {
        const char *counts = write_counts("c.csv", i == 0 ? "" : tail);
        REQUIRE(RUN("forecast", counts, "--train", "4d", "--no-plots", "--out", names[i]).status ==
                0);
    }
    const char *early = read_file("short/forecast.csv");
    const char *all = read_file("long/forecast.csv");
    CHECK(strlen(all) > 2 * strlen(early) && strncmp(all, early, strlen(early)) == 0);
    CHECK_TEXT(read_file("long/tracker.ini"), read_file("short/tracker.ini"));
}

TEST(its_tracker_section_works_unedited) {
    REQUIRE(RUN("forecast", write_counts("c.csv", ""), "--no-plots", "--out", "o").status == 0);
    write_file("s.ini", test_format("[demand]\norigin = wavre\ndestination = brussels\n"
                                    "series = c.csv\n[run]\nhours = 200\nstep = 1h\n%s",
                                    read_file("o/tracker.ini")));
    run_result result = RUN("track", project_file("networks/brussels.graphml"), "s.ini",
                            "--reference", "none", "--no-plots", "--out", "t");
    CHECK_TEXT(result.err, "");
    REQUIRE(result.status == 0);
    csv_column demand = read_column("t/samples.csv", "demand");
    csv_column estimate = read_column("t/samples.csv", "demand_estimate");
    for (size_t i = 100; i < demand.count; i++) {
        CHECK_NEAR(estimate.value[i], demand.value[i], 40);
    }
}

TEST(utc_goes_on_the_local_clock) {
    if (!file_exists("/usr/share/zoneinfo/Europe/Brussels")) {
        test_skip("tzdata is not installed");
    }
    const char *text = "time,count\n";
    for (int hour = 0; hour < 20; hour++) {
        text = test_format("%s2024-07-01T%02d:00Z,%d\n", text, hour, 100 + hour);
    }
    write_file("c.csv", text);
    REQUIRE(RUN("forecast", "c.csv", "--time-zone", "Europe/Brussels", "--no-plots", "--out", "o")
                .status == 0);
    CHECK_CONTAINS(read_file("o/ahead.csv"), "2024-07-01 22:00:00");
    CHECK(RUN("forecast", "c.csv", "--time-zone", "Europe/Atlantis").status == 2);
}

TEST(bad_input_leaves_no_results) {
    run_result result = RUN("forecast", write_counts("c.csv", "tomorrow,5\n"), "--out", "o");
    CHECK(result.status == 2 && !file_exists("o/forecast.csv"));
    CHECK_CONTAINS(result.err, "c.csv:239");
    CHECK(RUN("forecast", write_counts("c.csv", ""), "--horizon", "0").status == 2);
}

TEST(twelve_weeks_of_the_i94) {
    REQUIRE(RUN("forecast", public_data("counts/i94-westbound.csv"), "--from", "2017-04-17", "--to",
                "2017-07-09", "--no-plots", "--out", "o")
                .status == 0);
    CHECK(read_json_number("o/summary.json", "rmse") <= 290);
    CHECK_NEAR(read_json_number("o/summary.json", "coverage"), 0.9, 0.05);
    CHECK_NEAR(read_json_number("o/summary.json", "naive_rmse.last_season_plus_change"), 372, 2);
}
