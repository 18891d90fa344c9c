/* A change in a planner's words: streets, areas, circles and cordons; speeds and lanes. */
#include "support/studies.h"

#include <string.h>

/* An invented road of five links of 1 km at 60 km/h, both ways, along the equator. East are e1 to
 * e5, west w1 to w5. Link e3 is slower, at 20 km/h, and e5 has one lane where the others have 3. */
static const char *write_road(const char *crs, double step) {
    char *nodes = "node_id,x_coord,y_coord\n";
    char *links = "link_id,from_node_id,to_node_id,length,free_speed,lanes,capacity,name,"
                  "facility_type\n";
    for (int i = 0; i <= 5; i++) {
        nodes = test_format("%s%d,%.9g,0\n", nodes, i, i * step);
    }
    for (int i = 1; i <= 5; i++) {
        const char *name = i < 3 ? "Rue Haute - Hoogstraat" : "Rue Basse - Laagstraat";
        links = test_format("%se%d,%d,%d,1,%d,%d,500,%s,primary\nw%d,%d,%d,1,60,3,500,%s,trunk\n",
                            links, i, i - 1, i, i == 3 ? 20 : 60, i == 5 ? 1 : 3, name, i, i, i - 1,
                            name);
    }
    write_file("road/config.csv", test_format("long_length,speed,crs\nkm,kph,%s\n", crs));
    write_file("road/node.csv", nodes);
    write_file("road/link.csv", links);
    write_file("road/demand.csv", "origin,destination,volume\n0,5,300\n");
    return "road";
}

/* The district holds nodes 2, 3 and 4, and the middles of links 3 and 4. */
static run_result change(const char *keys) {
    if (!file_exists("road")) {
        write_road("4326", 0.009);
    }
    write_file("plan/district.geojson", "{\"type\":\"Polygon\",\"coordinates\":[[[0.016,-0.01],"
                                        "[0.038,-0.01],[0.038,0.01],[0.016,0.01],[0.016,-0.01]]]}");
    write_file("plan/s.ini", test_format("[run]\ntoll_factor = 1\n[change x]\n%s\n", keys));
    return RUN("solve", "road", "plan/s.ini", "--out", "o", "--no-plots", "--threads=1");
}

static const char *selected_by(const char *keys) {
    CHECK_STATUS(change(test_format("%s\ntoll = 9", keys)), 0);
    csv_column links = read_column("o/links.csv", "link"),
               cost = read_column("o/links.csv", "cost");
    const char *ids = "";
    for (size_t i = 0; i < links.count; i++) {
        ids = cost.value[i] > 9 ? test_format("%s%s%s", ids, *ids ? " " : "", links.text[i]) : ids;
    }
    return ids;
}

static double of_link(const char *link, const char *column) {
    return read_cell("o/links.csv", "link", link, column);
}

TEST(a_place_selects_the_links_inside_and_narrows_names_and_types) {
    CHECK_TEXT(selected_by("names = HOOGSTRAAT"), "e1 w1 e2 w2");
    CHECK_TEXT(selected_by("area = district.geojson"), "e3 w3 e4 w4");
    CHECK_TEXT(selected_by("area = 0.016,-1,0.038,1"), "e3 w3 e4 w4");
    CHECK_TEXT(selected_by("circle = 0.027, 0, 1.2km"), "e3 w3 e4 w4");
    CHECK_TEXT(selected_by("circle = 0.027 0 1600 m\nnames = Rue Haute"), "e2 w2");
    CHECK_TEXT(selected_by("area = district.geojson\ntypes = trunk"), "w3 w4");
}

TEST(a_cordon_selects_the_crossings_in_its_direction) {
    CHECK_TEXT(selected_by("area = district.geojson\ncordon = in"), "e2 w5");
    CHECK_TEXT(selected_by("area = district.geojson\ncordon = out"), "w2 e5");
    CHECK_TEXT(selected_by("circle = 0.027, 0, 1.2km\ncordon = both"), "e2 w2 e5 w5");
}

TEST(a_radius_is_converted_to_the_unit_of_projected_coordinates) {
    write_road("", 1000 / 0.3048);
    CHECK_TEXT(selected_by("circle = 9842, 0, 1.2km"), "e3 w3 e4 w4");
    CHECK_TEXT(selected_by("circle = 9842, 0, 3900"), "e3 w3 e4 w4");
}

