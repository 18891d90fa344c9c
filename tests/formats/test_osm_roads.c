#include "network/access.h"
#include "support/osm_files.h"

#include <math.h>
#include <string.h>

#define MAIN " highway=primary\n"

static bool has_link(const loaded_network *loaded, const char *id) {
    return wt_names_find(&loaded->network->link_ids, id) >= 0;
}

static const char *ways_of(const loaded_network *loaded, const char *id) {
    return wt_link_osm_ways(loaded->network, link_called(loaded->network, id));
}

TEST(ways_are_merged_between_junctions_and_cut_at_them) {
    loaded_network loaded = load_extract("w1 11 21 21 31" MAIN "w2 41 31" MAIN "w3 41 51 61" MAIN
                                         "w4 51 52 highway=residential\nw5 21 22 highway=footway\n"
                                         "w6 41 42 highway=service\nw7 61 71 maxspeed=30" MAIN,
                                         NULL);
    CHECK(loaded.network->node_count == 5 && loaded.network->link_count == 8);
    const wt_link *link = link_called(loaded.network, "11-51-0");
    CHECK_NEAR(link->length, 4 * OSM_STEP, 1e-3);
    CHECK_NEAR(link->latency.free_flow_time, 4 * OSM_STEP / 1000 / 50 * 60, 1e-6);
    CHECK(link->bend_count == 3 && loaded.network->bends[link->first_bend].x == 10.002);
    CHECK_TEXT(ways_of(&loaded, "11-51-0"), "1 2 3");
    CHECK_TEXT(ways_of(&loaded, "51-11-0"), "3 2 1");
    CHECK_TEXT(ways_of(&loaded, "61-71-0"), "7");
    CHECK_CONTAINS(notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED), "1 footway, 1 service");
    CHECK_CONTAINS(loaded.network->credit, "OpenStreetMap");
    network_unload(&loaded);
}

TEST(one_way_streets_and_tags_by_direction) {
    loaded_network loaded =
        load_extract("w1 11 21 oneway=yes" MAIN "w2 31 21 oneway=yes" MAIN "w3 12 22 oneway=-1" MAIN
                     "w4 13 23 highway=motorway\nw5 14 24 25 15 14 junction=roundabout" MAIN
                     "w6 16 26 lanes=3 lanes:forward=2 motor_vehicle:backward=no" MAIN
                     "w7 36 26 lanes=3 lanes:forward=2 motor_vehicle:backward=no" MAIN
                     "w8 17 27 oneway=reversible" MAIN,
                     NULL);
    const char *present[] = {"11-21-0", "31-21-0", "22-12-0", "13-23-0", "14-14-0"};
    const char *absent[] = {"21-11-0", "11-31-0", "12-22-0", "23-13-0", "14-14-1"};
    for (int i = 0; i < 5; i++) {
        CHECK(has_link(&loaded, present[i]) && !has_link(&loaded, absent[i]));
    }
    CHECK(link_called(loaded.network, "16-26-0")->latency.capacity == 2400);
    CHECK(link_called(loaded.network, "26-36-0")->latency.capacity == 1200);
    CHECK(!link_called(loaded.network, "16-26-0")->closed &&
          link_called(loaded.network, "26-16-0")->closed);
    CHECK(link_called(loaded.network, "17-27-0")->closed);
    network_unload(&loaded);
}

TEST(a_ring_of_ways_without_a_junction_is_kept) {
    loaded_network loaded = load_extract("w1 11 21" MAIN "w2 22 21" MAIN "w3 22 12 11" MAIN, NULL);
    REQUIRE(loaded.network->link_count == 2);
    CHECK_NEAR(loaded.network->links[1].length, 4 * OSM_STEP, 1e-3);
    network_unload(&loaded);
}

TEST(barriers_close_links_unless_they_are_gates) {
    loaded_network loaded = load_extract(
        "n21 barrier=bollard\nn22 barrier=gate\nn23 barrier=gate access=private\n"
        "n24 barrier=bollard motor_vehicle=yes\nn35 barrier=bollard\nn26 barrier=bus_trap\n"
        "w1 11 21 31" MAIN "w2 12 22 32" MAIN "w3 13 23 33" MAIN "w4 14 24 34" MAIN
        "w5 15 25 35" MAIN "w6 16 26 36" MAIN,
        NULL);
    for (int row = 1; row <= 6; row++) {
        const wt_link *link = link_called(loaded.network, test_format("1%d-3%d-0", row, row));
        CHECK(link->closed == (row == 1 || row == 3 || row == 6));
        CHECK(!(link->banned & WT_USE_BUS) == (row != 1));
    }
    network_unload(&loaded);
}

static double signal_seconds(const loaded_network *loaded, const char *id) {
    const wt_link *link = link_called(loaded->network, id);
    return 60 * link->latency.free_flow_time - link->length / (50 / 3.6);
}

