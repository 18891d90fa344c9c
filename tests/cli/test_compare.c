#include "support/studies.h"

#include <string.h>

#define COMPARE(...) CHECK_STATUS(RUN("compare", "--out", "o", "--no-plots", __VA_ARGS__), 0)
#define COMPARE_WITH_REPORT(...) CHECK_STATUS(RUN("compare", "--out", "o", __VA_ARGS__), 0)

static double total(const char *scenario, const char *column) {
    return read_cell("o/comparison.csv", "scenario", scenario, column);
}

static const char *write_alternative(const char *text) {
    return write_file("alt.ini", test_format("[run]\nbase = base.ini\n%s", text));
}

TEST(braess_over_one_hour) {
    write_file("base.ini", "[run]\nhours = 1\n");
    write_alternative("[change bridge]\nlinks = 4\nclose = yes\n");
    run_result run = COMPARE(public_data("tntp/Braess_net.tntp"), "base.ini", "alt.ini");
    CHECK(strncmp(read_file("o/comparison.csv"), "scenario,vehicle_hours,", 23) == 0);
    CHECK_NEAR(total("base", "vehicle_hours"), 9.2, 1e-6);
    CHECK_NEAR(total("alt", "vehicle_hours"), 8.3, 1e-6);
    CHECK_CONTAINS(run.out, "its hourly rate holds throughout");
}

/* Two hours at 2000 veh/h. The toll, worth 4 minutes, leaves 1300 on `fast` at 23 minutes and 700
 * on `slow` at 27. */
TEST(totals_and_changes_match_their_closed_form) {
    write_steady_scenario("base.ini", 2000, "[run]\nhours = 2\nvalue_of_time = 15\n");
    COMPARE_WITH_REPORT(write_two_roads(), "base.ini",
                        write_alternative("[change x]\nlinks = fast\ntoll = 1\n"), "--skims",
                        "csv");
    double hours = 2 * (1300 * 23 + 700 * 27) / 60.0, base_hours = 2 * 2000 * 25 / 60.0;
    CHECK_NEAR(total("alt", "vehicle_hours"), hours, 1e-7);
    CHECK_NEAR(total("alt", "vehicle_hours_change"), hours - base_hours, 1e-7);
    CHECK_NEAR(total("alt", "vehicle_hours_change_percent"), -2.4, 1e-8);
    CHECK_NEAR(total("alt", "vehicle_distance"), 2 * (1300 * 8 + 700 * 5), 1e-6);
    CHECK_NEAR(total("alt", "delay_hours"), 2 * (1300 * 13 + 700 * 7) / 60.0, 1e-7);
    CHECK_NEAR(total("alt", "toll_revenue"), 2600, 1e-6);
    CHECK_NEAR(total("alt", "hours_over_capacity"), 2, 1e-12);
    CHECK_NEAR(total("alt", "trips"), 4000, 1e-9);
    CHECK_TEXT(read_column("o/comparison.csv", "trusted").text[1], "yes");
    CHECK_NEAR(read_cell("o/link_changes.csv", "link", "fast", "volume_change"), -400, 1e-6);
    CHECK_NEAR(read_cell("o/link_changes.csv", "link", "slow", "volume_change"), 400, 1e-6);
    CHECK_NEAR(read_cell("o/pair_changes.csv", "origin", "a", "cost_change_hours"), 4000 * 2 / 60.0,
               1e-6);
    CHECK_NEAR(read_cell("o/classes.csv", "scenario", "alt", "vehicle_hours"), hours, 1e-6);
    CHECK_NEAR(read_cell("o/skims-alt.csv", "origin", "a", "cost"), 27, 1e-8);
    CHECK_CONTAINS(read_file("o/report.html"), "saves 40 vehicle-hours");
}

/* With q = 2000 + 800 cos, the mean of q (15 + q / 200) is 30000 + (2000^2 + 800^2 / 2) / 200. */
TEST(a_day_is_integrated_and_its_peak_found) {
    write_steady_scenario("base.ini", 2000, "amplitudes = 800\nperiods = 24h\npeaks = 08:30\n");
    COMPARE(write_two_roads(), "base.ini", "--step", "1h");
    CHECK_NEAR(total("base", "vehicle_hours"), 24 * (30000 + 21600) / 60.0, 1e-6);
    CHECK_NEAR(total("base", "peak_time_h"), 8.5, 1e-12);
}

TEST(windows_and_hourly_factors_count_to_the_second_whatever_the_step) {
    write_file("base.ini",
               "[run]\nhours = 3\nstep = 50min\ngap = 1e-12\n[demand main]\norigin = a\n"
               "destination = b\nfactors = 1000 2000 3000\n");
    write_alternative("[change x]\nlinks = fast\nclose = yes\nstart = 01:07\nduration = 9min\n"
                      "[demand fair]\norigin = b\ndestination = c\nmean = 600\nstart = 02:59\n");
    COMPARE(write_two_roads(), "base.ini", "alt.ini");
    CHECK_NEAR(total("base", "vehicle_hours"), (1000 * 20 + 2000 * 25 + 3000 * 30) / 60.0, 1e-7);
    CHECK_NEAR(total("alt", "vehicle_hours_change"), (0.15 * 2000 * (40 - 25) + 10 * 5) / 60.0,
               1e-7);
}