/* On the links going west, which are empty, the time is that of free flow. */
TEST(a_districts_speed_is_a_limit_and_a_streets_is_set) {
    const char *said = CHECK_STATUS(change("area = district.geojson\nspeed = 30"), 0).out;
    CHECK_CONTAINS(said, "[change x] selects 4 links (4");
    CHECK_CONTAINS(said, "inside the area, on \"Rue Basse - Laagstraat\"");
    CHECK_CONTAINS(said, "leaves 1 of the 4 links of [change x] unchanged");
    CHECK_CONTAINS(read_file("o/summary.json"), "selects 4 links");
    CHECK_NEAR(of_link("w3", "time"), 2, 1e-12);
    CHECK_NEAR(of_link("w2", "time"), 1, 1e-12);
    CHECK_NEAR(of_link("e3", "time"), 3, 1e-3);
    CHECK_STATUS(change("names = Laagstraat\nspeed = 25 mph"), 0);
    CHECK_NEAR(of_link("e3", "time"), 60 / (25 * 1.609344), 1e-3);
    CHECK_CONTAINS(change("area = district.geojson\nspeed = 90").err,
                   "warning: plan/s.ini:5: \"speed = 90\" leaves 4 of the 4 links");
}

TEST(lanes_scale_the_capacity_and_never_take_the_last) {
    CHECK_CONTAINS(CHECK_STATUS(change("names = Rue Basse\nlanes = -1"), 0).out,
                   "leaves 1 of the 6");
    CHECK_NEAR(of_link("e4", "volume_capacity"), 300.0 / 1000, 1e-5);
    CHECK_NEAR(of_link("e5", "volume_capacity"), 300.0 / 500, 1e-5);
    CHECK_STATUS(change("links = e4 e5\nlanes = 2\n[change y]\nlinks = e5\nlanes = +1"), 0);
    CHECK_NEAR(of_link("e4", "volume_capacity"), 300.0 / 1000, 1e-5);
    CHECK_NEAR(of_link("e5", "volume_capacity"), 300.0 / 1500, 1e-5);
    CHECK_STATUS(change("links = e4\nlanes = -1\n[change y]\nlinks = e4\nlanes = -1"), 0);
    CHECK_NEAR(of_link("e4", "volume_capacity"), 300.0 / 500, 1e-5);
}

TEST(the_tolls_of_an_optimum_keep_the_area_and_the_time) {
    change("area = district.geojson\nspeed = 30");
    CHECK_STATUS(RUN("solve", "road", "plan/s.ini", "--objective=system", "--at=08:15", "--out",
                     "best", "--no-plots"),
                 0);
    CHECK_TEXT(RUN("solve", "road", "best/tolls.ini", "--out", "o", "--no-plots").err, "");
    CHECK_NEAR(of_link("w3", "time"), 2, 1e-12);
}

TEST(bad_places_speeds_and_lanes_are_refused_with_the_remedy) {
    static const char *const cases[][2] = {
        {"area = nowhere.geojson\ntoll = 1", "nowhere.geojson"},
        {"circle = 0, 0.027, 100m\ntoll = 1", "x (the longitude) comes first"},
        {"circle = 0.027, 0, 2\ntoll = 1", "a radius with its unit"},
        {"circle = 0, 0, 1km\narea = district.geojson\ntoll = 1", "keep one"},
        {"area = district.geojson\nnames = Rue Haute\ntoll = 1", "all elsewhere"},
        {"area = district.geojson\ncordon = north\ntoll = 1", "\"cordon = in\""},
        {"links = e1\ncordon = in\ntoll = 1", "the edge of an area"},
        {"names = e1\ntoll = 1", "give it under links"},
        {"links = e1\nspeed = fast", "such as 30 (km/h) or 20mph"},
        {"links = e1\nspeed = 30\nfree_flow_time = 2", "keep one"},
        {"links = e1\nlanes = 0", "close = yes"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(CHECK_STATUS(change(cases[i][0]), 2).err, cases[i][1]);
    }
}

TEST(what_a_network_does_not_state_is_not_guessed) {
    static const char *const cases[][2] = {{"links = fast\nlanes = -1", "give capacity_factor"},
                                           {"links = fast\nspeed = 30", "give --length-unit"},
                                           {"circle = 0, 0, 1\ntoll = 1", "needs the coordinates"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_steady_scenario("s.ini", 10, test_format("[change x]\n%s\n", cases[i][0]));
        CHECK_CONTAINS(CHECK_STATUS(RUN("check", write_two_roads(), "s.ini"), 2).out, cases[i][1]);
    }
}

TEST(brussels_streets_are_found_in_either_language_and_in_merged_names) {
    const char *network = public_data("osm/brussels-city.graphml");
    write_file("s.ini", "[change a]\nnames = Avenue Louise - Louizalaan\nlanes = -1\n"
                        "[change b]\nnames = wetstraat\nspeed = 30\n");
    const char *said = CHECK_STATUS(RUN("check", network, "s.ini"), 0).out;
    CHECK_CONTAINS(said, "[change a] selects 107 links");
    CHECK_CONTAINS(said, "[change b] selects 22 links");
}
