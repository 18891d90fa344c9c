#include "network/access.h"
#include "support/network_files.h"

/* A street of 1 km from node 1 to node 2, with `tags`. */
static loaded_network load_street(const char *tags, const wt_road_table *roads) {
    const char *path = write_graphml(
        "directed",
        test_format("{crs=epsg:4326}{created_with=OSMnx}"
                    "<node id='1'>{x=4}{y=50}</node><node id='2'>{x=4}{y=50.009}</node>"
                    "<edge source='1' target='2' id='0'>{osmid=7}{length=1000}%s</edge>",
                    tags));
    loaded_network loaded = network_load(path, &(wt_read_options){.roads = roads});
    REQUIRE(loaded.ok && loaded.file.setting_count == 0);
    return loaded;
}

static wt_link street(const char *tags, const wt_road_table *roads) {
    loaded_network loaded = load_street(tags, roads);
    wt_link link = *link_called(loaded.network, "1-2-0");
    network_unload(&loaded);
    return link;
}

TEST(speed_limits_in_every_spelling) {
    static const struct {
        const char *tag;
        double speed;
    } cases[] = {{"70", 70},
                 {"70 km/h", 70},
                 {"25 mph", 40.2336},
                 {"25mph", 40.2336},
                 {"10 knots", 18.52},
                 {"['30', '60']", 40},
                 {"30;60", 40},
                 {"[30, 60]", 40},
                 {"['signals', '60']", 60},
                 {"DE:zone30", 30},
                 {"DE:zone:20", 20},
                 {"FR:urban", 50},
                 {"BE-BRU:urban", 30},
                 {"walk", 6},
                 {"GB:nsl_single", 96.56064},
                 {"none", 130},
                 {"signals", 80},
                 {"DE:rural", 100},
                 {"RU:urban", 60},
                 {"RO:rural", 90},
                 {"BE-VLG:rural", 70},
                 {"GB:motorway", 112.65408},
                 {"XX:rural", 80},
                 {"0", 80},
                 {"nan", 80},
                 {"", 80}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        wt_link link = street(test_format("{highway=trunk}{maxspeed=%s}", cases[i].tag), NULL);
        CHECK_NEAR(link.latency.free_flow_time, 60 / cases[i].speed, 1e-12);
    }
    CHECK_NEAR(street("{highway=trunk}{maxspeed=50}{speed_kph=20}", NULL).latency.free_flow_time, 3,
               1e-12);
}

TEST(capacity_follows_type_and_lanes_in_one_direction) {
    static const struct {
        const char *tags;
        double capacity;
    } cases[] = {
        {"{highway=primary}{lanes=4}{oneway=False}", 2400},
        {"{highway=primary}{lanes=4}{oneway=True}", 4800},
        {"{highway=primary}{lanes=1}{oneway=False}", 1200},
        {"{highway=primary}{lanes=['3', '2']}{oneway=yes}", 2400},
        {"{highway=motorway}", 4000},
        {"{highway=primary}{lanes=5}{lanes:both_ways=1}{oneway=False}", 2400},
        {"{highway=primary}{lanes=3}{lanes:psv=1}{oneway=True}", 2400},
        {"{highway=primary}{lanes=4}{lanes:forward=3}{oneway=False}{reversed=False}", 3600},
        {"{highway=primary}{lanes=4}{lanes:forward=3}{oneway=False}{reversed=True}", 1200},
        {"{highway=primary}{lanes:forward=3}{lanes:backward=2}{oneway=False}{reversed=True}", 2400},
        {"{highway=['primary', 'residential']}", 600},
        {"{highway=['residential', 'primary']}", 600},
        {"{highway=primary}{lanes=4}{capacity=777}", 777}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        CHECK_NEAR(street(cases[i].tags, NULL).latency.capacity, cases[i].capacity, 0);
    }
}

TEST(each_default_is_counted) {
    loaded_network loaded = load_street("{highway=lane}{toll=yes}", NULL);
    const char *topics[] = {"links without a speed limit", "links without a number of lanes",
                            "links of an unknown road type", "toll roads without a price",
                            "links with the capacity of their road type"};
    for (size_t i = 0; i < sizeof topics / sizeof topics[0]; i++) {
        CHECK(notes_about(&loaded.reading.notes, topics[i]) == 1);
    }
    network_unload(&loaded);
}

