/* Invented folders in the habits of real GMNS producers, solved by the program. */
#include "support/studies.h"

#include <stdio.h>
#include <string.h>

#define ENDS "link_id,from_node_id,to_node_id,"
#define ROAD ENDS "length,free_speed,lanes,capacity"

/* Zones 1 and 2 are 1.1 km apart. */
static const char pair[] = "node_id,zone_id,x_coord,y_coord\n1,1,4.301,50.80\n2,2,4.301,50.81\n";

static void write_folder(const char *nodes, const char *links, const char *trips) {
    write_file("net/node.csv", nodes);
    write_file("net/link.csv", links);
    write_file("net/config.csv", "long_length,speed\nkm,kph\n");
    write_file("net/demand.csv", test_format("o_zone_id,d_zone_id,volume\n%s\n", trips));
}

#define SOLVE(...) RUN("solve", "net", "--out", "out", "--no-plots", "--threads", "1", __VA_ARGS__)

/* A column of the results, such as "0 0 500". */
static const char *column_after(run_result run, const char *name) {
    REQUIRE(CHECK_STATUS(run, 0).status == 0);
    csv_column column = read_column("out/links.csv", name);
    const char *text = "";
    for (size_t i = 0; i < column.count; i++) {
        text = test_format("%s%s%.4g", text, i ? " " : "", column.value[i]);
    }
    return text;
}

static const char *solved(const char *name) {
    return column_after(SOLVE("--quiet"), name);
}

static const char *flows_of(const char *class_section) {
    write_file("s.ini", test_format("[class %s\n[demand]\nclass = x\n", class_section));
    return column_after(SOLVE("s.ini"), "flow");
}

static const char *told(void) {
    run_result run = RUN("check", "net");
    return test_format("%s%s", run.out, run.err);
}

TEST(osm2gmns_gives_the_capacity_of_the_whole_link) {
    const char *rows = "1,1,2,1.1,66,3,5400,7\n2,2,1,1.1,66,1,1800,8\n";
    write_folder(pair, test_format(ROAD ",osm_way_id\n%s", rows), "1,2,5400");
    CHECK_TEXT(solved("time"), "1.15 1");
    CHECK_TEXT(column_after(SOLVE("--columns", "lane_capacity=capacity"), "time"), "1.002 1");
    write_folder(pair, test_format(ROAD ",other\n%s", rows), "1,2,5400");
    CHECK_CONTAINS(told(), "rises in step with the lanes");
    write_folder(pair, ROAD ",osm_way_id\n1,1,2,1.1,66,3,1800,7\n2,2,1,1.1,66,1,1800,8\n",
                 "1,2,5400");
    CHECK_TEXT(solved("time"), "1.15 1");
}

TEST(osm2gmns_may_drop_the_mph_from_a_speed) {
    write_folder(pair,
                 ROAD ",free_speed_raw\n1,1,2,1.1265,35,1,1800,35 mph\n"
                      "2,2,1,1.12,56,1,1800,35 mph\n",
                 "1,2,10");
    CHECK_TEXT(solved("time"), "1.2 1.2");
}

TEST(taplite_spells_allowed_use_in_the_singular) {
    write_folder(pair,
                 ROAD ",allowed_uses,allowed_use\n1,1,2,1.1,90,1,9000,,closed\n"
                      "2,1,2,1.1,60,1,9000,,hov2;hov3\n3,1,2,1.1,50,1,9000,,apv\n"
                      "4,1,2,1.1,30,1,9000,,sov;hov2;hov3;apv\n",
                 "1,2,500");
    CHECK_TEXT(solved("flow"), "0 0 0 500");
    CHECK_TEXT(flows_of("x]\nuse = hov3"), "0 500 0 0");
    CHECK_TEXT(flows_of("x]\nuse = apv"), "0 0 500 0");
    write_file("s.ini", "[class x]\nuse = ufo\n[demand]\nclass = x\n");
    CHECK_CONTAINS(CHECK_STATUS(SOLVE("s.ini"), 2).err, "s.ini:2: the use \"ufo\" is unknown");
}

