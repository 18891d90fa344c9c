/* What each key of a scenario means, seen through `solve` on two roads. */
#include "support/studies.h"

#include <stdlib.h>
#include <string.h>

#define SOLVE(...)                                                                                 \
    CHECK_STATUS(RUN("solve", write_two_roads(), "--out", "o", "--no-plots", __VA_ARGS__), 0)

static double demand(void) {
    return read_json_number("o/summary.json", "demand");
}

static double flow(const char *link) {
    return read_cell("o/links.csv", "link", link, "flow");
}

TEST(an_option_overrides_the_scenario_which_overrides_the_network_file) {
    const char *network = project_file("networks/brussels.graphml");
    write_file("s.ini", "[demand]\nmean = 5\n");
    CHECK_STATUS(RUN("solve", network, "--at", "0", "--out", "o", "--no-plots"), 0);
    CHECK_NEAR(demand(), 3 - 1.1, 1e-12);
    CHECK_NEAR(flow("1"), 1.9 * 71 / 83, 1e-10);
    CHECK_STATUS(RUN("solve", network, "s.ini", "--at", "0", "--out", "o", "--no-plots"), 0);
    CHECK_NEAR(demand(), 5 - 1.1, 1e-12);
    CHECK_STATUS(RUN("solve", network, "s.ini", "--at=0", "--set", "demand.mean=7", "--out", "o",
                     "--no-plots"),
                 0);
    CHECK_NEAR(demand(), 7 - 1.1, 1e-12);
}

TEST(named_layers_replace_the_network_files_demand_but_surges_add_to_it) {
    const char *network = project_file("networks/brussels.graphml");
    write_file("own.ini", "[demand mine]\nmean = 10\n");
    write_file("surge.ini", "[demand fair]\nmean = 10\nend = 1h\n");
    CHECK_STATUS(RUN("solve", network, "own.ini", "--at", "0", "--out", "o", "--no-plots"), 0);
    CHECK_NEAR(demand(), 10, 1e-12);
    CHECK_STATUS(RUN("solve", network, "surge.ini", "--at", "0", "--out", "o", "--no-plots"), 0);
    CHECK_NEAR(demand(), 11.9, 1e-12);
}

TEST(paths_are_relative_to_the_file_that_names_them) {
    write_file("data/trips.csv", "origin,destination,volume\na,b,800\n");
    write_file("data/base.ini", "[demand all]\nmatrix = trips.csv\nmean = 2\n");
    write_file("plans/alt.ini", "[run]\nbase = ..\\data\\base.ini\n[demand all]\nmean = 3\n");
    SOLVE("plans/alt.ini");
    CHECK_NEAR(demand(), 2400, 1e-9);
    SOLVE("plans/alt.ini", "--demand",
          write_file("other.csv", "origin,destination,volume\na,c,5\n"));
    CHECK_NEAR(flow("spur"), 15, 1e-9);
}

TEST(a_key_displaces_its_rivals_and_an_empty_one_is_taken_back) {
    write_steady_scenario("base.ini", 2000,
                          "amplitudes = 500\nperiods = 24h\n[change x]\nlinks = fast\nclose = yes\n"
                          "start = 12:00\n");
    SOLVE(write_file("a.ini", "[run]\nbase = base.ini\n[demand main]\nfactors = 100 200\n"), "--at",
          "03:30");
    CHECK_NEAR(demand(), 200, 1e-12);
    SOLVE(write_file("b.ini", "[run]\nbase = base.ini\n[change x]\nstart =\n"), "--at", "0");
    CHECK(flow("fast") == 0);
    SOLVE("b.ini", "--at", "0", "--set", "change.x.enabled=no");
    CHECK_NEAR(flow("fast"), 1750, 1e-8);
}

TEST(growth_compounds_overall_by_layer_and_by_zone) {
    write_file("trips.csv", "origin,destination,volume\na,b,100\na,c,100\nb,c,100\n");
    write_file("s.ini",
               "[run]\ngrowth = 10%\n[demand all]\nmatrix = trips.csv\ngrowth = 100 %\n"
               "[growth town]\nzones = b\ngrowth = -50%\n"
               "[growth far]\norigins = a\ndestinations = c\nlayers = all\ngrowth = +200%\n");
    SOLVE("s.ini", "--skims", "csv");
    csv_column volume = read_column("o/skims.csv", "volume");
    REQUIRE(volume.count == 3);
    CHECK_NEAR(volume.value[0], 110, 1e-9);
    CHECK_NEAR(volume.value[1], 660, 1e-9);
    CHECK_NEAR(volume.value[2], 110, 1e-9);
    SOLVE("s.ini", "--growth", "-100%");
    CHECK(demand() == 0);
}

TEST(layers_share_a_matrix_file_and_transpose_their_own_copy) {
    write_file("trips.csv", "origin,destination,volume\nb,a,100\n");
    write_file("s.ini", "[demand x]\nmatrix = trips.csv\ntranspose = yes\n"
                        "[demand y]\nmatrix = trips.csv\ntranspose = yes\nscale = 3\n");
    SOLVE("s.ini");
    CHECK_NEAR(flow("fast"), 400, 1e-9);
}