TEST(ways_that_are_not_for_cars_are_closed) {
    CHECK(street("{highway=busway}", NULL).closed);
    CHECK(street("{highway=['footway', 'residential']}", NULL).closed);
    CHECK(street("{highway=primary}{access=no}", NULL).closed);
    CHECK(!street("{highway=primary}{access=no}{motor_vehicle=yes}", NULL).closed);
    CHECK(street("{highway=primary}{motorcar=no}", NULL).banned & WT_USE_CAR);
    CHECK(street("{highway=primary}{access=yes}{vehicle=no}", NULL).banned & WT_USE_CAR);
    CHECK(street("{highway=construction}{motor_vehicle=yes}", NULL).closed);
    CHECK(street("{highway=primary}{access=destination}", NULL).no_through & WT_USE_CAR);
    CHECK(street("{highway=primary}{hgv=no}", NULL).banned == WT_USE_TRUCK);
}

TEST(through_traffic_keeps_off_restricted_streets_also_after_convert) {
    const char *edges = "<node id='1'/><node id='2'/>";
    const char *tags[] = {"{length=1000}{motorcar=no}", "{length=1000}{vehicle=no}",
                          "{length=1000}{access=private}", "{length=2000}"};
    for (int i = 0; i < 4; i++) {
        edges = test_format(
            "%s<edge source='1' target='2' id='%d'>{highway=primary}{oneway=False}%s</edge>", edges,
            i, tags[i]);
    }
    const char *paths[] = {write_graphml("directed", edges), "copy.graphml"};
    write_file("d.csv", "origin,destination,volume\n1,2,300\n");
    REQUIRE(RUN("convert", paths[0], paths[1]).status == 0);
    for (int i = 0; i < 2; i++) {
        REQUIRE(RUN("solve", paths[i], "--demand", "d.csv", "--out", "out", "--no-plots").status ==
                0);
        csv_column flow = read_column("out/links.csv", "flow");
        CHECK(flow.count == 4 && flow.value[3] == 300);
    }
    loaded_network copy = network_load(paths[1], NULL);
    CHECK(link_called(copy.network, "1-2-2")->no_through & WT_USE_CAR);
    CHECK_NEAR(link_called(copy.network, "1-2-2")->lanes, 1, 0);
    network_unload(&copy);
}

TEST(names_and_shapes) {
    loaded_network loaded =
        load_street("{highway=primary}{name=[\"Rue d'Or, nord\", 'Quai']}"
                    "{geometry=LINESTRING (4 50.009, 4.002 50.006, 4.001 50.003, 4 50)}",
                    NULL);
    const wt_network *network = loaded.network;
    CHECK_TEXT(wt_names_at(&network->labels, network->links[0].name), "Rue d'Or, nord / Quai");
    CHECK_TEXT(wt_names_at(&network->labels, network->links[0].type), "primary");
    REQUIRE(network->geographic && network->links[0].bend_count == 2);
    CHECK(network->bends[0].x == 4.001 && network->bends[1].y == 50.006);
    network_unload(&loaded);
}

TEST(an_undirected_graph_keeps_its_one_way_streets) {
    loaded_network loaded =
        network_load(write_graphml("undirected",
                                   "<node id='1'/><node id='2'/><edge source='1' target='2' id='0'>"
                                   "{highway=primary}{length=9}{oneway=True}{from=2}{to=1}</edge>"),
                     NULL);
    REQUIRE(loaded.ok && loaded.network->link_count == 1);
    CHECK_TEXT(link_ends(loaded.network, "1-2-0"), "2>1");
    network_unload(&loaded);
}

TEST(a_limit_may_hold_for_one_direction_or_be_named_by_its_law) {
    static const struct {
        const char *tags;
        double speed;
    } cases[] = {{"{maxspeed=50}{maxspeed:backward=30}{reversed=True}", 30},
                 {"{maxspeed=50}{maxspeed:backward=30}{reversed=False}", 50},
                 {"{zone:maxspeed=DE:30}", 30},
                 {"{source:maxspeed=sign}{maxspeed:type=PL:rural}", 90}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        wt_link link = street(test_format("{highway=trunk}{oneway=False}%s", cases[i].tags), NULL);
        CHECK_NEAR(link.latency.free_flow_time, 60 / cases[i].speed, 1e-12);
    }
}