TEST(uses_may_be_words_or_mode_letters) {
    write_folder(pair,
                 ROAD ",allowed_uses\n1,1,2,1.1,60,1,900,closed\n2,1,2,1.1,60,1,900,none\n"
                      "3,1,2,1.1,60,1,900,bw\n4,1,2,1.1,60,1,900,t\n5,1,2,1.1,30,1,900,bctw\n",
                 "1,2,400");
    CHECK_TEXT(solved("flow"), "0 0 0 0 400");
    CHECK_TEXT(flows_of("x]\nuse = bus"), "0 0 0 400 0");
    write_file("net/use_definition.csv", "use,mode_id\ncar,c\ntruck,t\n");
    CHECK_TEXT(flows_of("x]\nuse = truck"), "0 0 0 400 0");
}

TEST(groups_of_uses_may_hold_groups) {
    write_folder(pair, ROAD ",allowed_uses\na,1,2,1.1,60,1,900,active\nb,1,2,1.1,9,1,900,any_one\n",
                 "1,2,500");
    CHECK_CONTAINS(told(), "\"active\", which is unknown, and is left open");
    write_file("net/use_group.csv", "use_group,uses\nany_one,\"active, auto\"\n"
                                    "active,\"walk, bike\"\nauto,\"auto, bus\"\n");
    CHECK_TEXT(solved("flow"), "0 500");
}

TEST(a_lorry_keeps_off_a_link_that_names_only_cars) {
    write_file("s.ini", "[class lorry]\n[demand]\nclass = lorry\n");
    const char *lists[][3] = {{"\"sov,hov2\"", "", "0 500"},
                              {"auto", "", "500 0"},
                              {"auto", "auto;truck", "0 500"},
                              {"truck", "auto", "500 0"}};
    for (int i = 0; i < 4; i++) {
        write_folder(pair,
                     test_format(ROAD ",allowed_uses\na,1,2,1.1,60,1,900,%s\n"
                                      "b,1,2,1.1,9,1,900,%s\n",
                                 lists[i][0], lists[i][1]),
                     "1,2,500");
        CHECK_TEXT(column_after(SOLVE("s.ini"), "flow"), lists[i][2]);
    }
}

TEST(a_footway_and_a_road_without_lanes_are_closed) {
    write_folder(pair,
                 ROAD ",facility_type\na,1,2,1.1,,,,footway\nb,1,2,1.1,60,0,900,primary\n"
                      "c,1,2,1.1,9,1,900,primary\n",
                 "1,2,500");
    CHECK_TEXT(solved("flow"), "0 0 500");
    write_file("s.ini", "[road footway]\ncars = yes\n");
    CHECK_TEXT(column_after(SOLVE("s.ini"), "flow"), "500 0 0");
}

TEST(a_node_that_only_a_footway_reaches_is_no_fault) {
    write_folder(test_format("%s3,,4.311,50.81\n", pair),
                 ROAD ",directed,facility_type\na,1,2,1.1,50,1,900,0,\nb,2,3,0.7,,,,0,footway\n",
                 "1,2,5");
    CHECK(!strstr(told(), "Warnings"));
}

TEST(a_connector_without_lanes_is_open) {
    const char *nodes = "node_id,zone_id\n1,1\n2,2\n8,\n9,\n";
    write_folder(nodes, ROAD "\na,1,8,1,60,0,9000\nb,8,9,1,60,1,900\nc,9,2,1,60,0,9000\n", "1,2,5");
    CHECK_TEXT(solved("flow"), "5 5 5");
    write_folder(nodes, ROAD "\na,1,8,1,60,0,9000\nb,8,9,1,60,0,900\nc,9,2,1,60,0,9000\n", "1,2,5");
    CHECK_TEXT(solved("flow"), "5 5 5");
}

