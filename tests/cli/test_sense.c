/* Results that no road could have get a warning with the likely cause. */
#include "support/studies.h"

#include <math.h>
#include <string.h>

#define SAID(...) CHECK_STATUS(RUN(__VA_ARGS__, "--out", "o", "--no-plots", "--threads=1"), 0).err

/* A GMNS folder: a road from zone 1 to zone 2, in `parts` links that each have `values` for length,
 * free_speed, capacity and toll. */
static const char *write_road(int parts, const char *values, int volume) {
    char *nodes = "node_id,zone_id\n0,1\n";
    char *links = "link_id,from_node_id,to_node_id,lanes,length,free_speed,capacity,toll\n";
    for (int i = 1; i <= parts; i++) {
        nodes = test_format("%s%d,%s\n", nodes, i, i == parts ? "2" : "");
        links = test_format("%sL%d,%d,%d,1,%s\n", links, i, i - 1, i, values);
    }
    write_file("road/config.csv", "long_length,speed\nkm,kph\n");
    write_file("road/node.csv", nodes);
    write_file("road/link.csv", links);
    write_file("road/demand.csv", test_format("o_zone_id,d_zone_id,volume\n1,2,%d\n", volume));
    return "road";
}

TEST(heavy_but_real_congestion_gets_no_warning) {
    CHECK(!strstr(SAID("solve", write_road(1, "2,60,1000,0", 2000)), "warning"));
}

TEST(a_days_demand_in_an_hour_is_doubted_by_every_command) {
    static const char cause[] = "likely the demand is for a day";
    write_road(1, "2,60,1000,0", 10000);
    write_file("s.ini", "[run]\nstep = 1h\n");
    write_file("counts.csv", "time,link,count\n1,L1,10000\n2,L1,10000\n");
    CHECK_CONTAINS(SAID("solve", "road"), cause);
    CHECK_CONTAINS(read_file("o/summary.json"), cause);
    CHECK_CONTAINS(SAID("track", "road", "s.ini", "--reference=none"), cause);
    CHECK_CONTAINS(SAID("track", "road", "--counts", "counts.csv"), cause);
    CHECK_CONTAINS(SAID("compare", "road", "s.ini"), cause);
    for (int resumed = 0; resumed < 2; resumed++) {
        const char *said = SAID("compare", "road", "s.ini", "--vary", "growth=-90%,0%");
        CHECK_CONTAINS(said, "growth=0%\", the mean trip takes");
        CHECK(!strstr(said, "-90%"));
    }
}

TEST(one_overloaded_link_is_named) {
    write_file("s.ini", "[change x]\nlinks = L7\ncapacity_factor = 0.2\n");
    CHECK_CONTAINS(SAID("solve", write_road(40, "1,60,1000,0", 900), "s.ini"),
                   "link L7 carries 4.5 times its capacity");
}

TEST(absurd_trip_times_and_speeds_point_to_the_units) {
    CHECK_CONTAINS(SAID("solve", write_road(30, "20,60,1000,0", 10)),
                   "hours even on empty roads; likely the lengths");
    CHECK_CONTAINS(SAID("solve", write_road(1, "2,900,1000,0", 10)),
                   "median free-flow speed is 900");
}

TEST(tolls_that_move_nobody_or_weigh_absurdly_are_told) {
    CHECK_CONTAINS(SAID("solve", write_road(1, "2,60,1000,500", 10)), "tolls move nobody");
    CHECK(!strstr(SAID("solve", "road", "--toll-factor", "0"), "warning"));
    CHECK(!strstr(SAID("solve", "road", "--set", "value_of_time=1200"), "warning"));
    CHECK_CONTAINS(SAID("solve", "road", "--set", "value_of_time=12"), "is worth 41.7 hours");
}

/* Akcelik's formula for a kilometre, at 1.1 times capacity. */
TEST(akcelik_delay_can_be_per_length_so_that_cutting_a_road_changes_nothing) {
    double minutes = 1.2 + 15 * (0.1 + sqrt(0.01 + 0.8 * 1.1 / 1200));
    write_file("s.ini", "[road all]\nlatency = akcelik\n");
    for (int parts = 1; parts <= 10; parts += 9) {
        write_road(parts, test_format("%g,50,1200,0", 1.0 / parts), 1320);
        CHECK_CONTAINS(SAID("solve", "road", "s.ini"), "give --set akcelik_per=km");
        CHECK(!strstr(SAID("solve", "road", "s.ini", "--set", "akcelik_per=km"), "warning"));
        CHECK_NEAR(read_json_number("o/summary.json", "total_travel_time") / 1320, minutes, 1e-9);
    }
    (void)SAID("solve", "road", "s.ini", "--set", "akcelik_per=link");
    CHECK_NEAR(read_json_number("o/summary.json", "total_travel_time") / 1320,
               1.2 + 10 * (minutes - 1.2), 1e-9);
}
