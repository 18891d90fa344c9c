/* What makes the routes worth their cost: nothing that is arbitrary shows in them. */
#include "assignment/routes/routes.h"
#include "assignment/routing.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NODES = 24,
    LINKS = 4 * NODES
};

static const double BOTH[] = {1, 1};

/* Fills `selected` with the flows of the trips on any of the `chosen` links. A `warm` solver has
 * met other demand first. */
static void select_on(const test_problem *built, const bool *chosen, bool warm, double *selected) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = WT_ROUTES_GAP;
    settings.threads = 1;
    wt_routing routing;
    wt_solution solution;
    REQUIRE(wt_routing_init(&routing, &built->problem, NULL));
    wt_solver *solver = wt_solver_create(&routing.problem, &settings, NULL);
    REQUIRE(solver && (!warm || wt_solver_solve(solver, (double[]){0.1, 3}, &solution, NULL)));
    REQUIRE(wt_solver_solve(solver, BOTH, &solution, NULL));
    wt_routes *routes = wt_routes_create(&routing.problem, BOTH, &solution, 1e-12, NULL);
    REQUIRE(routes != NULL);
    CHECK_NEAR(wt_routes_fit(routes).miss, 0, 1e-6);
    double *flow = test_own(calloc((size_t)routing.problem.network->link_count, sizeof *flow));
    double volume[3 * NODES];
    REQUIRE(wt_routes_select(routes, &(wt_route_filter){.roads = chosen}, volume, flow, NULL));
    wt_sum_by_road(&routing.problem, flow, selected);
    wt_routes_free(routes);
    wt_solver_free(solver);
    wt_routing_clear(&routing);
}

/* Both are permutations, since the factors are prime to the counts. */
static int other_node(int node) {
    return (7 * node + 5) % NODES;
}

static int other_link(int link) {
    return (35 * link + 11) % LINKS;
}

/* Link i of the copy is other_link(i) of `built`. */
static test_problem *shuffled(const test_problem *built) {
    test_problem *copy = problem_create(NODES, built->problem.class_count);
    bool *banned = test_own(calloc(LINKS, sizeof *banned));
    for (int node = 0; node < NODES; node++) {
        copy->network->nodes[other_node(node)] = built->network->nodes[node];
    }
    for (int i = 0; i < LINKS; i++) {
        wt_link link = built->network->links[other_link(i)];
        link.from = other_node(link.from);
        link.to = other_node(link.to);
        *problem_add_link(copy, link.from, link.to, link.latency) = link;
        banned[i] = built->classes[1].banned[other_link(i)];
    }
    for (int k = 0; k < 2; k++) {
        copy->classes[k] = built->classes[k];
        for (size_t i = 0; i < built->matrices[k].count; i++) {
            wt_trip trip = built->matrices[k].trips[i];
            problem_add_trip(copy, k, other_node(trip.origin), other_node(trip.destination),
                             trip.volume);
        }
    }
    copy->classes[1].banned = banned;
    return copy;
}

/* Penalises some runs of two links and of three, and the like in the copy. */
static void add_penalties(test_problem *built, test_problem *copy) {
    const wt_link *links = built->network->links;
    int place[LINKS];
    for (int i = 0; i < LINKS; i++) {
        place[other_link(i)] = i;
    }
    for (int first = 0; first < LINKS; first += 3) {
        int run[3] = {first}, count = 1;
        for (int link = 0; link < LINKS && count < 2 + first % 2; link++) {
            if (links[link].from == links[run[count - 1]].to &&
                links[link].from != links[link].to && link != first) {
                run[count++] = link;
            }
        }
        int same[3] = {place[run[0]], place[run[1]], place[run[2]]};
        wt_turn rule = {.seconds = 20 + first};
        CHECK(count == 1 || (wt_network_add_turn(built->network, run, count, &rule, NULL) &&
                             wt_network_add_turn(copy->network, same, count, &rule, NULL)));
    }
}

TEST(selected_flows_depend_on_neither_the_order_nor_the_start) {
    const char *wanted = getenv("WARDROP_SEEDS");
    double total = 0;
    for (unsigned seed = 0; seed < (wanted ? strtoul(wanted, NULL, 10) : 48); seed++) {
        test_problem *built = problem_random(seed, NODES, seed % 3 != 0);
        if (seed % 4 < 2) {
            built->classes[0].distance_factor = built->classes[1].distance_factor = 0;
        }
        test_problem *copy = shuffled(built);
        if (seed % 8 < 4) {
            add_penalties(built, copy);
        }
        bool chosen[LINKS], same[LINKS];
        for (int i = 0; i < LINKS; i++) {
            chosen[other_link(i)] = same[i] = i % 16 == 0;
        }
        double flow[LINKS], other[LINKS], worst = 0;
        select_on(built, chosen, false, flow);
        select_on(copy, same, true, other);
        for (int i = 0; i < LINKS; i++) {
            worst = fmax(worst, fabs(other[i] - flow[other_link(i)]));
            total += other[i];
        }
        if (!CHECK_NEAR(worst, 0, 1e-4)) {
            printf("  with seed %u\n", seed);
        }
        problem_free(built);
        problem_free(copy);
    }
    CHECK(total > 1000);
}