TEST(zones_may_be_in_zone_csv_alone) {
    write_folder("node_id,x_coord,y_coord\n1,4.301,50.80\n2,4.301,50.81\n3,4.301,50.82\n",
                 ROAD "\n1,1,2,1.1,60,1,900\n2,2,3,1.1,60,1,900\n", "1,2,500");
    write_file("net/zone.csv", "zone_id,activity_nodes\n1,2\n2,3\n");
    CHECK_TEXT(solved("flow"), "0 500");
    write_file("net/zone.csv", "zone_id,x_coord,y_coord\n1,4.301,50.811\n2.0,4.301,50.819\n");
    CHECK_TEXT(solved("flow"), "0 500");
    write_file("net/zone.csv", "zone_id,name\n1,north\n2,south\n");
    CHECK_CONTAINS(told(), "zone.csv:2: zone 1 has no node");
    write_file("net/zone.csv", "zone_id,activity_nodes\n1,2; 7\n");
    CHECK_CONTAINS(CHECK_STATUS(SOLVE("--quiet"), 2).err, "node \"7\" of zone 1");
}

TEST(metres_are_not_read_as_another_unit) {
    write_folder(pair, ROAD "\n1,1,2,2000,60,1,9000\n", "1,2,10");
    remove("net/config.csv");
    CHECK_CONTAINS(CHECK_STATUS(SOLVE("--quiet"), 2).err, "--length-unit m");
    write_file("net/link.csv", ROAD ",vdf_length_mi,vdf_free_speed_mph\n"
                                    "1,1,2,4828.032,96.54,1,9000,3,60\n");
    CHECK_TEXT(solved("time"), "3");
}

TEST(a_way_back_that_is_written_out_is_not_added_again) {
    const char *ids[] = {"1", "2"};
    for (int i = 0; i < 2; i++) {
        write_folder(pair,
                     test_format(ROAD ",directed,dir_flag\n1,1,2,1.1,66,1,1800,0,1\n"
                                      "%s,2,1,1.1,66,1,1800,1,-1\n",
                                 ids[i]),
                     "2,1,1800");
        CHECK_TEXT(solved("time"), "1 1.15");
    }
    write_file("net/link.csv", ROAD ",directed\n1,1,2,1.1,66,1,9,0\n2,2,1,1.1,66,1,9,0\n");
    CHECK_CONTAINS(told(), "link 2 looks like its way back");
}

TEST(any_system_in_degrees_is_geographic) {
    write_folder("node_id,x_coord,y_coord\nE,-113.49,53.55\nN,-113.5,53.558\nD,-113.52,53.54\n",
                 ROAD ",directed\n1,E,D,2.3,50,1,900,0\n2,N,D,2.4,50,1,900,0\n", "");
    write_file("d.csv", "origin_x,origin_y,destination_x,destination_y,volume\n"
                        "-113.5,53.55,-113.52,53.54,100\n");
    const char *codes[] = {"EPSG:4617", "6318"};
    for (int i = 0; i < 2; i++) {
        write_file("net/config.csv", test_format("long_length,speed,crs\nkm,kph,%s\n", codes[i]));
        CHECK_TEXT(column_after(SOLVE("--demand", "d.csv"), "flow"), "100 0 0 0");
    }
}

TEST(one_id_may_serve_both_directions) {
    write_folder(pair, ROAD "\n7,1,2,1.1,60,1,900\n7,2,1,1.1,60,1,900\n", "1,2,100\n2,1,200");
    CHECK_TEXT(solved("flow"), "100 200");
    CHECK_TEXT(read_column("out/links.csv", "link").text[1], "7-reverse");
}

/* At twice its capacity, by the formulas of TAPLite's guide, with a free-flow time of 1. */
TEST(taplite_numbers_its_delay_functions) {
    const char *cases[][2] = {{"0,0.15,4", "3.4"},
                              {"1,4,1.166667", "9"},
                              {"3,0.15,2", "3.4"},
                              {"4,0.9,4", "8"},
                              {"5.0,2,1.5", "7"}};
    for (int i = 0; i < 5; i++) {
        write_folder(
            pair,
            test_format(ROAD ",vdf_type,vdf_alpha,vdf_beta\n1,1,2,1.1,66,1,900,%s\n", cases[i][0]),
            "1,2,1800");
        CHECK_TEXT(solved("time"), cases[i][1]);
    }
    write_file("net/link.csv", ROAD ",vdf_type\n1,1,2,1.1,66,1,900,2\n");
    CHECK_CONTAINS(CHECK_STATUS(SOLVE("--quiet"), 2).err, "queue or signal function");
}

