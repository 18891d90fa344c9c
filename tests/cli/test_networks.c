/* The example networks and real files, from the command line. */
#include "support/files.h"

#define SOLVE(...) CHECK(RUN("solve", __VA_ARGS__, "--out", "out", "--no-plots").status == 0)

static double summary(const char *key) {
    return read_json_number("out/summary.json", key);
}

TEST(brussels_splits_in_parts_of_83) {
    SOLVE(project_file("networks/brussels.graphml"));
    csv_column flow = read_column("out/links.csv", "flow");
    const double parts[] = {71, 12, 49, 22, 61};
    REQUIRE(flow.count == 5 && flow.value[0] > 0);
    for (int i = 0; i < 5; i++) {
        CHECK_NEAR(flow.value[i] / (flow.value[0] + flow.value[1]), parts[i] / 83, 1e-10);
    }
}

TEST(braess_and_pigou_take_the_times_that_they_state) {
    SOLVE(project_file("networks/braess.graphml"), "--at", "06:00");
    CHECK_NEAR(summary("total_travel_time") / 4000, 80, 1e-8);
    SOLVE(project_file("networks/pigou.graphml"));
    CHECK_NEAR(summary("total_travel_time") / 1000, 60, 1e-8);
}

TEST(the_ring_solves_with_each_of_its_matrices) {
    const char *ring = project_file("networks/brussels-ring.graphml");
    SOLVE(ring);
    CHECK(read_column("out/links.csv", "flow").count == 164);
    SOLVE(ring, "--demand", project_file("networks/brussels-ring-other.csv"));
    SOLVE(ring, "--demand", project_file("networks/brussels-ring-lorries.csv"));
}

TEST(openstreetmap_brussels_reaches_a_gap_of_1e_10) {
    SOLVE(public_data("osm/brussels-city.graphml"), "--demand",
          public_data("osm/brussels-city-demand.csv"), "--gap", "1e-10");
    CHECK(summary("converged") == 1 && summary("relative_gap") <= 1e-10);
    CHECK(read_column("out/links.csv", "flow").count == 4393);
}

TEST(gmns_gives_the_objectives_of_tntp) {
    SOLVE(public_data("gmns/sioux-falls"), "--gap", "1e-12");
    CHECK_NEAR(summary("objective") / 4231335.28710744, 1, 1e-8);
    SOLVE(public_data("gmns/anaheim"), "--gap", "1e-12");
    CHECK_NEAR(summary("objective") / 1286032.17109602, 1, 1e-8);
}

TEST(one_option_corrects_lima) {
    run_result refused = RUN("solve", public_data("gmns/lima"), "--out", "out");
    CHECK(refused.status == 2 && !file_exists("out/summary.json"));
    CHECK_CONTAINS(refused.err, "--length-unit ft");
    SOLVE(public_data("gmns/lima"), "--length-unit", "ft");
}
