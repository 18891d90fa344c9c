/* Demand that responds to cost, through the commands. */
#include "support/junction.h"
#include "support/studies.h"

#include <math.h>
#include <stdlib.h>

#define QUIETLY "--no-plots", "--out", "o"

/* 2000 veh/h take 25 min in the base. With `slow` closed and an elasticity of -1, q veh/h take
 * 10 + q / 100 min, and the two multiply to 50,000. */
static const double CLOSED_TRIPS = 1791.2878474779200;

static const char *write_closure(const char *more) {
    write_steady_scenario("base.ini", 2000, "");
    write_file("alt.ini", test_format("[change]\nlinks = slow\nclose = yes\n"
                                      "[run]\nbase = base.ini\n%s\n",
                                      more));
    return write_two_roads();
}

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

TEST(solve_pivots_on_the_base_that_the_scenario_names) {
    const char *network = write_closure("elasticity = -1");
    for (int glpk = 0; glpk < 2; glpk++) {
        run_result run =
            CHECK_STATUS(RUN("solve", network, "alt.ini", "--solver", glpk ? "glpk" : "native",
                             "--skims", "csv", "--select", "fast", "--routes", QUIETLY),
                         0);
        CHECK_CONTAINS(run.out, "209 veh/h are given up");
        CHECK_NEAR(read_cell("o/links.csv", "link", "fast", "flow"), CLOSED_TRIPS, 1e-6);
        CHECK_NEAR(summary("demand"), CLOSED_TRIPS, 1e-6);
        CHECK_NEAR(summary("trips_lost"), 2000 - CLOSED_TRIPS, 1e-6);
        CHECK_NEAR(read_column("o/skims.csv", "volume").value[0], CLOSED_TRIPS, 1e-6);
        CHECK_NEAR(read_column("o/select_pairs.csv", "volume").value[0], CLOSED_TRIPS, 1e-6);
        CHECK_NEAR(read_column("o/routes.csv", "flow").value[0], CLOSED_TRIPS, 1e-6);
    }
}

TEST(a_base_that_responds_passes_the_pivot_on) {
    const char *network = write_closure("elasticity = -1");
    write_file("later.ini", "[run]\nbase = alt.ini\n");
    CHECK_STATUS(RUN("solve", network, "later.ini", QUIETLY), 0);
    CHECK_NEAR(summary("demand"), CLOSED_TRIPS, 1e-6);
}

TEST(an_option_for_a_section_that_the_base_lacks_stays_out_of_it) {
    write_steady_scenario("base.ini", 2000, "");
    write_file("alt.ini", "[run]\nbase = base.ini\n[change x]\nlinks = slow\nclose = no\n");
    CHECK_STATUS(RUN("solve", write_two_roads(), "alt.ini", "--set", "change.x.close=yes", "--set",
                     "elasticity=-1", QUIETLY),
                 0);
    CHECK_NEAR(summary("demand"), CLOSED_TRIPS, 1e-6);
}

/* With 1000 of the trips fixed, (q - 1000) (10 + q / 100) = 25,000. */
TEST(each_layer_has_its_own_elasticity) {
    write_steady_scenario(
        "base.ini", 1000,
        "[demand work]\norigin = a\ndestination = b\nmean = 1000\nelasticity = 0\n");
    write_file("alt.ini",
               "[run]\nbase = base.ini\nelasticity = -1\n[change]\nlinks = slow\nclose = yes\n");
    CHECK_STATUS(RUN("solve", write_two_roads(), "alt.ini", QUIETLY), 0);
    CHECK_NEAR(summary("demand"), sqrt(3.5e6), 1e-6);
}

/* A penalty of 1 min for the left turn makes every trip take 3 min in place of 2. */
TEST(turn_penalties_are_in_the_cost) {
    write_file("base.ini", "[run]\ngap = 1e-12\n");
    write_file("alt.ini", "[run]\nbase = base.ini\nelasticity = -0.5\n"
                          "[turn]\nfrom = sx\nto = xw\npenalty = 1min\n");
    CHECK_STATUS(RUN("solve", write_crossroads(), "alt.ini", QUIETLY), 0);
    CHECK_NEAR(summary("demand"), 1000 / sqrt(1.5), 1e-6);
}

/* The base has 1000 veh/h at 20 min in the first hour, and 2000 at 25 min in the second. */
TEST(track_pivots_at_the_same_time_of_day) {
    write_file("base.ini", "[run]\nhours = 1.5\nstep = 30min\ngap = 1e-12\n[demand]\norigin = a\n"
                           "destination = b\nfactors = 1000 2000\n");
    write_file("alt.ini",
               "[run]\nbase = base.ini\nelasticity = -1\n[change]\nlinks = slow\nclose = yes\n");
    CHECK_STATUS(RUN("track", write_two_roads(), "alt.ini", "--method", "parameter-feedback",
                     "--reference", "glpk", QUIETLY),
                 0);
    csv_column flows = read_column("o/flows.csv", "flow");
    CHECK_NEAR(flows.value[0], 1000, 1e-5);
    CHECK_NEAR(flows.value[flows.count - 3], CLOSED_TRIPS, 1e-5);
    CHECK(summary("reference_error") < 1e-6 && summary("trips_lost") > 100);
}

