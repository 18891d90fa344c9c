#include "support/files.h"
#include "wardrop.h"

#include <math.h>

static const double SHARES[] = {71.0 / 83, 12.0 / 83, 49.0 / 83, 22.0 / 83, 61.0 / 83};

static wt_traffic *brussels(const char *setting, wt_error *error) {
    const char *const settings[] = {setting, NULL};
    return wt_traffic_create(project_file("networks/brussels.graphml"), NULL, settings, error);
}

TEST(solves_for_given_intensities_and_for_the_profile) {
    wt_traffic *traffic = brussels(NULL, NULL);
    REQUIRE(traffic != NULL);
    CHECK_TEXT(wt_traffic_link(traffic, 4), "5");
    CHECK(!wt_traffic_link(traffic, 5) && !wt_traffic_link(traffic, -1));
    CHECK(wt_traffic_layer(traffic, 0) && !wt_traffic_layer(traffic, 1));
    const wt_traffic_state *state = wt_traffic_solve(traffic, 0, (double[]){83}, NULL);
    REQUIRE(state && state->converged && state->link_count == 5);
    CHECK_NEAR(state->flow[0], 71, 1e-9);
    CHECK_NEAR(state->total_travel_time, 181 * 83, 1e-7);
    state = wt_traffic_solve(traffic, 0, NULL, NULL);
    REQUIRE(state != NULL);
    CHECK_NEAR(state->demand, 1.9, 1e-14);
    wt_error error;
    CHECK(!wt_traffic_solve(traffic, 0, (double[]){-1}, &error) && error.status == WT_BAD_INPUT);
    CHECK(!wt_traffic_solve(traffic, NAN, NULL, &error) && error.status == WT_BAD_INPUT);
    wt_traffic_free(traffic);
}

TEST(steps_to_the_end_of_the_run) {
    wt_error error;
    wt_traffic *traffic = brussels("run.hours = 31", &error);
    REQUIRE(traffic != NULL);
    int count = 0;
    for (const wt_traffic_state *state; (state = wt_traffic_step(traffic, &error)); count++) {
        double t = state->time_h, inflow = 3 - cos(0.1 * t) - 0.1 * cos(sqrt(50) * t);
        CHECK(count > 0 || state->demand_estimate == 0);
        for (int link = 0; t >= 30 && link < 5; link++) {
            CHECK_NEAR(state->flow[link], SHARES[link] * inflow, 1e-8);
        }
    }
    CHECK(count == 31 * 60 + 1 && error.status == WT_OK);
    wt_traffic_free(traffic);
}

TEST(bad_input_and_assumptions_reach_the_caller) {
    wt_error error;
    CHECK(!brussels("run.huors=1", &error) && error.status == WT_BAD_INPUT);
    CHECK_CONTAINS(error.message, "did you mean \"hours\"");
    CHECK(!wt_traffic_create("missing.graphml", NULL, NULL, NULL));
    write_file("a_net.tntp", "<END OF METADATA>\n1 2 100 1 1 0.15 4 0 0 1 ;\n");
    write_file("a_trips.tntp", "<END OF METADATA>\nOrigin 1\n2 : 5;\n");
    wt_traffic *traffic = wt_traffic_create("a_net.tntp", NULL, NULL, &error);
    REQUIRE(traffic != NULL);
    const char *notes = "";
    for (int i = 0; wt_traffic_note(traffic, i); i++) {
        notes = test_format("%s%s\n", notes, wt_traffic_note(traffic, i));
    }
    CHECK_CONTAINS(notes, "weekday");
    wt_traffic_free(traffic);
}

TEST(a_guessed_demand_is_said_to_be_one) {
    wt_traffic *traffic =
        wt_traffic_create(project_file("networks/wardropton.osm"), NULL, NULL, NULL);
    REQUIRE(traffic != NULL);
    const char *notes = "";
    for (int i = 0; wt_traffic_note(traffic, i); i++) {
        notes = test_format("%s%s\n", notes, wt_traffic_note(traffic, i));
    }
    CHECK_CONTAINS(notes, "rests on a guess");
    wt_traffic_free(traffic);
}

TEST(the_example_runs) {
    const char *const command[] = {BUILD_DIR "/tests/example-solve_and_track",
                                   project_file("networks/brussels.graphml"), NULL};
    run_result run = run_command(NULL, command);
    CHECK(run.status == 0);
    CHECK_CONTAINS(run.out, test_format("link 1 carries %.6f", 1.9 * SHARES[0]));
    CHECK_CONTAINS(run.out, " 0 h: demand 1.900000, estimated as 0.000000");
}
