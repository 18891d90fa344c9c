/* Selected trips, routes, skims and the users of a closure, through the program. */
#include "support/studies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CALL(status, command, ...)                                                                 \
    CHECK_STATUS(RUN(command, "--out", "o", "--no-plots", "--threads", "1", __VA_ARGS__), status)

static const char *edge(const char *id, const char *from, const char *to, double time,
                        double slope) {
    return test_format("<edge id='%s' source='%s' target='%s'><data key='t'>%g</data>"
                       "<data key='s'>%g</data></edge>\n",
                       id, from, to, time, slope);
}

/* 300 veh/h from a and 100 from b meet at m and go to z. Three quarters take `north`, which then
 * takes as long as `south side`: 13 min. */
static const char *write_merge(void) {
    write_file("trips.csv", "origin,destination,volume\na,z,300\nb,z,100\n");
    write_file("base.ini", "[run]\nhours = 2\n[demand all]\nmatrix = trips.csv\nmean = 1\n");
    return write_file(
        "merge.graphml",
        test_format("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n"
                    "<key id='t' for='edge' attr.name='free_flow_time' attr.type='double'/>\n"
                    "<key id='s' for='edge' attr.name='slope' attr.type='double'/>\n"
                    "<graph edgedefault='directed'><node id='a'/><node id='b'/><node id='m'/>"
                    "<node id='z'/>\n%s%s%s%s%s</graph></graphml>\n",
                    edge("am", "a", "m", 1, 0), edge("bm", "b", "m", 2, 0),
                    edge("north", "m", "z", 10, 0.01), edge("south side", "m", "z", 10, 0.03),
                    edge("back", "z", "a", 7, 0)));
}

static void check_column(const char *path, const char *name, size_t count, const double *wanted) {
    csv_column column = read_column(path, name);
    REQUIRE(column.count == count);
    for (size_t i = 0; i < count; i++) {
        CHECK_NEAR(column.value[i], wanted[i], 1e-7);
    }
}

#define CHECK_COLUMN(path, name, ...)                                                              \
    check_column(path, name, sizeof((double[]){__VA_ARGS__}) / sizeof(double),                     \
                 (double[]){__VA_ARGS__})

static double sum_of(csv_column column) {
    double sum = 0;
    for (size_t i = 0; i < column.count; i++) {
        sum += column.value[i];
    }
    return sum;
}

TEST(trips_are_selected_by_link_and_by_zone) {
    const char *net = write_merge();
    run_result run =
        CHECK_STATUS(RUN("solve", net, "base.ini", "--select", "north", "--out", "o"), 0);
    CHECK_COLUMN("o/select.csv", "flow", 225, 75, 300, 0, 0);
    CHECK_COLUMN("o/select_pairs.csv", "volume", 225, 75);
    CHECK_CONTAINS(run.out, "300 veh/h of 2 OD pairs");
    CHECK_CONTAINS(read_file("o/select.gp"), "selected links");
    CALL(0, "solve", net, "base.ini", "--select", "bm, north");
    CHECK_COLUMN("o/select.csv", "flow", 225, 100, 300, 25, 0);
    CALL(0, "solve", net, "base.ini", "--select", "bm, north", "--select-all");
    CHECK_COLUMN("o/select.csv", "flow", 0, 75, 75, 0, 0);
    CALL(0, "solve", net, "base.ini", "--select-zone", "b");
    CHECK_COLUMN("o/select.csv", "flow", 0, 100, 75, 25, 0);
    CALL(0, "solve", net, "base.ini", "--select-from", "a", "--select-to", "b, z", "--select",
         "south side");
    CHECK_COLUMN("o/select.csv", "flow", 75, 0, 0, 75, 0);
    CHECK_NEAR(read_json_number("o/summary.json", "selected_demand"), 75, 1e-7);
    CHECK_CONTAINS(CALL(0, "solve", net, "base.ini", "--select", "am,bm", "--select-all").err,
                   "no trip is selected");
}