TEST(a_timed_closure_changes_nothing_outside_its_window) {
    COMPARE(project_file("networks/brussels-ring.graphml"), project_file("scenarios/weekday.ini"),
            project_file("scenarios/viaduct-closed.ini"), "--step", "1h", "--gap", "1e-12");
    csv_column change = read_column("o/timeline.csv", "vehicle_hours_change");
    REQUIRE(change.count == 48);
    for (int hour = 0; hour < 24; hour++) {
        if (hour >= 7 && hour < 10) {
            CHECK(change.value[24 + hour] > 1000);
        } else {
            CHECK_NEAR(change.value[24 + hour], 0, 1e-3);
        }
    }
    CHECK_NEAR(read_cell("o/links.csv", "link", "tunnel-in", "volume_lorry"), 0, 0);
}

TEST(trips_that_a_closure_cuts_off_are_counted_by_pair) {
    write_steady_scenario("base.ini", 2000,
                          "[demand far]\norigin = a\ndestination = c\nmean = 120\n");
    write_alternative("[change works]\nlinks = spur\nclose = yes\nstart = 07:00\nend = 10:00\n");
    run_result run = CHECK_STATUS(RUN("compare", write_two_roads(), "base.ini", "alt.ini"), 2);
    CHECK_CONTAINS(run.err, "no route from a to c between 07:00 and 10:00: 120 veh/h");
    run = COMPARE("two.graphml", "base.ini", "alt.ini", "--drop-unreachable");
    CHECK_CONTAINS(run.err, "leaves 360 trips without a route");
    CHECK_TEXT(read_file("o/unreachable.csv"),
               "scenario,origin,destination,class,trips\nalt,a,c,car,360\n");
    CHECK_NEAR(total("alt", "trips_change"), -360, 1e-8);
}

TEST(a_difference_within_the_gap_is_marked_and_the_uncertainty_covers_the_error) {
    const char *network = project_file("networks/brussels-ring.graphml");
    write_file("base.ini", "[run]\nhours = 1\nstep = 1h\n");
    write_alternative("growth = 0.01%\n");
    COMPARE(network, "base.ini", "alt.ini", "--gap", "1e-13");
    double exact = total("base", "vehicle_hours");
    CHECK_TEXT(read_column("o/comparison.csv", "trusted").text[1], "yes");
    CHECK_CONTAINS(COMPARE(network, "base.ini", "alt.ini", "--gap", "1e-2").out,
                   "too small to trust");
    CHECK_TEXT(read_column("o/comparison.csv", "trusted").text[1], "no");
    CHECK_NEAR(total("base", "vehicle_hours"), exact, total("base", "uncertainty_hours"));
}

TEST(a_day_without_a_profile_follows_the_weekday_shape) {
    write_file("base.ini", "[demand]\norigin = a\ndestination = b\nscale = 2000\n");
    CHECK_CONTAINS(COMPARE(write_two_roads(), "base.ini").out, "built-in weekday shape");
    CHECK_NEAR(total("base", "peak_time_h"), 8, 0.5);
    CHECK_NEAR(read_cell("o/links.csv", "link", "fast", "peak_volume_capacity"), 1.5, 0.01);
}

TEST(a_link_that_only_one_scenario_has_counts_as_empty_in_the_other) {
    write_steady_scenario("base.ini", 2000, "[run]\nhours = 1\n");
    write_alternative("[link ferry]\nfrom = a\nto = b\nfree_flow_time = 22\n");
    COMPARE(write_two_roads(), "base.ini", "alt.ini");
    CHECK_NEAR(read_cell("o/link_changes.csv", "link", "ferry", "volume_change"), 600, 1e-6);
    COMPARE("two.graphml", "alt.ini", "base.ini");
    CHECK_NEAR(read_cell("o/link_changes.csv", "link", "ferry", "volume_change"), -600, 1e-6);
}

TEST(runs_of_different_lengths_are_refused) {
    write_steady_scenario("base.ini", 2000, "");
    run_result run =
        RUN("compare", write_two_roads(), "base.ini", write_alternative("hours = 2\n"));
    CHECK_CONTAINS(CHECK_STATUS(run, 2).err, "lasts 2 h but the base 24 h");
}

TEST(odd_and_clashing_names_stay_text) {
    const char *odd = write_steady_scenario("=`<b>`.ini", 2000, "");
    CHECK_STATUS(RUN("compare", write_two_roads(), write_steady_scenario("x/s.ini", 1500, ""),
                     write_steady_scenario("y/s.ini", 1800, ""), odd, "--out", "o"),
                 0);
    csv_column names = read_column("o/comparison.csv", "scenario");
    REQUIRE(names.count == 3);
    CHECK_TEXT(names.text[1], "s-2");
    CHECK_CONTAINS(read_file("o/comparison.csv"), "'=`<b>`");
    CHECK(strstr(read_file("o/report.html"), "`<b>`") == NULL);
}
