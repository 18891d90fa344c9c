#include "network/road_types.h"
#include "support/network_files.h"

#include <stdio.h>

#define LINK_HEADER "link_id,from_node_id,to_node_id,"
#define TIMED_HEADER LINK_HEADER "directed,vdf_fftt,capacity\n"

/* Nodes 1 and 2 are 1 km apart. */
static const char *const two_nodes = "node_id,x_coord,y_coord\n1,4.351,50.8\n2,4.351,50.808993\n";

static const char *write_gmns(const char *nodes, const char *links, const char *config) {
    write_file("net/node.csv", nodes);
    write_file("net/link.csv", links);
    remove("net/config.csv");
    if (config) {
        write_file("net/config.csv", test_format("long_length,speed\n%s\n", config));
    }
    return "net";
}

static wt_link only_link(const char *columns, const char *cells, const char *config,
                         const wt_read_options *options) {
    const char *links = test_format(LINK_HEADER "%s\nx,1,2,%s\n", columns, cells);
    loaded_network loaded = network_load(write_gmns(two_nodes, links, config), options);
    REQUIRE(loaded.ok && loaded.network->link_count == 1);
    CHECK_TEXT(link_ends(loaded.network, "x"), "1>2");
    wt_link link = loaded.network->links[0];
    network_unload(&loaded);
    return link;
}

static double minutes(const char *columns, const char *cells, const char *config) {
    return only_link(columns, cells, config, NULL).latency.free_flow_time;
}

TEST(times_come_from_length_and_speed_in_their_units) {
    CHECK_NEAR(minutes("length,free_speed", "1,30", "kilometer,kph"), 2, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "1000,10", "meter,m/s"), 100.0 / 60, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "3520,20", "foot,mph"), 2, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "1,30", "mile,kph"), 3.218688, 1e-12);
    CHECK_NEAR(minutes("length (km),free_speed (mph)", "1.609344,30", NULL), 2, 1e-12);
    CHECK_NEAR(minutes("length,free_speed,VDF_fftt1", "1,30,7", "km,kph"), 7, 0);
}

TEST(a_speed_that_names_its_unit_keeps_it) {
    CHECK_NEAR(minutes("length,free_speed", "1.609344,30 mph", "km,kph"), 2, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "1,30 km/h", "km,mph"), 2, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "1,\"['30 mph', '20 mph']\"", "mile,kph"), 2.5, 1e-12);
    const char *unclear[] = {"30 knts", "-30 mph", "\"['30 mph', '20']\""};
    for (int i = 0; i < 3; i++) {
        const char *links = test_format(LINK_HEADER "length,free_speed\nx,1,2,1,%s\n", unclear[i]);
        CHECK_CONTAINS(network_refusal(write_gmns(two_nodes, links, "km,kph")), "link.csv:2: ");
    }
}

TEST(missing_units_and_values_are_worked_out) {
    CHECK_NEAR(minutes("length,free_speed", "1050,30", NULL), 2.1, 1e-12);
    CHECK_NEAR(minutes("length,free_speed", "3520,20", NULL), 2, 1e-12);
    CHECK_NEAR(minutes("free_speed", "30", NULL), 2, 1e-3);
    CHECK_NEAR(minutes("length,facility_type", "1,trunk", "km,mph"), 0.75, 1e-12);
}

TEST(a_wrong_length_unit_is_named_and_the_option_corrects_it) {
    const char *links = LINK_HEADER "length,free_speed\nx,1,2,3520,20\n";
    const char *projected = "node_id,x_coord,y_coord\n1,1500000,0\n2,1503400,0\n";
    const char *nodes[] = {two_nodes, projected, "node_id\n1\n2\n"};
    for (int i = 0; i < 3; i++) {
        const char *message = network_refusal(write_gmns(nodes[i], links, "mile,mph"));
        CHECK_CONTAINS(message, "config.csv:2: with miles");
        CHECK_CONTAINS(message, "--length-unit ft");
    }
    wt_link link = only_link("length,free_speed", "3520,20", "mile,mph",
                             &(wt_read_options){.length_unit = "ft"});
    CHECK_NEAR(link.latency.free_flow_time, 2, 1e-12);
}