TEST(bad_requests_are_refused) {
    const char *net = write_merge();
    CHECK_CONTAINS(CALL(2, "solve", net, "base.ini", "--select", "nord").err, "nord");
    CHECK_CONTAINS(CALL(2, "solve", net, "base.ini", "--select-to", "z,q").err, "\"q\"");
    CHECK_CONTAINS(CALL(2, "solve", net, "base.ini", "--all-pairs").err, "add --skims");
    CHECK_CONTAINS(CALL(2, "solve", net, "base.ini", "--select", "am", "--select", "bm").err,
                   "twice");
    CHECK_CONTAINS(CALL(2, "solve", net, "base.ini", "--routes", "--min-route-flow", "-1").err,
                   "0 or more");
    CHECK_CONTAINS(CALL(2, "compare", net, "base.ini", "--vary", "growth=1%", "--select", "am").err,
                   "totals only");
}

TEST(routes_are_listed_with_their_entropy) {
    CALL(0, "solve", write_merge(), "base.ini", "--routes", "--gap", "0.01");
    CHECK_COLUMN("o/routes.csv", "flow", 225, 75, 75, 25);
    CHECK_COLUMN("o/routes.csv", "cost", 14, 14, 15, 15);
    CHECK_TEXT(read_column("o/routes.csv", "links").text[1], "am \"south side\"");
    CHECK_NEAR(read_json_number("o/summary.json", "route_entropy"),
               -300 * log(0.75) - 100 * log(0.25), 1e-7);
    CALL(0, "solve", "merge.graphml", "base.ini", "--routes", "--min-route-flow", "50", "--solver",
         "glpk");
    CHECK_COLUMN("o/routes.csv", "flow", 225, 75, 75);
    CHECK_NEAR(read_json_number("o/summary.json", "unlisted_route_flow"), 25, 1e-7);
}

TEST(classes_divide_alike_in_every_command) {
    const char *net = write_merge();
    write_file("mix.ini", "[run]\nhours = 1\nstep = 1h\n[class car]\n[class lorry]\npce = 2\n"
                          "[demand cars]\nclass = car\norigin = a\ndestination = z\nmean = 240\n"
                          "[demand vans]\nclass = lorry\norigin = b\ndestination = z\nmean = 80\n");
    CALL(0, "solve", net, "mix.ini");
    CHECK_COLUMN("o/links.csv", "flow_lorry", 0, 80, 60, 20, 0);
    CALL(0, "compare", net, "mix.ini");
    CHECK_COLUMN("o/links.csv", "volume_lorry", 0, 80, 60, 20, 0);
    CALL(0, "track", net, "mix.ini", "--reference", "none");
    csv_column cars = read_column("o/flows.csv", "flow_car");
    csv_column lorries = read_column("o/flows.csv", "flow_lorry");
    CHECK(lorries.value[7] > 1);
    CHECK_NEAR(lorries.value[7] / lorries.value[6], cars.value[7] / cars.value[5], 1e-9);
}

TEST(skims_reach_pairs_without_demand) {
    CALL(0, "compare", write_merge(), "base.ini", "--skims", "csv", "--all-pairs");
    csv_column cost = read_column("o/skims-base.csv", "cost");
    REQUIRE(cost.count == 6);
    CHECK(isnan(cost.value[0]) && isnan(cost.value[5])); /* nothing leads to b */
    CHECK_NEAR(cost.value[2], 22, 1e-8);
    CHECK_COLUMN("o/skims-base.csv", "volume", 0, 600, 0, 200, 0, 0);
}