TEST(an_elasticity_of_0_changes_no_byte) {
    const char *network = write_closure("");
    CHECK_STATUS(RUN("solve", network, "alt.ini", QUIETLY), 0);
    const char *fixed = read_file("o/links.csv");
    CHECK_STATUS(RUN("solve", network, "alt.ini", "--set", "elasticity=0", QUIETLY), 0);
    CHECK_TEXT(read_file("o/links.csv"), fixed);
    CHECK_STATUS(RUN("solve", network, "base.ini", "--set", "elasticity=0", QUIETLY), 0);
}

static void check_refusal(run_result run, const char *part) {
    CHECK_CONTAINS(CHECK_STATUS(run, 2).err, part);
}

TEST(what_cannot_be_done_is_refused_with_the_remedy) {
    const char *network = write_closure("elasticity = 0.3");
    check_refusal(RUN("solve", network, "alt.ini", QUIETLY), "alt.ini:6: elasticity is 0.3");
    write_closure("elasticity = -0.3");
    check_refusal(RUN("solve", network, "base.ini", "--set", "elasticity=-1", QUIETLY),
                  "base = FILE");
    check_refusal(RUN("compare", network, "alt.ini", QUIETLY), "name the base first");
    check_refusal(RUN("compare", network, "alt.ini", "--vary", "growth=0%,5%", QUIETLY),
                  "name the base first");
    check_refusal(RUN("solve", network, "alt.ini", "--objective", "system", QUIETLY),
                  "elasticity = 0");
    check_refusal(RUN("track", network, "alt.ini", "--method", "gradient-flow", QUIETLY),
                  "another method");
    write_file("counts.csv", "time,link,count\n0,fast,1000\n");
    check_refusal(RUN("track", network, "alt.ini", "--counts", "counts.csv", QUIETLY),
                  "leave out --counts");
    write_closure(
        "elasticity = -0.3\n[link free]\nfrom = a\nto = b\nfree_flow_time = 0\nslope = 0");
    check_refusal(RUN("solve", network, "alt.ini", QUIETLY), "would cost nothing");
}

enum {
    NODES = 25 /* numbered from 1 */
};

typedef struct assignment {
    double cost[NODES][NODES], surplus[NODES], paid;
} assignment;

/* From links.csv alone, by Floyd and Warshall's method. */
static assignment *read_assignment(const char *path) {
    assignment *it = test_own(calloc(1, sizeof *it));
    csv_column from = read_column(path, "from"), to = read_column(path, "to");
    csv_column flow = read_column(path, "flow"), cost = read_column(path, "cost");
    for (int i = 0; i < NODES * NODES; i++) {
        it->cost[i / NODES][i % NODES] = INFINITY;
    }
    for (size_t i = 0; i < flow.count; i++) {
        int tail = (int)from.value[i], head = (int)to.value[i];
        it->cost[tail][head] = isnan(cost.value[i]) ? INFINITY : cost.value[i];
        it->surplus[tail] += flow.value[i];
        it->surplus[head] -= flow.value[i];
        it->paid += flow.value[i] > 0 ? flow.value[i] * cost.value[i] : 0;
    }
    for (int i = 0; i < NODES * NODES * NODES; i++) {
        int via = i / (NODES * NODES), a = i / NODES % NODES, b = i % NODES;
        it->cost[a][b] = fmin(it->cost[a][b], it->cost[a][via] + it->cost[via][b]);
    }
    return it;
}

/* The trips that the demand function wants at the least costs must be what the links carry, and
 * must pay no more than those costs. */
static void check_sioux_falls(const char *links) {
    const assignment *base = read_assignment("base/links.csv");
    assignment *now = read_assignment(links);
    csv_column from = read_column("base/skims.csv", "origin");
    csv_column to = read_column("base/skims.csv", "destination");
    csv_column given = read_column("base/skims.csv", "volume");
    double least = 0;
    for (size_t i = 0; i < given.count; i++) {
        int a = (int)from.value[i], b = (int)to.value[i];
        double trips = given.value[i] * pow(now->cost[a][b] / base->cost[a][b], -0.6);
        now->surplus[a] -= trips;
        now->surplus[b] += trips;
        least += trips * now->cost[a][b];
    }
    for (int node = 0; node < NODES; node++) {
        CHECK_NEAR(now->surplus[node], 0, 1e-4);
    }
    CHECK_NEAR(least / now->paid, 1, 1e-9);
}

TEST(sioux_falls_meets_both_conditions_in_both_solvers) {
    const char *network = public_data("tntp/SiouxFalls_net.tntp");
    write_file("base.ini", "[run]\ngap = 1e-11\n");
    write_file("alt.ini",
               "[run]\nbase = base.ini\nelasticity = -0.6\n[change shut]\nlinks = 28 43\n"
               "close = yes\n[change wide]\nlinks = 16 19\ncapacity_factor = 2\n");
    CHECK_STATUS(RUN("solve", network, "base.ini", "--skims", "csv", "--no-plots", "--out", "base"),
                 0);
    CHECK_STATUS(RUN("solve", network, "alt.ini", QUIETLY), 0);
    CHECK(summary("trips_lost") > 1000 && summary("trips_gained") > 1000);
    CHECK_STATUS(
        RUN("solve", network, "alt.ini", "--solver", "glpk", "--no-plots", "--out", "glpk"), 0);
    check_sioux_falls("o/links.csv");
    check_sioux_falls("glpk/links.csv");
    csv_column native = read_column("o/links.csv", "flow"),
               glpk = read_column("glpk/links.csv", "flow");
    for (size_t i = 0; i < native.count; i++) {
        CHECK_NEAR(native.value[i], glpk.value[i], 1e-3);
    }
}