TEST(capacity_is_per_lane_unless_told_otherwise) {
    const char *columns = "vdf_fftt,lanes,capacity,VDF_cap1";
    wt_read_options total = {.total_capacity = true};
    CHECK_NEAR(only_link(columns, "1,3,1000,", NULL, NULL).latency.capacity, 3000, 0);
    CHECK_NEAR(only_link(columns, "1,3,1000,", NULL, &total).latency.capacity, 1000, 0);
    CHECK_NEAR(only_link(columns, "1,3,1000,2500", NULL, NULL).latency.capacity, 2500, 0);
    CHECK_NEAR(only_link(columns, "1,2,,", NULL, NULL).latency.capacity, 1200, 0);
    CHECK_NEAR(only_link(columns, "1,\"['3', '2']\",1000,", NULL, NULL).latency.capacity, 2000, 0);
}

TEST(the_delay_function_comes_from_the_file_or_the_road_table) {
    const char *columns = "vdf_fftt,capacity,VDF_alpha1,vdf_beta,vdf_type";
    wt_latency bpr = only_link(columns, "1,9,0.5,2,", NULL, NULL).latency;
    CHECK(bpr.kind == WT_BPR && bpr.alpha == 0.5 && bpr.beta == 2);
    wt_road_table roads = {0};
    REQUIRE(wt_road_table_set(&roads, "all", "latency", "conical", NULL));
    wt_read_options options = {.roads = &roads};
    wt_latency conical = only_link(columns, "1,9,0.5,2,", NULL, &options).latency;
    CHECK(conical.kind == WT_CONICAL && conical.alpha == 4);
    CHECK(only_link(columns, "1,9,0.5,,INRETS", NULL, &options).latency.kind == WT_INRETS);
    wt_road_table_clear(&roads);
}

TEST(allowed_uses_keep_cars_off) {
    const char *columns = "length,free_speed,capacity,allowed_uses";
    CHECK(only_link(columns, "1,0,0,\"walk, bike\"", NULL, NULL).closed);
    CHECK(!only_link(columns, "1,9,9,WALK;AUTO", NULL, NULL).closed);
    CHECK(!only_link(columns, "1,9,9,", NULL, NULL).closed);
    CHECK(!only_link(columns, "1,9,9,motorised", NULL, NULL).closed);
}

TEST(only_directed_false_adds_the_way_back) {
    only_link("vdf_fftt,directed,dir_flag", "1,,-1", NULL, NULL);
    write_file("net/geometry.csv", "geometry_id,geometry\n5,\"LINESTRING Z (4.351 50.808993 0, "
                                   "4.36 50.806 0, 4.35 50.803 0, 4.351 50.8 0)\"\n");
    const char *links = LINK_HEADER "vdf_fftt,directed,geometry_id\nx,1.0,2.0,1,FALSE,5\n";
    loaded_network loaded = network_load(write_gmns(two_nodes, links, NULL), NULL);
    REQUIRE(loaded.ok && loaded.network->bend_count == 4);
    CHECK_TEXT(link_ends(loaded.network, "x-reverse"), "2>1");
    const wt_point *bends = loaded.network->bends;
    CHECK(bends[0].x == 4.35 && bends[1].x == 4.36 && bends[2].x == 4.36 && bends[3].x == 4.35);
    network_unload(&loaded);
}

/* The zones in order, as "ZONE@NODE", with ! after a node that routes may not pass. */
static const char *zones_of(const char *nodes, const char *links) {
    loaded_network loaded = network_load(write_gmns(nodes, links, NULL), NULL);
    REQUIRE(loaded.ok);
    const wt_network *network = loaded.network;
    const char *text = "";
    for (int i = 0; i < network->zone_ids.count; i++) {
        int node = network->node_of_zone[i];
        text = test_format("%s%s@%s%s ", text, wt_names_at(&network->zone_ids, i),
                           wt_names_at(&network->node_ids, node),
                           network->nodes[node].through ? "" : "!");
    }
    network_unload(&loaded);
    return text;
}

TEST(zones_find_their_nodes) {
    const char *star = TIMED_HEADER "a,1,9,0,1,9\nb,2,9,0,1,9\nc,3,9,0,1,9\n";
    CHECK_TEXT(zones_of("node_id,zone_id\n1,110.0\n2,7\n3,0\n9,\n", star), "110@1! 7@2! ");
    CHECK_TEXT(zones_of("node_id,zone_id\n9,1\n3,2\n1,1\n2,2\n", star), "1@1! 2@2! ");
    CHECK_TEXT(zones_of("node_id,zone_id,node_type\n1,5,\n2,5,Centroid\n3,6,\n9,,\n", star),
               "5@2! 6@3 ");
    CHECK_TEXT(zones_of("node_id,zone_id,through\n1,1,yes\n2,2,no\n3,,\n9,,\n", star), "1@1 2@2! ");
    CHECK_TEXT(
        zones_of("node_id,zone_id,x_coord,y_coord\n1,5,0,0\n2,5,4,0\n3,5,9,0\n9,,4,4\n", star),
        "5@2 ");
}