TEST(a_closure_tells_who_used_it_and_where_they_go) {
    const char *net = write_merge();
    write_file("alt.ini", "[run]\nbase = base.ini\n[change works]\nlinks = north\nclose = yes\n"
                          "start = 00:20\nduration = 30min\n");
    run_result run = CHECK_STATUS(
        RUN("compare", net, "base.ini", "alt.ini", "--select", "north", "--out", "o"), 0);
    CHECK_CONTAINS(read_file("o/closures.csv"), "\nalt,works,0.5,150,0,14.25,23.25,22.5\n");
    CHECK_COLUMN("o/closure_pairs.csv", "trips", 112.5, 37.5);
    CHECK_COLUMN("o/closure_links.csv", "volume_change", 0, 0, -150, 150);
    CHECK_COLUMN("o/select_pairs.csv", "trips", 450, 150, 337.5, 112.5);
    CHECK_COLUMN("o/select_pairs.csv", "volume", 225, 75, 168.75, 56.25);
    CHECK_CONTAINS(run.out, "150 more of them take link south side");
    CHECK_CONTAINS(read_file("o/report.html"), "who used the links");
    CHECK(file_exists("o/closure1-alt.gp") && file_exists("o/select-alt.gp"));
}

TEST(a_closure_may_strand_its_users_and_one_in_the_base_is_no_news) {
    const char *net = write_merge();
    write_file("shut.ini", "[run]\nbase = base.ini\n[change old]\nlinks = north\nclose = yes\n");
    write_file("alt.ini", "[run]\nbase = shut.ini\n[change new]\nlinks = bm\nclose = yes\n");
    run_result run = CALL(0, "compare", net, "shut.ini", "alt.ini", "--drop-unreachable");
    CHECK_COLUMN("o/closures.csv", "unreachable_trips", 200);
    CHECK_CONTAINS(run.out, "None has a route now");
}

TEST(a_link_that_only_an_alternative_has_can_be_selected) {
    const char *net = write_merge();
    write_file("alt.ini", "[run]\nbase = base.ini\n[link bypass]\nfrom = b\nto = z\n"
                          "free_flow_time = 1\ncapacity = 1000\n");
    CALL(0, "compare", net, "base.ini", "alt.ini", "--select", "bypass");
    CHECK_COLUMN("o/select_pairs.csv", "volume", 100);
}

/* Bellman and Ford's method on the costs of links.csv. Nodes are numbered from 1. */
static void find_costs(const csv_column links[3], int origin, double *least, int node_count) {
    for (int node = 0; node <= node_count; node++) {
        least[node] = node == origin ? 0 : INFINITY;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < links->count; i++) {
            double cost = least[(int)links[0].value[i]] + links[2].value[i];
            double *known = &least[(int)links[1].value[i]];
            changed |= cost < *known;
            *known = cost < *known ? cost : *known;
        }
    }
}

static void check_chicago_skims(void) {
    const csv_column links[] = {read_column("o/links.csv", "from"),
                                read_column("o/links.csv", "to"),
                                read_column("o/links.csv", "cost")};
    csv_column origin = read_column("o/skims.csv", "origin"),
               cost = read_column("o/skims.csv", "cost");
    csv_column destination = read_column("o/skims.csv", "destination");
    double least[934] = {0}, worst = 0;
    CHECK(cost.count == 149382);
    for (size_t i = 0; i < cost.count; i++) {
        if (i == 0 || origin.value[i] != origin.value[i - 1]) {
            find_costs(links, (int)origin.value[i], least, 933);
        }
        double off = fabs(cost.value[i] - least[(int)destination.value[i]]);
        worst = off <= worst ? worst : off;
    }
    CHECK_NEAR(worst, 0, 1e-11);
}

TEST(chicagos_skims_are_shortest_paths_at_any_gap) {
    const char *net = public_data("tntp/ChicagoSketch_net.tntp");
    CALL(0, "solve", net, "--skims", "csv", "--all-pairs", "--gap", "1e-3", "--distance-factor",
         "0.04", "--select", "1009");
    check_chicago_skims();
    double flow = read_cell("o/links.csv", "link", "1009", "flow");
    CHECK_NEAR(sum_of(read_column("o/select_pairs.csv", "volume")), flow, 1e-7);
    CHECK_NEAR(read_cell("o/select.csv", "link", "1009", "flow"), flow, 1e-7);
    run_result run =
        CALL(3, "solve", net, "--skims", "csv", "--all-pairs", "--max-iterations", "2");
    check_chicago_skims();
    CHECK_CONTAINS(run.err, "miss the link flows");
}