TEST(a_signal_delays_those_who_come_to_it) {
    const char *town = "n31 highway=traffic_signals\nn23 highway=traffic_signals "
                       "traffic_signals:direction=backward\n"
                       "w1 11 31 51" MAIN "w2 31 32" MAIN "w3 13 23 33" MAIN;
    loaded_network loaded = load_extract(town, NULL);
    CHECK_NEAR(signal_seconds(&loaded, "11-31-0"), 10, 1e-9);
    CHECK_NEAR(signal_seconds(&loaded, "31-51-0"), 0, 1e-9);
    CHECK_NEAR(signal_seconds(&loaded, "13-33-0"), 0, 1e-9);
    CHECK_NEAR(signal_seconds(&loaded, "33-13-0"), 10, 1e-9);
    network_unload(&loaded);

    write_file("s.ini",
               "[road all]\nsignal_delay = 25s\n[demand]\norigin = 11\ndestination = 51\nmean = 1\n"
               "[change calm]\nlinks = 11-31-0\nspeed = 30\n");
    REQUIRE(RUN("solve", "town.osm", "s.ini", "--out", "out", "--no-plots").status == 0);
    CHECK_NEAR(60 * read_column("out/links.csv", "time").value[0], 2 * OSM_STEP / (30 / 3.6) + 25,
               1e-3);
    CHECK_TEXT(read_column("out/links.csv", "osm_way").text[0], "1");
}

TEST(signals_on_the_approaches_count_once) {
    write_file("a.osm",
               "<osm><node id='1' lon='0' lat='0'/><node id='3' lon='0.002' lat='0'/>"
               "<node id='2' lon='0.0019' lat='0'><tag k='highway' v='traffic_signals'/></node>"
               "<node id='4' lon='0.0021' lat='0'><tag k='highway' v='traffic_signals'/></node>"
               "<node id='5' lon='0.004' lat='0'/><node id='6' lon='0.002' lat='0.002'/>"
               "<way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='4'/><nd ref='5'/><tag "
               "k='highway' v='primary'/></way>"
               "<way id='2'><nd ref='3'/><nd ref='6'/><tag k='highway' v='primary'/></way></osm>");
    loaded_network loaded = network_load("a.osm", NULL);
    REQUIRE(loaded.ok);
    CHECK_NEAR(signal_seconds(&loaded, "1-3-0") + signal_seconds(&loaded, "3-5-0"), 10, 1e-9);
    network_unload(&loaded);
}

TEST(a_scenario_takes_service_roads_in) {
    wt_road_table roads = {0};
    REQUIRE(wt_road_table_set(&roads, "service", "cars", "yes", NULL));
    loaded_network loaded =
        load_extract("w1 11 21 highway=service\nw2 12 22 highway=service service=parking_aisle\n",
                     &(wt_read_options){.roads = &roads});
    CHECK(!link_called(loaded.network, "11-21-0")->closed);
    CHECK(link_called(loaded.network, "12-22-0")->no_through & WT_USE_CAR);
    network_unload(&loaded);
    wt_road_table_clear(&roads);
}

TEST(a_way_is_not_joined_across_its_missing_nodes) {
    loaded_network loaded =
        load_extract("w1 500 11 21 501 41 51" MAIN "w1 500 11 21 501 41 51" MAIN, NULL);
    CHECK(loaded.network->link_count == 4 && has_link(&loaded, "11-21-0") &&
          has_link(&loaded, "41-51-0"));
    CHECK(notes_about(&loaded.reading.notes, "clipped roads") == 1);
    CHECK(notes_about(&loaded.reading.notes, "repeated elements") == 1);
    network_unload(&loaded);
}

TEST(an_extract_is_clipped_to_a_box_or_a_polygon) {
    write_extract("w1 11 21 31 41 51" MAIN "w2 15 25" MAIN);
    write_file("study/part.geojson",
               "{\"type\":\"Polygon\",\"coordinates\":[[[10,0],[10.0045,0],[10,0.0045]]]}");
    write_file("study/s.ini",
               "[run]\nclip = part.geojson\n[demand]\norigin = 11\ndestination = 31\n");
    REQUIRE(RUN("solve", "town.osm", "study/s.ini", "--out", "out", "--no-plots").status == 0);
    csv_column links = read_column("out/links.csv", "link");
    CHECK(links.count == 2 && strcmp(links.text[0], "11-31-0") == 0);

    REQUIRE(
        RUN("convert", "town.osm", "part.graphml", "--clip", "10.0015,0,10.0045,0.002").status ==
        0);
    loaded_network loaded = network_load("part.graphml", NULL);
    CHECK(loaded.ok && loaded.network->link_count == 2);
    CHECK_TEXT(ways_of(&loaded, "21-41-0"), "1");
    network_unload(&loaded);
    CHECK_CONTAINS(RUN("check", "town.osm", "--clip", "0,10,1,11").err,
                   "the extract spans 10.0010,0.0010,");
    CHECK_CONTAINS(RUN("check", "part.graphml", "--clip", "0,10,1,11").err,
                   "only an OpenStreetMap extract");
}

TEST(gates_are_where_main_roads_leave_the_map) {
    loaded_network loaded = load_extract(
        "n34 highway=turning_circle\nw1 500 12 32 lanes=3 lanes:forward=2 name=West" MAIN
        "w2 32 52 oneway=yes" MAIN "w3 32 34" MAIN "w4 32 31 highway=residential\n",
        NULL);
    const wt_land *land = &loaded.file.land;
    REQUIRE(land->gate_count == 2);
    CHECK_TEXT(wt_names_at(&loaded.network->node_ids, land->gates[0].node), "12");
    CHECK_TEXT(wt_names_at(&land->names, land->gates[0].name), "West");
    CHECK(land->gates[0].cut && land->gates[0].capacity_in == 2400 &&
          land->gates[0].capacity_out == 1200);
    CHECK(!land->gates[1].cut && land->gates[1].capacity_in == 0 &&
          land->gates[1].capacity_out == 1200);
    network_unload(&loaded);
}
