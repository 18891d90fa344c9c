/* Turn rules in each command. support/junction.h explains the expected values. */
#include "support/junction.h"
#include "wardrop.h"

#include <math.h>

#define DO(command, ...) RUN(command, write_crossroads(), "--out", "o", "--no-plots", __VA_ARGS__)
#define SOLVE(...) CHECK_STATUS(DO("solve", __VA_ARGS__), 0)

static const char LEFT_TURN[] = "[turn left]\nfrom = sx\nto = xw\n";

static const char *left_turn(const char *rest) {
    return write_file("s.ini", test_format("%s%s", LEFT_TURN, rest));
}

static double bypass(const char *column) {
    return read_cell("o/links.csv", "link", "bypass", column);
}

TEST(a_penalty_counts_in_flows_totals_and_skims_of_both_solvers) {
    SOLVE(left_turn("penalty = 90s\n"), "--skims", "csv");
    CHECK(read_column("o/links.csv", "link").count == 9);
    CHECK_NEAR(bypass("flow"), 150, 1e-6);
    CHECK_NEAR(read_json_number("o/summary.json", "total_travel_time"), 3500, 1e-5);
    CHECK_NEAR(read_json_number("o/summary.json", "objective"), 850 * 3.5 + 150 * 2.75, 1e-5);
    CHECK_NEAR(read_cell("o/skims.csv", "origin", "s", "time"), 3.5, 1e-8);
    CHECK_NEAR(read_cell("o/skims.csv", "origin", "s", "cost"), 3.5, 1e-8);
    SOLVE("s.ini", "--solver", "glpk", "--gap", "1e-11");
    CHECK_NEAR(bypass("flow"), 150, 1e-5);
    CHECK_NEAR(read_json_number("o/summary.json", "total_travel_time"), 3500, 1e-4);
}

TEST(a_ban_is_dodged_by_a_u_turn_unless_those_are_banned_too) {
    CHECK_CONTAINS(SOLVE(left_turn("ban = yes\n")).out, "--ban-u-turns");
    CHECK_NEAR(bypass("flow"), 200, 1e-6);
    SOLVE("s.ini", "--ban-u-turns");
    CHECK_NEAR(bypass("flow"), 1000, 1e-6);
    SOLVE(left_turn("ban = yes\n[turn round]\nfrom = xn\nto = nx\npenalty = 1min\n"),
          "--ban-u-turns");
    CHECK_NEAR(bypass("flow"), 300, 1e-6);
}

TEST(a_ban_over_two_junctions_holds_only_for_the_whole_run) {
    const char *north = "ban = yes\n[turn n]\nfrom = sx\nvia = xn\nto = nx\nban = yes\n";
    SOLVE(left_turn(north));
    CHECK_NEAR(read_cell("o/links.csv", "link", "xe", "flow"), 800, 1e-6);
    SOLVE(left_turn(test_format("%s[turn e]\nfrom = ex\nto = xw\nban = yes\n", north)));
    CHECK_NEAR(bypass("flow"), 400, 1e-6);
    CHECK_NEAR(read_cell("o/links.csv", "link", "nx", "flow"), 600, 1e-6);
}

TEST(default_penalties_go_by_angle_and_side_and_yield_to_a_rule) {
    SOLVE("--turn-penalties");
    CHECK_NEAR(bypass("flow"), 100 * 15 / 60.0, 1e-6);
    SOLVE("--turn-penalties", "--drive-on-left");
    CHECK_NEAR(bypass("flow"), 100 * 5 / 60.0, 1e-6);
    SOLVE("--set", "turn_penalties=1s 2s 1min 5min");
    CHECK_NEAR(bypass("flow"), 100, 1e-6);
    SOLVE(left_turn("penalty = 6s\n"), "--turn-penalties");
    CHECK_NEAR(bypass("flow"), 10, 1e-6);
}

TEST(a_rule_may_be_for_one_class) {
    SOLVE(left_turn("penalty = 1min\n[turn big]\nfrom = sx\nto = xw\nban = yes\nclass = lorry\n"
                    "[class lorry]\npce = 2\n[demand cars]\n"
                    "[demand goods]\nclass = lorry\norigin = s\ndestination = w\nmean = 30\n"),
          "--ban-u-turns");
    CHECK_NEAR(bypass("flow_lorry"), 30, 1e-6);
    CHECK_NEAR(bypass("flow_car"), 40, 1e-6);
}

/* The marginal time on the bypass is 2 + q / 50, against 4 minutes. */
TEST(the_optimum_and_its_tolls_count_penalties) {
    SOLVE("--turns", write_file("t.csv", "from_link,to_link,penalty\nsx,xw,120\n"), "--objective",
          "system");
    CHECK_NEAR(bypass("flow"), 100, 1e-6);
    CHECK_NEAR(read_json_number("o/summary.json", "price_of_anarchy"), 4000 / 3900.0, 1e-8);
    CHECK_STATUS(RUN("solve", "town", "o/tolls.ini", "--out", "p", "--no-plots"), 0);
    CHECK_NEAR(read_cell("p/links.csv", "link", "bypass", "flow"), 100, 1e-5);
}

