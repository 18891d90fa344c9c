#include "support/demand_files.h"

#include <string.h>

static const char NET[] =
    "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n"
    "<END OF METADATA>\n\n"
    "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;"
    "\n"
    "\t4\t2\t1500\t2.5\t3\t0.15\t4\t50\t7\t1\t;\n"
    "\t1\t4\t1\t0\t0\t0\t0\t0\t0\t2\t;\n"
    "\t4\t2\t900\t1\t1.5\t1\t2.5\t50\t0\t1\t;\n";

static const char LINKS[] =
    "1:4>2 1500 2.5 3 0.15 4 7 1|2:1>4 1 0 0 0 0 0 2|3:4>2 900 1 1.5 1 2.5 0 1|";

static const char TRIPS[] = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 1042.5\n<END OF METADATA>\n\n"
                            "Origin 1\n 1 : 0.0; 2 : 1000.0;\n 3 : 12.5;\n\n"
                            "Origin 2\n\nOrigin 3\n 1 : 30.0;\n";

/* The links, or the refusal; then the warnings. */
static const char *links_of(const char *text) {
    loaded_network loaded = network_load(write_file("x_net.tntp", text), NULL);
    const wt_network *network = loaded.network;
    const char *spelled = loaded.ok ? "" : test_format("%s", loaded.error.message);
    for (int i = 0; loaded.ok && i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        const char *id = wt_names_at(&network->link_ids, i);
        spelled = test_format("%s%s:%s %g %g %g %g %g %g %s|", spelled, id, link_ends(network, id),
                              link->latency.capacity, link->length, link->latency.free_flow_time,
                              link->latency.alpha, link->latency.beta, link->toll,
                              wt_names_at(&network->labels, link->type));
    }
    spelled = test_format("%s%s", spelled, notes_from(&loaded.reading.notes, WT_NOTE_WARNING));
    network_unload(&loaded);
    return spelled;
}

static loaded_demand trips_of(const char *text) {
    return demand_load(write_file("x_trips.tntp", text), NULL, NULL);
}

TEST(ordinary_spellings_give_the_same_network) {
    static const char *const changes[][2] = {
        {"\n", "\n"},
        {"\n", "\r\n"},
        {"\t;", ";"},
        {"\t;", ""},
        {"\t", "   "},
        {"\t", " \t\t"},
        {";\n", "; ~ remark\n\n"},
        {"<NUMBER OF", "<Number of"},
        {"~\tinit", "init"},
        {"<END OF METADATA>\n\n", "<END OF METADATA> "},
        {"<END OF METADATA>\n", "A title\n~ from the survey, to be checked\n"},
        {"<NUMBER OF ZONES>", "\xEF\xBB\xBF<NUMBER OF ZONES>\t\t"},
        {"1500", "1.5e+003"},
        {"\t4\t2", "\t4.0\t2"},
        {"init_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type",
         "Init node Term node Capacity (veh/h) Length Free Flow Time B Power Speed limit Toll "
         "Type"},
    };
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        CHECK_TEXT(links_of(replaced(NET, changes[i][0], changes[i][1])), LINKS);
    }
    CHECK_TEXT(links_of(strstr(NET, "\t4\t2")), LINKS);
}

TEST(the_header_comment_says_what_the_columns_are) {
    CHECK_CONTAINS(links_of(replaced(NET, "toll\tlink_type", "critical_speed\tlanes")),
                   "1:4>2 1500 2.5 3 0.15 4 0 |");
    CHECK_CONTAINS(links_of(replaced(NET, "capacity\tlength", "length\tcapacity")),
                   "1:4>2 2.5 1500 3 ");
    CHECK_TEXT(links_of(replaced(NET, "free_flow_time", "minutes")), LINKS);
}

TEST(tags_units_zones_and_sibling_files_are_read) {
    const char *tags = "<TOLL FACTOR> 0.02\n<DISTANCE FACTOR> 0.04\n<END OF";
    const char *text = replaced(replaced(NET, "<END OF", tags), "length\tfree_flow_time",
                                "length (miles)\tfree_flow_time (h)");
    write_file("City_TRIPS.tntp", TRIPS);
    write_file("city_node.TNTP", "Node Y X ;\n1 20 10 ;\n2 21 11 ;\n3 0 0 ;\n4 \t \t22\t12\n");
    loaded_network loaded = network_load(write_file("City_net.tntp", text), NULL);
    REQUIRE(loaded.ok);
    const wt_network *network = loaded.network;
    CHECK(network->toll_factor == 0.02 && network->distance_factor == 0.04);
    CHECK(network->unit_hours == 1 && strcmp(network->length_unit, "mi") == 0);
    CHECK(network->zone_ids.count == 2 && network->links[2].line == 12);
    CHECK(!node_called(network, "2")->through && node_called(network, "4")->through);
    CHECK(node_called(network, "4")->at.x == 12 && node_called(network, "4")->at.y == 22);
    CHECK_TEXT(loaded.file.demand_path, "City_TRIPS.tntp");
    network_unload(&loaded);
}

TEST(sparse_ids_may_pass_two_billion) {
    CHECK_CONTAINS(links_of(replaced(NET, "\t4\t2\t", "\t9876543210\t2\t")), "1:9876543210>2 ");
    CHECK_TEXT(trips_of("Origin 9876543210\n16385:1; 1:2; 16385:4;\n").trips,
               "9876543210>1=2 9876543210>16385=5");
}

