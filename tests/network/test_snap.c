#include "network/lengths.h"
#include "network/snap.h"
#include "support/network_files.h"
#include "support/problems.h"

TEST(a_degree_of_longitude_shrinks_with_latitude) {
    wt_network globe = {.geographic = true};
    CHECK_NEAR(wt_distance(&globe, (wt_point){4, 50}, (wt_point){4, 51}), 111195, 1);
    CHECK_NEAR(wt_distance(&globe, (wt_point){4, 60}, (wt_point){4.01, 60}), 555.975, 0.01);
}

TEST(the_scan_agrees_with_trying_every_node) {
    loaded_network loaded = network_load(project_file("networks/brussels-ring.graphml"), NULL);
    const wt_network *network = loaded.network;
    wt_snapper *snapper = wt_snapper_create(network, NULL);
    REQUIRE(snapper);
    for (int i = 0; i < 400; i++) {
        wt_point point = {4.1 + fmod(i * 0.137, 0.6), 50.55 + i * 0.00125};
        int best = 0;
        for (int node = 1; node < network->node_count; node++) {
            if (wt_distance(network, point, network->nodes[node].at) <
                wt_distance(network, point, network->nodes[best].at)) {
                best = node;
            }
        }
        CHECK(wt_snap(snapper, point, (wt_place){0}, &loaded.reading.notes) == best);
    }
    wt_snapper_free(snapper);
    network_unload(&loaded);
}

TEST(dead_ends_are_passed_over_and_distances_reported) {
    test_problem *built = problem_create(3, 1);
    wt_network *network = built->network;
    problem_add_link(built, 0, 1, affine_latency(1, 0));
    problem_add_link(built, 1, 0, affine_latency(1, 0));
    problem_add_link(built, 1, 2, affine_latency(1, 0));
    wt_error error;
    CHECK(!wt_snapper_create(network, &error));
    CHECK_CONTAINS(error.message, "no coordinates");
    network->geographic = true;
    for (int i = 0; i < 3; i++) {
        network->nodes[i].at = (wt_point){4, 50 + 0.01 * i};
    }
    wt_snapper *snapper = wt_snapper_create(network, NULL);
    REQUIRE(snapper);
    wt_notes notes = {0};
    CHECK(wt_snap(snapper, (wt_point){4, 50.001}, (wt_place){"trips.csv", 2}, &notes) == 0);
    CHECK(wt_snap(snapper, (wt_point){4, 50.02}, (wt_place){"trips.csv", 3}, &notes) == 1);
    CHECK(wt_snap(snapper, (wt_point){50, 4}, (wt_place){"trips.csv", 4}, &notes) == -1);
    CHECK_CONTAINS(notes_from(&notes, WT_NOTE_ASSUMED), "111 m from node 0");
    CHECK_CONTAINS(notes_from(&notes, WT_NOTE_WARNING), "1,112 m from node 1");
    CHECK_CONTAINS(notes_from(&notes, WT_NOTE_ERROR), "swap the two numbers");
    wt_notes_clear(&notes);
    wt_snapper_free(snapper);
    problem_free(built);
}
