#include "support/studies.h"

#include <string.h>

#define SOLVE(...) CHECK_STATUS(RUN("solve", "--out", "o", "--no-plots", __VA_ARGS__), 0)

static double link_value(const char *link, const char *column) {
    return read_cell("o/links.csv", "link", link, column);
}

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

TEST(two_roads_match_their_closed_form) {
    run_result run = SOLVE(write_two_roads(), write_steady_scenario("s.ini", 2000, ""));
    CHECK(strncmp(read_file("o/links.csv"), "link,from,to,flow,time,cost,", 28) == 0);
    CHECK_NEAR(link_value("fast", "flow"), 1500, 1e-8);
    CHECK_NEAR(link_value("slow", "time"), 25, 1e-10);
    CHECK_NEAR(link_value("fast", "volume_capacity"), 1.5, 1e-6);
    CHECK_NEAR(summary("objective"), 15000 + 11250 + 10000 + 1250, 1e-6);
    CHECK_NEAR(summary("total_travel_time"), 50000, 1e-6);
    CHECK_NEAR(summary("vehicle_distance"), 1500 * 8 + 500 * 5, 1e-6);
    CHECK_NEAR(summary("delay_hours"), (1500 * 15 + 500 * 5) / 60.0, 1e-6);
    CHECK(summary("converged") == 1 && summary("format") == 1);
    CHECK_CONTAINS(read_file("o/summary.json"), "\"crc32\"");
    CHECK_CONTAINS(run.out, "833 vehicle-hours");
}

TEST(published_objectives_are_met) {
    static const struct {
        const char *name, *toll_factor, *distance_factor;
        double objective;
    } cases[] = {{"SiouxFalls", "0", "0", 4231335.28710744},
                 {"Anaheim", "0", "0", 1286032.17109602},
                 {"Winnipeg", "0", "0", 827911.494629963},
                 {"ChicagoSketch", "0.02", "0.04", 17313018.7387477}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        SOLVE(public_data(test_format("tntp/%s_net.tntp", cases[i].name)), "--gap", "1e-12",
              "--toll-factor", cases[i].toll_factor, "--distance-factor", cases[i].distance_factor);
        CHECK_NEAR(summary("objective") / cases[i].objective, 1, 1e-10);
        CHECK(summary("relative_gap") <= 1e-12);
    }
}

TEST(glpk_alone_reaches_its_gap) {
    SOLVE(public_data("tntp/SiouxFalls_net.tntp"), "--solver", "glpk", "--gap", "1e-6");
    CHECK_NEAR(summary("objective") / 4231335.28710744, 1, 2e-6);
    SOLVE(public_data("tntp/Anaheim_net.tntp"), "--solver", "glpk", "--gap", "1e-6");
    CHECK_NEAR(summary("objective") / 1286032.17109602, 1, 2e-6);
}

TEST(a_missed_gap_is_marked_and_gives_status_3) {
    CHECK_STATUS(RUN("solve", project_file("networks/brussels-ring.graphml"), "--out", "o",
                     "--no-plots", "--max-iterations", "1", "--gap", "1e-14"),
                 3);
    CHECK(summary("converged") == 0 && file_exists("o/links.csv"));
}

TEST(closing_the_braess_link_helps) {
    const char *network = public_data("tntp/Braess_net.tntp");
    SOLVE(network);
    CHECK_NEAR(summary("total_travel_time"), 552, 1e-5);
    SOLVE(network, write_file("closed.ini", "[change bridge]\nlinks = 4\nclose = yes\n"));
    CHECK_NEAR(summary("total_travel_time"), 498, 1e-5);
    CHECK(link_value("4", "flow") == 0);
    CHECK_TEXT(read_column("o/links.csv", "cost").text[3], "inf");
}

TEST(pigou_has_a_price_of_anarchy_of_four_thirds_and_tolls_cure_it) {
    const char *network = project_file("networks/pigou.graphml");
    write_file("s.ini", "[demand]\nfactors = 1000\n");
    for (int glpk = 0; glpk < 2; glpk++) {
        CHECK_STATUS(RUN("solve", network, "s.ini", "--objective", "system", "--out", "best",
                         "--no-plots", "--solver", glpk ? "glpk" : "native", "--gap", "1e-8"),
                     0);
        CHECK_NEAR(read_json_number("best/summary.json", "price_of_anarchy"), 4.0 / 3, 1e-6);
        CHECK_NEAR(read_cell("best/links.csv", "link", "narrow", "marginal_toll"), 30, 1e-4);
        SOLVE(network, "best/tolls.ini");
        CHECK_NEAR(link_value("narrow", "flow"), 500, 1e-3);
        CHECK_NEAR(summary("total_travel_time"), 45000, 1e-2);
    }
}

/* With a toll in place already, lorries, a value of time, files and a timed change. */
TEST(marginal_tolls_carry_the_whole_scenario) {
    const char *network = project_file("networks/brussels-ring.graphml");
    SOLVE(network, project_file("scenarios/ring-toll.ini"), "--objective", "system", "--at",
          "08:00", "--set", "class.lorry.value_of_time=12", "--gap", "1e-11");
    csv_column best = read_column("o/links.csv", "time");
    CHECK(summary("price_of_anarchy") > 1.01);
    CHECK_STATUS(RUN("solve", network, "o/tolls.ini", "--out", "tolled", "--no-plots"), 0);
    csv_column tolled = read_column("tolled/links.csv", "time");
    for (size_t link = 0; link < best.count; link++) {
        CHECK_NEAR(tolled.value[link], best.value[link], 1e-3);
    }
}

