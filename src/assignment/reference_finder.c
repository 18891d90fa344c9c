#include "assignment/reference_finder.h"

#include "base/memory.h"
#include "network/graph.h"

#include <math.h>

typedef struct wt_finder_graph {
    igraph_t graph;
    igraph_vector_int_t link_into; /* by vertex */
    igraph_vector_t weight;        /* by link */
    int parts_made;                /* of those three */
    int start;                     /* the vertex to search from */
} finder_graph;

static igraph_error_t make_graph(void *context) {
    const wt_network *network = ((wt_finder *)context)->problem->network;
    finder_graph *g = ((wt_finder *)context)->graph;
    IGRAPH_CHECK(wt_graph_create(&g->graph, network, (wt_graph_plan){.split_ends = true}));
    g->parts_made++;
    IGRAPH_CHECK(igraph_vector_int_init(&g->link_into, 0));
    g->parts_made++;
    IGRAPH_CHECK(igraph_vector_init(&g->weight, network->link_count));
    g->parts_made++;
    return IGRAPH_SUCCESS;
}

bool wt_finder_init(wt_finder *finder, const wt_problem *problem, wt_error *error) {
    *finder = (wt_finder){.problem = problem};
    return WT_NEW(finder->cost, problem->network->link_count, error) &&
           WT_NEW(finder->link_into, problem->network->node_count, error) &&
           WT_NEW(finder->graph, 1, error) && wt_graph_run(make_graph, finder, error);
}

void wt_finder_clear(wt_finder *finder) {
    finder_graph *g = finder->graph;
    int parts_made = g ? g->parts_made : 0;
    if (parts_made > 0) {
        igraph_destroy(&g->graph);
    }
    if (parts_made > 1) {
        igraph_vector_int_destroy(&g->link_into);
    }
    if (parts_made > 2) {
        igraph_vector_destroy(&g->weight);
    }
    free(g);
    free(finder->cost);
    free(finder->link_into);
    *finder = (wt_finder){0};
}

bool wt_finder_price(wt_finder *finder, int class_index, const double *load, wt_error *error) {
    const wt_problem *problem = finder->problem;
    for (int link = 0; link < problem->network->link_count; link++) {
        double price = wt_link_price(problem, link, load[link]).value;
        if (!(price < WT_HIGHEST_PRICE)) {
            return wt_refuse_overflow(problem, link, load[link], error);
        }
        finder->cost[link] = price + wt_fixed_cost(problem, class_index, link);
        /* igraph 0.10 adds 1 to each distance, which would round small ones away. */
        VECTOR(finder->graph->weight)[link] = finder->cost[link] * 0x1p100;
    }
    return true;
}

static igraph_error_t search(void *context) {
    finder_graph *g = context;
    return igraph_get_shortest_paths_dijkstra(&g->graph, NULL, NULL, g->start, igraph_vss_all(),
                                              &g->weight, IGRAPH_OUT, NULL, &g->link_into);
}

bool wt_finder_search(wt_finder *finder, int origin, wt_error *error) {
    const wt_network *network = finder->problem->network;
    finder->graph->start = wt_graph_departure(network, origin);
    if (!wt_graph_run(search, finder->graph, error)) {
        return false;
    }
    for (int node = 0; node < network->node_count; node++) {
        finder->link_into[node] = node == origin ? -1 : (int)VECTOR(finder->graph->link_into)[node];
    }
    return true;
}
