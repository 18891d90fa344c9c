#include "report/draw/layout.h"

#include "network/graph.h"

#include <math.h>

enum {
    MOVES_PER_NODE = 12,
    LEAST_MOVES = 2000
};

/* Fills `hops` with each node's distance from `source`; -1 where there is no route. */
static igraph_error_t count_hops(const igraph_t *graph, igraph_integer_t source,
                                 igraph_vector_t *hops) {
    igraph_matrix_t row;
    IGRAPH_CHECK(igraph_matrix_init(&row, 0, 0));
    igraph_error_t status = igraph_distances_dijkstra(graph, &row, igraph_vss_1(source),
                                                      igraph_vss_all(), NULL, IGRAPH_ALL);
    for (igraph_integer_t node = 0; status == IGRAPH_SUCCESS && node < igraph_vcount(graph);
         node++) {
        VECTOR(*hops)[node] = isfinite(MATRIX(row, 0, node)) ? MATRIX(row, 0, node) : -1;
    }
    igraph_matrix_destroy(&row);
    return status;
}

/* Sets one coordinate of each node to how much nearer it is to one of two far-apart nodes, the
 * first of which is `*pole`. Leaves there the node that is farthest from both. */
static igraph_error_t spread_along(const igraph_t *graph, igraph_matrix_t *places, int axis,
                                   igraph_integer_t *pole, igraph_vector_t *hops) {
    IGRAPH_CHECK(count_hops(graph, *pole, hops));
    IGRAPH_CHECK(igraph_matrix_set_col(places, hops, axis));
    IGRAPH_CHECK(count_hops(graph, igraph_vector_which_max(hops), hops));
    double farthest = -1;
    for (igraph_integer_t node = 0; node < igraph_vcount(graph); node++) {
        double from_first = MATRIX(*places, node, axis), from_second = VECTOR(*hops)[node];
        if (fmin(from_first, from_second) > farthest) {
            farthest = fmin(from_first, from_second);
            *pole = node;
        }
        /* The sine parts nodes that would coincide, which the springs could not do. */
        MATRIX(*places, node, axis) = from_first - from_second + 0.05 * sin((double)node + axis);
    }
    return IGRAPH_SUCCESS;
}

/* Springs tangle a network that starts on a circle, so they start from a rough unfolding. */
static igraph_error_t place_nodes(const igraph_t *graph, igraph_integer_t start,
                                  igraph_matrix_t *places, igraph_vector_t *hops) {
    IGRAPH_CHECK(count_hops(graph, start, hops));
    igraph_integer_t pole = igraph_vector_which_max(hops), count = igraph_vcount(graph);
    IGRAPH_CHECK(count_hops(graph, pole, hops));
    pole = igraph_vector_which_max(hops);
    double diameter = fmax(1, igraph_vector_max(hops));
    IGRAPH_CHECK(spread_along(graph, places, 0, &pole, hops));
    IGRAPH_CHECK(spread_along(graph, places, 1, &pole, hops));
    igraph_matrix_scale(places, sqrt((double)count) / diameter / 2);
    return igraph_layout_kamada_kawai(graph, places, true, LEAST_MOVES + MOVES_PER_NODE * count, 0,
                                      (double)count, NULL, NULL, NULL, NULL, NULL);
}

static igraph_error_t lay_out_graph(const igraph_t *graph, int start, wt_point *node_at) {
    igraph_matrix_t places;
    igraph_vector_t hops;
    IGRAPH_CHECK(igraph_matrix_init(&places, igraph_vcount(graph), 2));
    igraph_error_t status = igraph_vector_init(&hops, igraph_vcount(graph));
    if (status == IGRAPH_SUCCESS) {
        status = place_nodes(graph, start, &places, &hops);
        igraph_vector_destroy(&hops);
    }
    for (igraph_integer_t node = 0; node < igraph_vcount(graph); node++) {
        node_at[node] = (wt_point){MATRIX(places, node, 0), -MATRIX(places, node, 1)};
    }
    igraph_matrix_destroy(&places);
    return status;
}

/* Turns the layout so that the node farthest from `start` is due east of it. */
static void turn_level(wt_point *node_at, int node_count, int start) {
    wt_point origin = node_at[start], way = {0, 0};
    for (int node = 0; node < node_count; node++) {
        wt_point step = {node_at[node].x - origin.x, node_at[node].y - origin.y};
        way = hypot(step.x, step.y) > hypot(way.x, way.y) ? step : way;
    }
    for (int node = 0; node < node_count; node++) {
        wt_point at = node_at[node];
        node_at[node] = (wt_point){at.x * way.x + at.y * way.y, at.y * way.x - at.x * way.y};
    }
}

typedef struct layout {
    const wt_network *network;
    wt_point *node_at;
} layout;

static igraph_error_t lay_out(void *context) {
    const layout *job = context;
    const wt_network *network = job->network;
    igraph_t graph;
    IGRAPH_CHECK(wt_graph_create(&graph, network, (wt_graph_plan){.undirected = true}));
    igraph_error_t status = lay_out_graph(&graph, network->links[0].from, job->node_at);
    turn_level(job->node_at, network->node_count, network->links[0].from);
    igraph_destroy(&graph);
    return status;
}

bool wt_layout(const wt_network *network, wt_point *node_at, wt_error *error) {
    return wt_graph_run(lay_out, &(layout){network, node_at}, error);
}
