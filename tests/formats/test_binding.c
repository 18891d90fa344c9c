#include "support/demand_files.h"

/* A ring of the nodes 1, 2, 3 and Gare, on which zone 1 is node 3 and zone 9 is node 2. */
static loaded_demand on_ring(const char *table) {
    static const char *const ids[] = {"1", "2", "3", "Gare"};
    wt_network *network = wt_network_create(NULL);
    for (int i = 0; i < 4; i++) {
        REQUIRE(wt_network_add_node(network, ids[i], NULL) == i);
        network->nodes[i].at = (wt_point){4.30 + 0.01 * i, 50.85};
        wt_link link = {.from = i, .to = (i + 1) % 4};
        REQUIRE(wt_network_add_link(network, ids[i], &link, NULL) == i);
    }
    network->geographic = true;
    REQUIRE(wt_network_add_zone(network, "1", 2, NULL) &&
            wt_network_add_zone(network, "9", 1, NULL));
    loaded_demand loaded = demand_load(write_file("od.csv", table), network, NULL);
    wt_network_free(network);
    return loaded;
}

TEST(ids_name_zones_and_failing_that_nodes) {
    CHECK_TEXT(on_ring("o,d,volume\n1,009,5\n").trips, "3>2=5");
    loaded_demand nodes = on_ring("o,d,volume\nGare,9,5\n");
    CHECK_TEXT(nodes.trips, "Gare>2=5");
    CHECK_CONTAINS(nodes.notes, "od.csv:2: \"Gare\" is not a zone");
}

TEST(whole_ids_find_nodes_that_were_saved_as_reals) {
    const char *body = "<node id='1.0'/><node id='2.0'/>"
                       "<edge source='1.0' target='2.0'>{free_flow_time=1}</edge>";
    loaded_network loaded = network_load(write_graphml("directed", body), NULL);
    REQUIRE(loaded.ok);
    CHECK_TEXT(
        demand_load(write_file("od.csv", "o,d,trips\n1.0,2,5\n"), loaded.network, NULL).trips,
        "1.0>2.0=5");
    network_unload(&loaded);
}

TEST(ids_that_may_be_either_are_refused_until_the_header_says) {
    CHECK_CONTAINS(on_ring("o,d,volume\n1,2,5\n").trips,
                   "\"2\" is a node but not a zone, while \"1\" is both");
    CHECK_TEXT(on_ring("origin_node,destination_node,volume\n1,2,5\n").trips, "1>2=5");
}

TEST(every_trip_is_accounted_for) {
    loaded_demand loaded = on_ring("o,d,volume\n1,9,5\n9,9,20\n1,9,1\n1,77,300\n88,1,0\n");
    CHECK(loaded.totals.read == 326 && loaded.totals.assigned == 6);
    CHECK(loaded.totals.intrazonal == 20 && loaded.totals.unknown == 300);
    CHECK_CONTAINS(loaded.trips, "od.csv:5: unknown zone or node \"77\", with a volume of 300");
    CHECK_CONTAINS(loaded.notes, "1 entry repeats");
    CHECK_CONTAINS(loaded.notes, "20 of the 326 trips are intrazonal");
    CHECK_TEXT(on_ring("o,d,volume\n1,9,5\n88,1,0\n").trips, "3>2=5");
}

TEST(an_unknown_id_gets_the_likely_remedy) {
    CHECK_CONTAINS(on_ring("o,d,volume\nGARE,9,5\n").trips, "did you mean \"Gare\"?");
    CHECK_CONTAINS(on_ring("o,d,volume\n1.39603E+09,9,5\n").trips, "a spreadsheet has reformatted");
}

TEST(coordinates_go_to_the_nearest_node) {
    CHECK_TEXT(on_ring("origin_lat,origin_lon,destination_lat,destination_lon,trips\n"
                       "50.851,4.301,50.849,4.329,5\n50.85,4.299,50.85,4.331,2\n")
                   .trips,
               "1>Gare=7");
    CHECK_CONTAINS(on_ring("o_x,o_y,d_x,d_y,volume\n50.85,4.3,50.85,4.33,5\n").trips, "od.csv:2: ");
}