TEST(a_series_is_the_inflow_of_a_pair_and_the_shape_of_a_matrix) {
    write_file("counts.csv", "time,count\n2024-03-04 00:00,100\n2024-03-04 01:00,300\n"
                             "2024-03-04 02:00,400\n");
    write_file("trips.csv", "origin,destination,volume\na,b,1000\n");
    SOLVE(write_file("pair.ini", "[demand]\norigin = a\ndestination = b\nseries = counts.csv\n"),
          "--at", "00:30");
    CHECK_NEAR(demand(), 200, 1e-9);
    write_file("matrix.ini", "[demand]\nmatrix = trips.csv\nseries = counts.csv\n");
    CHECK_CONTAINS(SOLVE("matrix.ini", "--at", "00:30").out, "highest value, 400");
    CHECK_NEAR(demand(), 500, 1e-9);
}

TEST(each_kind_of_change_moves_the_closed_form) {
    static const struct {
        const char *change;
        double fast;
    } cases[] = {{"links = fast\ncapacity_factor = 0.5", 1000},
                 {"types = motorway\nfree_flow_time = 20", 1000},
                 {"links = fast\npreload = 400", 1300},
                 {"links = slow, fast\nfree_flow_time = 12, 10", 1100},
                 {"links = fast\ntoll = 1\n[run]\nvalue_of_time = 15", 1300},
                 {"links = fast\ntoll = 1\n[run]\nvalue_of_time = 15\ntime_unit = 2min", 1400},
                 {"links = fast\nclose = no\n[run]\ndistance_factor = 2", 1200}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        SOLVE(
            write_steady_scenario("s.ini", 2000, test_format("[change x]\n%s\n", cases[i].change)));
        CHECK_NEAR(flow("fast"), cases[i].fast, 1e-7);
    }
}

TEST(a_toll_without_weight_gets_a_warning) {
    write_steady_scenario("s.ini", 2000, "[change x]\nlinks = fast\ntoll = 5\n");
    CHECK_CONTAINS(SOLVE("s.ini").err, "s.ini:9: this toll changes no route");
}

TEST(a_new_link_opens_for_its_window_and_may_give_the_only_route) {
    write_steady_scenario("s.ini", 2000,
                          "[link ferry]\nfrom = a\nto = b\nboth_ways = yes\nfree_flow_time = 22\n"
                          "start = 06:00\nduration = 2h\n"
                          "[demand back]\norigin = b\ndestination = a\nmean = 50\nstart = 06:00\n"
                          "end = 07:00\n");
    SOLVE("s.ini", "--at", "06:30");
    CHECK_NEAR(flow("ferry"), 600, 1e-7);
    CHECK_NEAR(flow("ferry-back"), 50, 1e-9);
    SOLVE("s.ini", "--at", "08:00");
    CHECK(flow("ferry") == 0);
}

TEST(ends_may_be_coordinates) {
    write_file("s.ini", "[demand]\norigin = 4.273, 50.874\ndestination = wemmel\nmean = 10\n");
    CHECK_STATUS(RUN("solve", project_file("networks/brussels-ring.graphml"), "s.ini", "--out", "o",
                     "--no-plots"),
                 0);
    CHECK_NEAR(flow("bijgaarden-wemmel"), 10, 1e-9);
}

TEST(files_are_read_as_people_type_them) {
    SOLVE(write_file("s.ini", "\xEF\xBB\xBF# a title\r\n  [ Demand  Main ]  ; trips\r\n"
                              "    Origin = \"a\"\r\n\tdestination: b # the town\r\n"
                              "  FACTORS=1,2, 3\r\n    4   5 ; more\r\n\r\n"
                              "[Change X]\r\nLinks =\xC2\xA0slow\r\nFree-flow time = 1"),
          "--at", "4.5h", "--set", "demand.main.scale=2");
    CHECK_NEAR(flow("slow"), 10, 1e-12);
}

TEST(lines_and_titles_may_be_long) {
    enum {
        HOURS = 2000
    };
    char *factors = test_own(calloc(HOURS, 8)), *end = factors;
    for (int hour = 0; hour < HOURS; hour++) {
        end = stpcpy(end, test_format(" %d", hour));
    }
    const char *layer = "[demand %0300d]\norigin = a\ndestination = b\nfactors =%s\n";
    write_file("s.ini",
               test_format("%s%s", test_format(layer, 1, factors), test_format(layer, 2, factors)));
    SOLVE("s.ini", "--at", "1999h");
    CHECK_NEAR(demand(), 2 * 1999, 1e-9);
}

TEST(every_shipped_scenario_passes_the_check) {
    static const char *const names[] = {"weekday",   "growth",  "viaduct-closed",
                                        "ring-toll", "concert", "new-link"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        run_result run = RUN("check", project_file("networks/brussels-ring.graphml"),
                             project_file(test_format("scenarios/%s.ini", names[i])));
        CHECK_CONTAINS(CHECK_STATUS(run, 0).out, "No errors, and 0 warnings.");
    }
}
