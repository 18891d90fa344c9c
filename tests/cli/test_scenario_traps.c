/* Scenarios that do not do what they seem to say: the warning, and the right way. */
#include "support/studies.h"

#include <string.h>

#define QUICK(command, ...)                                                                        \
    CHECK_STATUS(RUN(command, "--out", "o", "--no-plots", "--threads", "1", __VA_ARGS__), 0)
#define ON_TWO_ROADS(command, ...) QUICK(command, write_two_roads(), __VA_ARGS__)

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

/* A GMNS folder: one road from zone 1 to 2 and on to 3, with 5,000 veh/h of its own. */
static const char *write_town(void) {
    write_file("town/config.csv", "long_length,speed\nkm,kph\n");
    write_file("town/node.csv", "node_id,zone_id,x_coord,y_coord\n1,1,0,0\n2,2,1,0\n3,3,2,0\n");
    write_file("town/link.csv", "link_id,from_node_id,to_node_id,length,free_speed,lanes,capacity\n"
                                "a,1,2,1,60,3,2000\nb,2,3,1,60,3,2000\n");
    write_file("town/demand.csv", "o_zone_id,d_zone_id,volume\n1,3,5000\n");
    return "town";
}

TEST(a_layer_that_displaces_the_networks_demand_is_warned_of_and_can_add_instead) {
    write_file("s.ini", "[demand homes]\norigin = 2\ndestination = 3\nmean = 800\n");
    CHECK_CONTAINS(QUICK("solve", write_town(), "s.ini").err,
                   "warning: s.ini:1: [demand homes] replaces the network's own demand of 5,000");
    CHECK(summary("demand") == 800);
    CHECK(!strstr(QUICK("solve", "town", "s.ini", "--set", "demand.homes.add=yes").err, "replace"));
    CHECK(summary("demand") == 5800);
    CHECK(!strstr(QUICK("solve", "town", "s.ini", "--set", "demand.homes.add=no").err, "replace"));
    CHECK(summary("demand") == 800);
}

TEST(a_matrix_displaces_with_a_warning_only_if_it_is_much_smaller) {
    write_file("s.ini", "[demand new]\nmatrix = new.csv\n");
    write_file("new.csv", "origin,destination,volume\n2,3,800\n");
    CHECK_CONTAINS(QUICK("solve", write_town(), "s.ini").err, "warning: s.ini:1: [demand new]");
    write_file("new.csv", "origin,destination,volume\n2,3,4800\n");
    CHECK(!strstr(QUICK("solve", "town", "s.ini").err, "warning: s.ini"));
    write_file("s.ini", "[demand same]\nmatrix = ./town/demand.csv\nmean = 0.1\n");
    CHECK(!strstr(QUICK("solve", "town", "s.ini").err, "replaces"));
}

TEST(solve_warns_of_a_change_that_is_not_in_force) {
    write_steady_scenario(
        "s.ini", 2000, "[change works]\nlinks = fast\nclose = yes\nstart = 07:00\nend = 10:00\n");
    const char *said = ON_TWO_ROADS("solve", "s.ini").err;
    CHECK_CONTAINS(said, "warning: s.ini:7: [change works] is not in force at 00:00");
    CHECK_CONTAINS(said, "give --at 07:00");
    CHECK(!strstr(ON_TWO_ROADS("solve", "s.ini", "--at", "07:00").err, "warning"));
    CHECK(read_cell("o/links.csv", "link", "fast", "flow") == 0);
}

TEST(values_that_may_be_in_the_wrong_unit_get_a_warning) {
    static const char *const cases[][2] = {
        {"change.x.duration=45", "read as 45 hours; write 45min"},
        {"change.x.capacity_factor=50", "50 times as large; write 50% or 0.5"},
        {"change.x.start=7.30", "(07:18); write a time of day with a colon, as 7:30"},
        {"at=8.30", "(08:18); write a time of day with a colon, as 8:30"},
        {"at=0800", "read as 800 hours from midnight (day 34 08:00)"},
        {"at=1730", "as 17:30"},
        {"step=15", "write 15min"},
        {"change.x.duration=45 min", NULL},
        {"change.x.duration=3", NULL},
        {"change.x.capacity_factor=2", NULL},
        {"at=8.5", NULL}};
    write_steady_scenario("s.ini", 2000, "[change x]\nlinks = fast\npreload = 1\nstart = 00:00\n");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *said = ON_TWO_ROADS("solve", "s.ini", "--set", cases[i][0]).err;
        CHECK_CONTAINS(said, cases[i][1] ? cases[i][1] : "");
        CHECK(!cases[i][1] == !strstr(said, "warning"));
    }
}

/* At half its capacity the fast road takes 10 + x / 50, so 2,000 veh/h split evenly. */
TEST(a_capacity_factor_may_be_a_percentage) {
    write_steady_scenario("s.ini", 2000, "[change x]\nlinks = fast\ncapacity_factor = 50%\n");
    ON_TWO_ROADS("solve", "s.ini");
    CHECK_NEAR(read_cell("o/links.csv", "link", "fast", "flow"), 1000, 1e-6);
}

static void check_whole_day(const char *network, const char *scenario) {
    QUICK("track", network, scenario, "--step", "30min", "--reference", "none", "--method",
          "parameter-feedback");
    double truth = summary("vehicle_hours");
    run_result run = QUICK("track", network, scenario, "--step", "30min", "--reference", "none");
    CHECK(summary("totals_from_h") == 0 && !strstr(run.out, "Not in the totals"));
    CHECK_NEAR(summary("vehicle_hours") / truth, 1, 1e-5);
    csv_column times = read_column("o/samples.csv", "time_h");
    CHECK(times.count == 49 && times.value[0] == 0);
}

TEST(track_gives_the_whole_day_for_the_shipped_and_the_built_in_weekday) {
    const char *ring = project_file("networks/brussels-ring.graphml");
    check_whole_day(ring, project_file("scenarios/weekday.ini"));
    check_whole_day(ring, write_file("empty.ini", "[run]\n"));
    QUICK("track", ring, "--step", "30min", "--reference", "none", "--set", "tracker.warm_up=0");
    CHECK(read_column("o/samples.csv", "demand_estimate").value[0] == 0);
    CHECK(summary("totals_from_h") > 0);
}

TEST(a_route_that_only_a_centroid_blocks_says_so) {
    write_town();
    write_file("town/node.csv", "node_id,x_coord,y_coord,node_type\n1,0,0,centroid\n"
                                "2,1,0,centroid\n3,2,0,centroid\n");
    CHECK_CONTAINS(CHECK_STATUS(RUN("solve", "town"), 2).err, "only route passes the centroid 2");
    write_file("town/demand.csv", "o_zone_id,d_zone_id,volume\n3,1,5\n");
    CHECK(!strstr(CHECK_STATUS(RUN("solve", "town"), 2).err, "only route"));
}
