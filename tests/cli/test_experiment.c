#include "support/files.h"

#include <math.h>

TEST(traffic_needs_no_file_and_meets_the_closed_form) {
    run_result run = RUN("experiment", "traffic", "--no-plots");
    REQUIRE(run.status == 0);
    CHECK_CONTAINS(run.out, "out/traffic");
    const char *summary = "out/traffic/summary.json";
    CHECK_NEAR(read_json_number(summary, "traffic.inflow_error_at_90_min.measured"), 0.681, 5e-4);
    CHECK_NEAR(read_json_number(summary, "traffic.settling_time_h.measured"), 19.3, 0.1);
    CHECK_NEAR(read_json_number(summary, "traffic.gradient_norm.measured"), 0, 1e-9);
    CHECK_NEAR(read_json_number(summary, "traffic.glpk_error.measured"), 0, 1e-6);
    csv_column flow = read_column("out/traffic/traffic.csv", "flow_3");
    REQUIRE(flow.count == 64 * 60 + 1);
    CHECK_NEAR(flow.value[flow.count - 1], (3 - cos(6.4) - 0.1 * cos(64 * sqrt(50))) * 49 / 83,
               1e-10);
    CHECK(!file_exists("out/traffic/traffic.gp"));
}

TEST(all_writes_every_table_and_figure_and_the_same_bytes_as_one) {
    REQUIRE(RUN("experiment", "all", "--quiet", "--out", "all").status == 0);
    const char *const names[] = {"quadratic",     "nonlinear", "nonlinear-pendulum", "linearized",
                                 "fidelity-ramp", "discrete",  "fidelity-constant",  "traffic"};
    for (int i = 0; i < 8; i++) {
        CHECK(file_exists(test_format("all/%s.csv", names[i])));
        CHECK(file_exists(test_format("all/%s.gp", names[i])));
    }
    run_result run = RUN("experiment", "quadratic", "--no-plots", "--out", "one");
    CHECK_CONTAINS(run.out, "rate of decay");
    CHECK_TEXT(read_file("one/quadratic.csv"), read_file("all/quadratic.csv"));
}

TEST(an_unknown_name_is_refused_with_the_nearest) {
    run_result run = RUN("experiment", "linearised");
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.err, "did you mean \"linearized\"");
    CHECK_CONTAINS(RUN("experiment", "zzz").err, "quadratic, nonlinear");
    CHECK(!file_exists("out"));
}
