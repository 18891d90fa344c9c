/* A run that starts after midnight, or goes on past the next. */
#include "support/studies.h"

#include <math.h>
#include <string.h>

#define CALL(command, ...)                                                                         \
    RUN(command, write_two_roads(), "--out", "o", "--no-plots", "--threads", "1", __VA_ARGS__)
#define QUICK(...) CHECK_STATUS(CALL(__VA_ARGS__), 0)

static double hours_of(const char *scenario) {
    return read_cell("o/comparison.csv", "scenario", scenario, "vehicle_hours");
}

static const char *write_day(const char *more) {
    return write_steady_scenario(
        "day.ini", 2000, test_format("amplitudes = 800\nperiods = 24h\npeaks = 08:00\n%s", more));
}

/* The integral of q (15 + q / 200) / 60 from 06:00 to 10:00, for q = 2000 + 800 cos(w (t - 8)). */
static double morning_hours(void) {
    double w = M_PI / 12, cosine = 2 * sin(2 * w) / w, square = 2 + sin(4 * w) / (2 * w);
    double q = 4 * 2000 + 800 * cosine, q2 = 4 * 4e6 + 2 * 2000 * 800 * cosine + 64e4 * square;
    return (15 * q + q2 / 200) / 60;
}

/* 2,000 veh/h take 25 min, or 40 on the slow road alone: 500 vehicle-hours more for each hour. */
TEST(night_works_are_cut_short_with_a_warning_or_counted_across_midnight) {
    write_steady_scenario("base.ini", 2000, "");
    write_file("works.ini", "[run]\nbase = base.ini\n[change night]\nlinks = fast\nclose = yes\n"
                            "start = 22:00\nduration = 7h\n");
    const char *said = QUICK("compare", "base.ini", "works.ini").err;
    CHECK_CONTAINS(said, "warning: works.ini:3: [change night] is cut short");
    CHECK_CONTAINS(said, "only 2 of its 7 hours count; --start 22:00 takes in all of it");
    CHECK_NEAR(hours_of("works") - hours_of("base"), 2 * 500, 1e-6);
    CHECK(!strstr(QUICK("compare", "base.ini", "works.ini", "--start", "22:00").err, "warning"));
    CHECK_NEAR(hours_of("works") - hours_of("base"), 7 * 500, 1e-6);
    QUICK("compare", "base.ini", "works.ini", "--hours=30", "--set", "change.night.end=05:00",
          "--set", "change.night.start=22:00", "--set", "change.night.links=fast", "--set",
          "change.night.close=yes");
    CHECK_NEAR(hours_of("works"), 30 * 2000 * 25.0 / 60 + 7 * 500, 1e-6);
    CHECK_CONTAINS(QUICK("compare", "base.ini", "works.ini", "--start", "30:00").err,
                   "ends before the run starts");
}

TEST(compare_and_sweeps_take_a_start) {
    QUICK("compare", write_day(""), "--start", "06:00", "--hours", "4", "--step", "1min");
    CHECK_NEAR(hours_of("day") / morning_hours(), 1, 1e-6);
    CHECK_NEAR(read_cell("o/comparison.csv", "scenario", "day", "peak_time_h"), 8, 0.05);
    QUICK("compare", "day.ini", "--set", "start=06:00", "--set", "end=10:00", "--step", "1min",
          "--vary", "growth=0%,10%");
    CHECK_NEAR(read_column("o/comparison.csv", "vehicle_hours").value[0] / morning_hours(), 1,
               1e-6);
    write_file("late.ini", "[run]\nbase = day.ini\nstart = 06:00\n");
    CHECK_CONTAINS(CHECK_STATUS(CALL("compare", "day.ini", "late.ini"), 2).err,
                   "starts at 06:00 but the base at 00:00");
}

TEST(every_method_tracks_from_the_start_on_the_clock) {
    static const char *const cases[][2] = {{"gradient-feedback", ""},
                                           {"gradient-feedback", "[tracker]\ninterval = 7min\n"},
                                           {"parameter-feedback", ""},
                                           {"prediction-correction", ""},
                                           {"hold", ""},
                                           {"gradient-flow", ""}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        QUICK("track", write_day(cases[i][1]), "--start", "06:00", "--hours", "4", "--method",
              cases[i][0], "--reference", "none");
        csv_column times = read_column("o/samples.csv", "time_h");
        CHECK(times.count == 241 && times.value[0] == 6 && times.value[240] == 10);
        CHECK_NEAR(read_column("o/samples.csv", "demand").value[120], 2800, 1e-9);
        CHECK(read_json_number("o/summary.json", "totals_from_h") == 6);
        CHECK_NEAR(read_json_number("o/summary.json", "vehicle_hours") / morning_hours(), 1,
                   i < 4 ? 1e-5 : 1e-2);
    }
}

TEST(a_series_runs_from_the_start_to_its_last_reading) {
    char *series = "time,value\n";
    for (int hour = 0; hour <= 12; hour++) {
        series = test_format("%s%02d:00,%d\n", series, hour, 2000 + 10 * hour);
    }
    write_file("series.csv", series);
    write_file("s.ini", "[demand]\norigin = a\ndestination = b\nseries = series.csv\n");
    QUICK("track", "s.ini", "--start", "06:00", "--reference", "none");
    csv_column estimate = read_column("o/samples.csv", "demand_estimate");
    REQUIRE(estimate.count == 7);
    CHECK_NEAR(estimate.value[0], 2060, 1);
    CHECK(read_json_number("o/summary.json", "totals_from_h") == 6);
}

TEST(a_short_run_without_a_start_is_told_that_it_is_the_night) {
    CHECK_CONTAINS(QUICK("compare", write_day(""), "--hours", "4").err, "covers only the night");
    CHECK(!strstr(QUICK("compare", "day.ini", "--hours=4", "--start=00:00").err, "warning"));
    run_result run = RUN("check", "two.graphml", "day.ini", "--hours=2", "--start=19:00");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).out, "the run lasts 2 h from 19:00");
    CHECK_CONTAINS(run.out, "1,227 veh/h at its peak"); /* 2000 + 800 cos(165 degrees) */
}

TEST(stranded_trips_never_read_as_a_saving) {
    write_steady_scenario("base.ini", 2000,
                          "[demand far]\norigin = a\ndestination = c\nmean = 90\n");
    write_file("cut.ini", "[run]\nbase = base.ini\n[change x]\nlinks = spur\nclose = yes\n");
    run_result run = CHECK_STATUS(RUN("compare", write_two_roads(), "base.ini", "cut.ini", "--out",
                                      "o", "--hours", "1", "--drop-unreachable"),
                                  0);
    CHECK(hours_of("cut") < hours_of("base"));
    CHECK_CONTAINS(run.out, "no saving");
    CHECK_CONTAINS(run.out, "strands 90");
    CHECK(!strchr(run.out, '%'));
    CHECK_TEXT(read_column("o/comparison.csv", "trusted").text[1], "no");
    CHECK(!strstr(read_file("o/report.html"), "” saves"));
    CHECK_CONTAINS(read_file("o/report.html"), "stranded trips");
}

TEST(identical_runs_are_not_told_to_use_a_smaller_gap) {
    write_file("same.ini", "[run]\nbase = day.ini\n");
    run_result run = QUICK("compare", write_day(""), "same.ini");
    CHECK_CONTAINS(run.out, "“same” has the same traffic as “day”");
    CHECK(!strstr(run.out, "gap") && !strchr(run.out, '*'));
}
