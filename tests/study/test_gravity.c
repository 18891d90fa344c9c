#include "support/studies.h"

#include <math.h>

/* Invented: zones 1 to 4 hang on a line of roads 5-6-7-8, which take 4, 6 and 10 minutes. */
static void write_line(void) {
    const char *text = "<NUMBER OF ZONES> 4\n<FIRST THRU NODE> 5\n<END OF METADATA>\n";
    static const int links[][4] = {{1, 5, 9000, 1}, {2, 6, 9000, 1}, {3, 7, 9000, 1},
                                   {4, 8, 9000, 1}, {5, 6, 2000, 4}, {6, 7, 1500, 6},
                                   {7, 8, 1000, 10}};
    for (int i = 0; i < 14; i++) {
        const int *l = links[i / 2];
        text = test_format("%s%d %d %d 1 %d 0.15 4 0 0 1;\n", text, l[i % 2], l[1 - i % 2], l[2],
                           l[3]);
    }
    write_file("line_net.tntp", text);
}

static run_result solve_zones(const char *table, const char *keys) {
    write_line();
    write_file("zones.csv", table);
    write_file("s.ini", test_format("[demand]\nzones = zones.csv\n%s", keys));
    return RUN("solve", "line_net.tntp", "s.ini", "--out", "o", "--skims", "csv", "--no-plots");
}

static double trips(int origin, int destination) {
    csv_column from = read_column("o/skims.csv", "origin");
    csv_column to = read_column("o/skims.csv", "destination");
    csv_column volume = read_column("o/skims.csv", "volume");
    double sum = 0;
    for (size_t i = 0; i < from.count; i++) {
        if ((!origin || from.value[i] == origin) && (!destination || to.value[i] == destination)) {
            sum += volume.value[i];
        }
    }
    return sum;
}

TEST(trip_ends_are_met_and_odds_follow_the_deterrence) {
    CHECK_STATUS(
        solve_zones("zone,origins,destinations\n1,100,220\n2,200,180\n3,150,130\n4,130,50\n",
                    "deterrence = 0.05\n"),
        0);
    static const double origins[] = {100, 200, 150, 130}, destinations[] = {220, 180, 130, 50};
    for (int zone = 1; zone <= 4; zone++) {
        CHECK_NEAR(trips(zone, 0), origins[zone - 1], 1e-5);
        CHECK_NEAR(trips(0, zone), destinations[zone - 1], 1e-5);
    }
    /* The balancing factors cancel: 6 + 12 minutes against 22 + 8. */
    CHECK_NEAR(log(trips(1, 2) * trips(3, 4) / (trips(1, 4) * trips(3, 2))), 0.05 * 12, 1e-6);
}

TEST(land_use_has_rates_and_a_zone_without_a_row_is_a_gate) {
    const char *table = "TAZ,POP,HH,EMP\n1,9,1000,0\n2,9,400,1000\n3,9,0,2000\n\x1A,,,\n";
    run_result result = CHECK_STATUS(solve_zones(table, ""), 0);
    CHECK_NEAR(trips(1, 0), 350, 1e-5);
    CHECK_NEAR(trips(0, 2), 340, 1e-5);
    CHECK_NEAR(trips(4, 0), 0.3 * 1000, 1e-5);
    CHECK_CONTAINS(test_format("%s%s", result.out, result.err), "gates");
    CHECK_STATUS(solve_zones(table, "job_rate = 0.1\ngate_trips = 120\n"), 0);
    CHECK_NEAR(trips(3, 0), 200, 1e-5);
    CHECK_NEAR(trips(0, 4), 120, 1e-5);
}

TEST(a_share_of_the_gates_trips_passes_through) {
    CHECK_STATUS(solve_zones("zone,population\n2,4000\n3,4000\n", "gate_trips = 200\n"), 0);
    CHECK_NEAR(trips(1, 4), 0.25 * 200, 1e-3);
}

TEST(trip_ends_that_cannot_be_met_get_a_warning) {
    run_result result = solve_zones("zone,trips\n1,1000\n2,10\n3,10\n4,10\n", "");
    CHECK_CONTAINS(CHECK_STATUS(result, 0).err, "cannot be met");
}

TEST(bad_tables_and_keys_are_refused) {
    static const char *const cases[][3] = {
        {"zone,hh\n1,5\n9,5\n", "", "zones.csv:3: the network has no zone \"9\""},
        {"zone,hh\n1,5\n1,5\n", "", "line 2 has zone \"1\" already"},
        {"zone,hh\n1,-5\n", "", "\"hh\" has -5"},
        {"zone,acres\n1,5\n", "", "no column gives households"},
        {"zone,hh\n1,0\n2,0\n3,0\n4,0\n", "", "make no trips"},
        {"zone,hh\n1,5\n", "through_share = 1\n", "below 1"},
        {"zone,hh\n1,5\n", "matrix = zones.csv\n", "keep one"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(CHECK_STATUS(solve_zones(cases[i][0], cases[i][1]), 2).err, cases[i][2]);
    }
}