/* The toll is worth 10 minutes to cars and 2 to lorries, which all pay it. With x cars among them,
 * 10 + (600 + x) / 100 + 10 = 20 + (1500 - x) / 100, so x = 450. */
TEST(two_classes_match_their_closed_form_and_glpk) {
    write_steady_scenario(
        "s.ini", 1500,
        "[class car]\nvalue_of_time = 12\n"
        "[class lorry]\npce = 2\nvalue_of_time = 60\n"
        "[demand freight]\norigin = a\ndestination = b\nmean = 300\nclass = lorry\n"
        "[change toll]\nlinks = fast\ntoll = 2\n");
    for (int glpk = 0; glpk < 2; glpk++) {
        SOLVE(write_two_roads(), "s.ini", "--solver", glpk ? "glpk" : "native", "--gap", "1e-8");
        CHECK_NEAR(link_value("fast", "flow_car"), 450, 1e-3);
        CHECK_NEAR(link_value("fast", "flow_lorry"), 300, 1e-3);
        CHECK_NEAR(link_value("slow", "flow"), 1050, 1e-3);
        CHECK_NEAR(link_value("fast", "cost_car"), 30.5, 1e-5);
        CHECK_NEAR(link_value("fast", "cost_lorry"), 22.5, 1e-5);
        CHECK_NEAR(summary("toll_revenue"), 1500, 1e-2);
    }
    SOLVE("two.graphml", "s.ini", "--set", "class.lorry.banned=motorway");
    CHECK(link_value("fast", "flow_lorry") == 0);
    CHECK_NEAR(link_value("fast", "flow_car"), 1050, 1e-6);
}

TEST(a_change_holds_from_its_start_until_its_end) {
    write_steady_scenario(
        "s.ini", 2000, "[change works]\nlinks = fast\nclose = yes\nstart = 07:00\nend = 10:00\n");
    static const char *const times[] = {"06:59", "07:00", "09:59:59", "10h"};
    for (int i = 0; i < 4; i++) {
        SOLVE(write_two_roads(), "s.ini", "--at", times[i]);
        CHECK_NEAR(link_value("fast", "flow"), i == 1 || i == 2 ? 0 : 1500, 1e-8);
    }
}

TEST(demand_that_a_closure_cuts_off_is_reported_by_pair_and_volume) {
    write_steady_scenario("s.ini", 2000,
                          "[demand far]\norigin = a\ndestination = c\nmean = 120\n"
                          "[change works]\nlinks = spur\nclose = yes\nstart = 07:00\n");
    SOLVE(write_two_roads(), "s.ini", "--at", "06:00");
    CHECK(!file_exists("o/unreachable.csv"));
    run_result refused = CHECK_STATUS(RUN("solve", "two.graphml", "s.ini", "--at", "08:00"), 2);
    CHECK_CONTAINS(refused.err, "no route from a to c");
    CHECK_CONTAINS(refused.err, "120 veh/h");
    SOLVE("two.graphml", "s.ini", "--at", "08:00", "--drop-unreachable");
    CHECK_TEXT(read_file("o/unreachable.csv"), "origin,destination,volume,layer\na,c,120,far\n");
    CHECK(summary("unreachable_demand") == 120 && summary("demand") == 2000);
}

TEST(without_a_time_the_peak_is_solved) {
    write_steady_scenario("s.ini", 2000, "amplitudes = 1000\nperiods = 24h\npeaks = 17:30\n");
    CHECK_CONTAINS(SOLVE(write_two_roads(), "s.ini").out, "solving for 17:30");
    CHECK_NEAR(summary("demand"), 3000, 1e-9);
}

TEST(skims_are_means_over_the_routes) {
    SOLVE(write_two_roads(), write_steady_scenario("s.ini", 2000, ""), "--skims", "csv");
    CHECK_NEAR(read_cell("o/skims.csv", "origin", "a", "volume"), 2000, 1e-8);
    CHECK_NEAR(read_cell("o/skims.csv", "origin", "a", "time"), 25, 1e-8);
    CHECK_NEAR(read_cell("o/skims.csv", "origin", "a", "distance"), 0.75 * 8 + 0.25 * 5, 1e-8);
    SOLVE("two.graphml", "s.ini", "--skims", "omx");
    CHECK(file_exists("o/skims.omx") && !file_exists("o/skims.csv"));
}

TEST(geojson_is_written_on_request_and_results_do_not_depend_on_threads) {
    const char *network = project_file("networks/brussels-ring.graphml");
    SOLVE(network, "--threads", "1");
    const char *links = read_file("o/links.csv"), *first = read_file("o/summary.json");
    CHECK(!file_exists("o/links.geojson"));
    SOLVE(network, "--threads", "3");
    CHECK_TEXT(read_file("o/links.csv"), links);
    CHECK_TEXT(read_file("o/summary.json"), first);
    SOLVE(network, "--geojson");
    CHECK_CONTAINS(read_file("o/links.geojson"), "\"volume_capacity\"");
}
