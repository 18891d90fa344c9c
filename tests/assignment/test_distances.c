#include "assignment/distances.h"
#include "support/problems.h"

#include <stdlib.h>

static const int ORIGINS[] = {0, 3, 17, 29, 44, 58, 59};
enum {
    NODES = 60,
    ORIGIN_COUNT = sizeof ORIGINS / sizeof *ORIGINS
};

/* With no origins to pay for it, no hierarchy is built and Dijkstra's search does the work. */
static const double *distance_table(const test_problem *built, bool hierarchy, bool portable) {
    wt_graph graph;
    wt_costs costs;
    wt_distances distances;
    REQUIRE(wt_graph_init(&graph, built->network, hierarchy ? 1000 : 0, portable, NULL));
    REQUIRE(wt_costs_init(&costs, &graph, NULL) && wt_distances_init(&distances, &graph, NULL));
    CHECK((graph.hierarchy.node_count > 0) == hierarchy);
    for (int link = 0; link < graph.link_count; link++) {
        costs.of_link[link] = wt_link_price(&built->problem, link, 10).value +
                              wt_fixed_cost(&built->problem, 1, link);
    }
    wt_costs_update(&costs, &graph);
    CHECK(wt_distances_find(&distances, &graph, &costs, ORIGINS, ORIGIN_COUNT, NULL));
    double *table = test_own(calloc(NODES, WT_LANES * sizeof(double)));
    for (int i = 0; i < NODES * WT_LANES; i++) {
        table[i] = wt_distance_to(wt_distances_from(&distances, i % WT_LANES), i / WT_LANES);
    }
    wt_distances_clear(&distances);
    wt_costs_clear(&costs);
    wt_graph_clear(&graph);
    return table;
}

TEST(the_hierarchy_agrees_with_dijkstra_on_any_instruction_set) {
    for (unsigned seed = 1; seed < 60; seed += 2) {
        test_problem *built = problem_random(seed, NODES, seed % 3 == 0);
        const double *searched = distance_table(built, false, true);
        const double *portable = distance_table(built, true, true);
        const double *vectored = distance_table(built, true, false);
        for (int node = 0; node < NODES; node++) {
            for (int i = node * WT_LANES; i < node * WT_LANES + ORIGIN_COUNT; i++) {
                CHECK_NEAR(portable[i], searched[i], 1e-12);
                CHECK(portable[i] == vectored[i]);
            }
        }
        problem_free(built);
    }
}