TEST(tags_by_direction_get_a_warning_where_the_direction_is_unknown) {
    loaded_network loaded = load_street(
        "{highway=primary}{oneway=False}{lanes:forward=3}{reversed=[False, True]}", NULL);
    CHECK(notes_about(&loaded.reading.notes, "links whose tags by direction were not used") == 1);
    network_unload(&loaded);
}

static loaded_network load_pair(const char *there, const char *back) {
    loaded_network loaded = network_load(
        write_graphml(
            "directed",
            test_format(
                "<node id='1'/><node id='2'/>"
                "<edge source='1' target='2' id='0'>{highway=primary}{length=1000}%s</edge>"
                "<edge source='2' target='1' id='1'>{highway=primary}{length=3000}%s</edge>",
                there, back)),
        NULL);
    REQUIRE(loaded.ok);
    return loaded;
}

TEST(a_graph_saved_with_all_oneway_gets_its_ways_back) {
    loaded_network loaded = load_pair("{oneway=no}{lanes=4}{lanes:forward=3}", "{oneway=yes}");
    REQUIRE(loaded.network->link_count == 3);
    CHECK_TEXT(link_ends(loaded.network, "1-2-0-reverse"), "2>1");
    CHECK_NEAR(link_called(loaded.network, "1-2-0-reverse")->latency.free_flow_time, 1.2, 1e-12);
    CHECK_NEAR(link_called(loaded.network, "1-2-0-reverse")->latency.capacity, 1200, 0);
    CHECK_NEAR(link_called(loaded.network, "1-2-0")->latency.capacity, 3600, 0);
    network_unload(&loaded);

    static const struct {
        const char *there, *back;
        int links;
    } cases[] = {{"{reversed=False}", "{junction=roundabout}", 3},
                 {"{oneway=no}", "{oneway=no}", 2},
                 {"{oneway=False}", "{oneway=True}", 2},
                 {"", "", 2}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        loaded = load_pair(cases[i].there, cases[i].back);
        CHECK(loaded.network->link_count == cases[i].links);
        network_unload(&loaded);
    }
}

TEST(the_table_can_be_changed) {
    wt_road_table roads = {0};
    wt_error error;
    CHECK(wt_road_table_set(&roads, "all", "speed_factor", "0.5", &error));
    CHECK(wt_road_table_set(&roads, "Primary", "capacity", "1500", &error));
    CHECK(wt_road_table_set(&roads, "primary", "latency", "conical", &error));
    CHECK(wt_road_table_set(&roads, "primary", "alpha", "6", &error));
    CHECK(wt_road_table_set(&roads, "lane", "speed", "12", &error));
    CHECK(wt_road_table_set(&roads, "busway", "cars", "yes", &error));
    wt_latency primary = street("{highway=primary}{maxspeed=60}", &roads).latency;
    CHECK(primary.kind == WT_CONICAL && primary.alpha == 6 && primary.capacity == 1500);
    CHECK_NEAR(primary.free_flow_time, 2, 1e-12);
    CHECK_NEAR(street("{highway=lane}", &roads).latency.free_flow_time, 10, 1e-12);
    CHECK(!street("{highway=busway}", &roads).closed);
    CHECK(!wt_road_table_set(&roads, "primary", "speed", "0", &error));
    CHECK(!wt_road_table_set(&roads, "primary", "latency", "affine", &error));
    CHECK(!wt_road_table_set(&roads, "primary", "lane", "2", &error));
    CHECK_CONTAINS(error.message, "did you mean \"lanes\"?");
    wt_road_table_clear(&roads);
}

TEST(the_manual_prints_the_built_in_table) {
    const char *manual = read_file(project_file("docs/networks.md"));
    wt_road_table roads = {0};
    REQUIRE(wt_road_table_set(&roads, "all", "speed_factor", "1", NULL));
    for (size_t i = 0; i < roads.count; i++) {
        const wt_road_type *type = &roads.types[i];
        CHECK_CONTAINS(manual, type->cars ? test_format("| `%s` | %g | %g | %g |", type->name,
                                                        type->speed, type->lanes, type->capacity)
                                          : test_format("`%s`", type->name));
    }
    wt_road_table_clear(&roads);
}