TEST(zones_that_routes_need_stay_open) {
    const char *nodes = "node_id,zone_id\n1,1\n2,2\n3,3\n8,\n9,\n";
    CHECK_TEXT(zones_of(nodes, TIMED_HEADER "a,1,8,0,1,9\nb,8,2,0,1,9\nc,2,9,0,1,9\nd,9,3,0,1,9\n"),
               "1@1 2@2 3@3 ");
    CHECK_TEXT(zones_of(nodes, TIMED_HEADER "a,1,2,0,1,9\nb,2,3,0,1,9\nc,3,1,0,1,9\n"),
               "1@1 2@2 3@3 ");
}

TEST(all_bad_rows_are_listed) {
    const char *links = LINK_HEADER "length,free_speed,capacity\n"
                                    "a,1,2,1,50,900\na,1,2,1,50,900\nb,1,3,1,50,900\n"
                                    "c,1,2,1,0,900\nd,1,2,1,50,0\ne,1,2,far,50,900\n";
    loaded_network loaded = network_load(write_gmns(two_nodes, links, "km,kph"), NULL);
    const char *errors = notes_from(&loaded.reading.notes, WT_NOTE_ERROR);
    CHECK(!loaded.ok && loaded.reading.notes.error_count == 5);
    CHECK_CONTAINS(errors, "link.csv:3: link id \"a\" is also on line 2");
    CHECK_CONTAINS(errors, "link.csv:4: to_node_id \"3\" is not in node.csv");
    CHECK_CONTAINS(errors, "link.csv:5: link c has a free_speed of 0");
    CHECK_CONTAINS(errors, "link.csv:6: link d from 1 to 2: the capacity is 0");
    CHECK_CONTAINS(errors, "link.csv:7: ");
    network_unload(&loaded);
}

TEST(missing_tables_and_columns_are_named) {
    write_file("net/node.csv", two_nodes);
    CHECK_CONTAINS(network_refusal("net"), "there is no link.csv");
    CHECK_CONTAINS(network_refusal(write_gmns(two_nodes, "link_id,from_node_id\n1,1\n", NULL)),
                   "to_node_id");
    CHECK_CONTAINS(network_refusal(write_gmns(two_nodes, TIMED_HEADER, NULL)), "no links");
    CHECK_CONTAINS(
        network_refusal(write_gmns(two_nodes, LINK_HEADER "length\nx,1,2,1\n", "rod,kph")),
        "\"rod\" is unknown");
}

TEST(damaged_tables_are_not_misread) {
    const char *links = TIMED_HEADER "a,1,2,1,1,900\n";
    CHECK_CONTAINS(network_refusal(write_gmns(two_nodes, test_format("%sb,2,1,1,1", links), NULL)),
                   "cut short");
    CHECK_CONTAINS(
        network_refusal(write_gmns(two_nodes, test_format("%sTotal,,,,1,900", links), NULL)),
        "link.csv:3: from_node_id is blank");
    CHECK_CONTAINS(network_refusal(write_gmns("node_id\n", links, NULL)), "no nodes");
    CHECK_CONTAINS(network_refusal(write_gmns(two_nodes, links, "km,kph\nmile,mph")),
                   "config.csv:3: a second row");
}

TEST(every_trip_of_lima_is_accounted_for) {
    const char *folder = test_format("%s", public_data("gmns/lima"));
    CHECK_CONTAINS(network_refusal(folder), "look like feet. Give --length-unit ft");
    loaded_network loaded = network_load(folder, &(wt_read_options){.length_unit = "ft"});
    REQUIRE(loaded.ok && loaded.network->link_count == 6095);
    CHECK_NEAR(link_called(loaded.network, "1 100002")->latency.free_flow_time,
               277.0 / 5280 / 25 * 60, 1e-12);
    for (int i = 0; i < loaded.network->zone_ids.count; i++) { /* its demand names nodes */
        CHECK_TEXT(wt_names_at(&loaded.network->node_ids, loaded.network->node_of_zone[i]),
                   wt_names_at(&loaded.network->zone_ids, i));
    }
    wt_matrix trips = {0};
    wt_demand_totals totals;
    CHECK(wt_load_demand(&loaded.reading, loaded.file.demand_path, loaded.network, &trips, &totals,
                         NULL));
    CHECK(totals.read == 32041 && totals.intrazonal == 2476 && totals.assigned == 29565);
    wt_matrix_clear(&trips);
    network_unload(&loaded);
}