TEST(taplite_gives_demand_for_a_period) {
    write_folder(pair, ROAD ",vdf_plf\n1,1,2,1.1,66,1,1000,0.9\n", "1,2,1800");
    write_file("net/settings.csv",
               "demand_period_starting_hours,demand_period_ending_hours\n7,9\n");
    CHECK_TEXT(solved("flow"), "900");
    CHECK_TEXT(solved("time"), "1.15");
    write_file("s.ini", "[demand]\nscale = 0.25\n");
    CHECK_TEXT(column_after(SOLVE("s.ini"), "flow"), "450");
}

TEST(a_toll_may_be_yes_or_no) {
    write_folder(pair, ROAD ",toll\n1,1,2,1.1,60,1,900,no\n2,2,1,1.1,60,1,900,yes\n", "1,2,900");
    CHECK_TEXT(solved("flow"), "900 0");
    CHECK_CONTAINS(told(), "link 2 has toll \"yes\", which is no amount");
}

TEST(a_refused_link_is_the_only_error) {
    write_folder(pair, ROAD "\n1,1,2,1.1,60,1,-5\n2,2,1,1.1,60,1,900\n", "1,2,900");
    CHECK_CONTAINS(told(), "the capacity is -5");
    CHECK(!strstr(told(), "no route") && !strstr(told(), "not left"));
}

TEST(unread_tables_and_periods_get_a_warning) {
    write_folder(pair, ROAD ",VDF_fftt2\n1,1,2,1.1,60,1,900,4\n", "1,2,900");
    const char *files[] = {"link_tod.csv",          "lane.csv",     "segment.csv",
                           "signal_controller.csv", "settings.yml", "demand_pm.csv"};
    for (int i = 0; i < 6; i++) {
        write_file(test_format("net/%s", files[i]), "a,b\n1,2\n");
    }
    const char *text = told();
    for (int i = 0; i < 6; i++) {
        CHECK_CONTAINS(text, test_format("net/%s (", files[i]));
    }
    CHECK_CONTAINS(text, "\"VDF_fftt2\" (");
}

TEST(convert_keeps_lanes_uses_and_zones_in_the_form_of_the_schemas) {
    write_folder("node_id,zone_id\n1,1\n2,2\n",
                 ROAD
                 ",allowed_uses,no_through\na,1,2,1,90,1,9000,apv,\nb,1,2,1,80,1,9000,hov3,\n"
                 "c,1,2,1,70,1,9000,,all\nd,1,2,1,60,3,900,sov;apv,\ne,1,2,1,9,1,900,sov;hov2,\n",
                 "1,2,500");
    CHECK_STATUS(RUN("convert", "net", "n.graphml"), 0);
    CHECK_STATUS(RUN("convert", "n.graphml", "net", "--format", "gmns", "--force"), 0);
    CHECK_TEXT(solved("flow"), "0 0 0 500 0");
    CHECK_TEXT(flows_of("x]\nuse = apv"), "500 0 0 0 0");
    CHECK_TEXT(flows_of("x]\nuse = hov2"), "0 0 0 0 500");
    CHECK_TEXT(flows_of("x]\nuse = hov3"), "0 500 0 0 0");
    CHECK_TEXT(flows_of("x]\nuse = truck"), "0 0 500 0 0");
    CHECK_CONTAINS(RUN("convert", "net", "n_net.tntp").err, "may not use link d");
    CHECK(read_cell("net/link.csv", "link_id", "d", "lanes") == 3);
    CHECK(read_cell("net/link.csv", "link_id", "d", "capacity") == 900);
    CHECK_TEXT(read_column("net/link.csv", "geometry").text[0], "LINESTRING (0 0, 0 0)");
    CHECK_TEXT(read_file("net/zone.csv"), "zone_id,node_id\n1,1\n2,2\n");
    CHECK_CONTAINS(read_file("net/node.csv"), "\n1,0,0,1,");
    CHECK_CONTAINS(read_file("net/use_definition.csv"), "\napv,");
}