TEST(bad_links_are_named_with_their_line) {
    static const char *const cases[][3] = {
        {"\t1.5\t", "\t\t", ":10: the field for the free-flow time is empty"},
        {"\t3\t", "\t\t", ":8: the field for the free-flow time is empty"},
        {"\t1.5\t", "\t", ":10: the row has 9 fields where line 8 has 10"},
        {"\t1.5\t", "\tinf\t", ":10: the free-flow time is \"inf\""},
        {"\t1.5\t", "\tNaN\t", ":10: the free-flow time is \"NaN\", which is not a number"},
        {"\t1.5\t", "\t1,5\t", "TNTP has decimal points"},
        {"\t1.5\t", "\t-1.5\t", ":10: link 3: the free-flow time is -1.5"},
        {"\t0.15\t", "\t-0.15\t", "would decrease"},
        {"\t900\t", "\t0\t", ":10: link 3: the capacity is 0"},
        {"\t7\t", "\t-7\t", ":8: the toll is -7"},
        {"\t1\t4\t", "\t1.5\t4\t", ":9: the start node is \"1.5\""},
        {"\t2\t;\n", "\t2\t;", ":9: more numbers follow"},
        {"LINKS> 3", "LINKS> 99999999999", ":4: <NUMBER OF LINKS> is 99999999999, past the limit"},
        {"LINKS> 3", "LINKS> 2", "but 3 links follow; all are used"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(links_of(replaced(NET, cases[i][0], cases[i][1])), cases[i][2]);
    }
    CHECK_CONTAINS(links_of(TRIPS), "this is a TNTP trips file");
    CHECK_CONTAINS(trips_of(NET).trips, "this is a TNTP network");
}

TEST(a_file_cut_anywhere_is_refused) {
    for (int size = 1; size < (int)strlen(NET) - 1; size++) {
        CHECK_CONTAINS(network_refusal(write_bytes("x_net.tntp", NET, (size_t)size)),
                       "x_net.tntp:");
    }
    CHECK_CONTAINS(links_of(test_format("%.*s", (int)strlen(NET) - 9, NET)), "cut short");
    CHECK_CONTAINS(links_of(replaced(NET, "LINKS> 3", "LINKS> 4")), "ends after 3 of the 4 links");
    for (int size = (int)(strstr(TRIPS, "<END") - TRIPS); size < (int)strlen(TRIPS) - 1; size++) {
        CHECK_CONTAINS(trips_of(test_format("%.*s", size, TRIPS)).trips, "cut short");
    }
}

TEST(ordinary_spellings_give_the_same_trips) {
    static const char *const changes[][2] = {
        {"\n", "\r\n"},
        {" : ", ":"},
        {" ", "\t"},
        {";", ""},
        {"Origin", "ORIGIN\t"},
        {"Origin 2\n", "~ Origin 2 is empty\n"},
        {"1042.5", "1043"},
        {"1042.5", "1.04e+003"},
        {"Origin 3\n", "Origin 3"},
        {"<TOTAL OD FLOW> 1042.5", ""},
    };
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        loaded_demand loaded = trips_of(replaced(TRIPS, changes[i][0], changes[i][1]));
        CHECK_TEXT(loaded.trips, "1>2=1000 1>3=12.5 3>1=30");
        CHECK_TEXT(loaded.notes, "");
    }
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "1042.5", "1042.62")).notes,
                   "perhaps through rounding");
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "1042.5", "900.0")).notes, "used as they are");
}

TEST(bad_trips_are_named_with_their_line) {
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "12.5", "nan")).trips, ":7: \"3 : nan\" is neither");
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "12.5", "12,5")).trips, "TNTP has decimal points");
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "12.5", "-12.5")).trips, ":7: the volume from 1 to 3");
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "Origin 1", "")).trips, ":6: trips come before");
    CHECK_CONTAINS(trips_of(replaced(TRIPS, "Origin 3", "Origin x")).trips, ":11: \"Origin x\"");
}

TEST(munich_is_refused_with_its_true_causes) {
    loaded_network loaded = network_load(public_data("tntp/munich_net.tntp"), NULL);
    const wt_notes *notes = &loaded.reading.notes;
    CHECK(!loaded.ok && loaded.error.status == WT_BAD_INPUT);
    CHECK(notes_about(notes, "infinite values") == 97);
    CHECK(notes_about(notes, "links without capacity") == 19);
    CHECK(notes->error_count == 97 + 19 + 1);
    CHECK_CONTAINS(notes_from(notes, WT_NOTE_ERROR), ":1418: the field for the free-flow time");
    REQUIRE(loaded.network && loaded.network->link_count == 1872);
    CHECK_TEXT(link_ends(loaded.network, "1872"), "2146237932>76844");
    network_unload(&loaded);
}

TEST(public_networks_have_the_sizes_that_they_announce) {
    static const struct {
        const char *name;
        int links, zones;
        double trips;
    } networks[] = {{"Austin", 18710, 1117, 695013},
                    {"berlin-center", 28376, 865, 168222.302},
                    {"ChicagoSketch", 2950, 387, 1260907.44},
                    {"Terrassa-Asym", 3264, 55, 25225746.76},
                    {"Winnipeg", 2836, 147, 64784}};
    for (size_t i = 0; i < sizeof networks / sizeof *networks; i++) {
        const char *path = public_data(test_format("tntp/%s_net.tntp", networks[i].name));
        loaded_network loaded = network_load(path, NULL);
        REQUIRE(loaded.ok);
        CHECK(loaded.network->link_count == networks[i].links);
        CHECK(loaded.network->zone_ids.count == networks[i].zones);
        CHECK_TEXT(notes_from(&loaded.reading.notes, WT_NOTE_WARNING), "");
        wt_demand_totals totals = demand_load(loaded.file.demand_path, loaded.network, NULL).totals;
        CHECK_NEAR(totals.assigned + totals.intrazonal, networks[i].trips, 1e-6);
        network_unload(&loaded);
    }
}