TEST(compare_and_sweeps_count_a_timed_penalty_while_it_holds) {
    write_file("base.ini", "[run]\nhours = 2\n[demand]\nmean = 1\n");
    left_turn("penalty = 90s\nstart = 00:30\nend = 01:00\n[run]\nbase = base.ini\n");
    CHECK_STATUS(DO("compare", "base.ini", "s.ini"), 0);
    CHECK_NEAR(read_cell("o/comparison.csv", "scenario", "s", "vehicle_hours_change"),
               0.5 * 1000 * 1.5 / 60, 1e-6);
    CHECK_NEAR(read_cell("o/classes.csv", "scenario", "s", "vehicle_hours"), 4750 / 60.0, 1e-6);
    CHECK_STATUS(RUN("compare", "town", "s.ini", "--vary", "turn.left.penalty=0s,60s", "--out", "v",
                     "--no-plots"),
                 0);
    csv_column hours = read_column("v/comparison.csv", "vehicle_hours");
    REQUIRE(hours.count == 2);
    CHECK_NEAR(hours.value[1] - hours.value[0], 0.5 * 1000 / 60, 1e-6);
}

static double tracked_bypass(double time_h, const char *column) {
    csv_column times = read_column("o/flows.csv", "time_h");
    csv_column flows = read_column("o/flows.csv", column);
    for (size_t i = 8; i < times.count; i += 9) {
        if (fabs(times.value[i] - time_h) < 1e-9) {
            return flows.value[i];
        }
    }
    return NAN;
}

TEST(each_tracking_method_and_the_reference_follow_a_timed_ban) {
    static const char *const methods[] = {"gradient-feedback", "parameter-feedback", "hold",
                                          "prediction-correction", "gradient-flow"};
    left_turn("penalty = 1min\n[turn works]\nfrom = sx\nto = xw\nban = yes\nstart = 18:00\n"
              "[run]\nhours = 22\nstep = 1h\n[demand]\nmean = 1\n");
    for (size_t m = 0; m < sizeof methods / sizeof *methods; m++) {
        CHECK_STATUS(DO("track", "s.ini", "--method", methods[m], "--reference", "glpk"), 0);
        CHECK_NEAR(tracked_bypass(17, "flow"), 100, 0.01);
        CHECK_NEAR(tracked_bypass(22, "flow"), 200, 0.01);
        CHECK_NEAR(tracked_bypass(17, "reference_flow"), 100, 1e-4);
        CHECK_NEAR(tracked_bypass(22, "reference_flow"), 200, 1e-4);
        csv_column norm = read_column("o/samples.csv", "gradient_norm");
        CHECK(norm.value[norm.count - 1] < 0.01);
    }
}

TEST(live_counts_are_fitted_on_routes_that_obey_the_rules) {
    const char *counts = "time,link,count\n";
    for (int hour = 0; hour < 12; hour++) {
        counts = test_format("%s%d,sx,1350\n%d,xw,1350\n", counts, hour, hour);
    }
    CHECK_STATUS(DO("track", left_turn("penalty = 90s\n[demand]\nmean = 1\n"), "--counts",
                    write_file("c.csv", counts)),
                 0);
    CHECK_NEAR(tracked_bypass(11, "flow"), 150, 0.1); /* an estimate, not an exact equilibrium */
    csv_column demand = read_column("o/samples.csv", "demand_estimate");
    CHECK_NEAR(demand.value[demand.count - 1], 1500, 15);
}

TEST(the_library_obeys_them) {
    wt_error error;
    wt_traffic *traffic =
        wt_traffic_create(write_crossroads(), left_turn("penalty = 90s\n"), NULL, &error);
    const wt_traffic_state *state =
        traffic ? wt_traffic_solve(traffic, 0, &(double){1}, &error) : NULL;
    REQUIRE(state);
    CHECK(state->link_count == 9);
    CHECK_NEAR(state->flow[8], 150, 1e-6);
    CHECK_NEAR(state->total_travel_time, 3500, 1e-5);
    wt_traffic_free(traffic);
}

TEST(trips_that_a_ban_cuts_off_are_reported_with_it) {
    static const char cause[] =
        "every route takes a banned turn, such as that from link sx to link "
        "xw at node x";
    left_turn("ban = yes\n[change shut]\nlinks = bypass\nclose = yes\n[run]\nban_u_turns = yes\n");
    CHECK_CONTAINS(CHECK_STATUS(DO("solve", "s.ini"), 2).err, cause);
    CHECK_CONTAINS(CHECK_STATUS(RUN("check", "town", "s.ini"), 2).out, cause);
    CHECK_CONTAINS(SOLVE("s.ini", "--drop-unreachable").err, cause);
    CHECK_NEAR(read_cell("o/unreachable.csv", "origin", "s", "volume"), 1000, 1e-9);
    CHECK_NEAR(read_cell("o/links.csv", "link", "sx", "flow"), 0, 0);
}

TEST(a_bad_section_is_refused_with_its_line) {
    static const char *const cases[][2] = {
        {"from = sx\nto = xq\nban = yes", "s.ini:3: "},
        {"from = sx\nto = wx\nban = yes", "s.ini:3: links sx and wx do not meet"},
        {"from = sx\nto = xw\npenalty = -5s",
         "s.ini:4: penalty has \"-5s\"; give a time that is not"},
        {"from = sx\nto = xw\npenalty = 30",
         "s.ini:4: penalty has \"30\"; give a time with its unit"},
        {"from = sx\nto = xw\npenalty = 5s\nban = yes", "s.ini:4: [turn t] has both"},
        {"from = sx\nto = xw\nban = yes\nclass = van", "s.ini:5: "},
        {"from = sx\nto = xw", "s.ini:1: [turn t] changes nothing"},
        {"from = sx\nban = yes", "s.ini:1: [turn t] needs \"to = LINK\""},
        {"enabled = no\n[run]\nturn_penalties = 5s 9s",
         "s.ini:4: turn_penalties needs yes, or four"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_file("s.ini", test_format("[turn t]\n%s\n", cases[i][0]));
        CHECK_CONTAINS(CHECK_STATUS(DO("solve", "s.ini"), 2).err, cases[i][1]);
    }
}
