#include "network/graph.h"

bool wt_graph_run(igraph_error_t (*job)(void *context), void *context, wt_error *error) {
    if (!wt_late_load(&wt_late_igraph, error)) {
        return false;
    }
    igraph_error_t status;
#pragma omp critical(wt_igraph)
    {
        igraph_error_handler_t *on_error = igraph_set_error_handler(igraph_error_handler_ignore);
        igraph_warning_handler_t *on_warning =
            igraph_set_warning_handler(igraph_warning_handler_ignore);
        status = job(context);
        igraph_set_warning_handler(on_warning);
        igraph_set_error_handler(on_error);
    }
    return status == IGRAPH_SUCCESS || wt_fail(error, "igraph: %s", igraph_strerror(status));
}

igraph_error_t wt_graph_create(igraph_t *graph, const wt_network *network, wt_graph_plan plan) {
    igraph_vector_int_t ends;
    IGRAPH_CHECK(igraph_vector_int_init(&ends, 2 * (igraph_integer_t)network->link_count));
    igraph_integer_t count = 0, vertices = network->node_count;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (!(plan.only_open && link->closed) && !(plan.banned && plan.banned[i])) {
            VECTOR(ends)
            [count++] = plan.split_ends ? wt_graph_departure(network, link->from) : link->from;
            VECTOR(ends)[count++] = link->to;
        }
    }
    igraph_error_t status = igraph_vector_int_resize(&ends, count);
    if (status == IGRAPH_SUCCESS) {
        status = igraph_create(graph, &ends, plan.split_ends ? 2 * vertices : vertices,
                               !plan.undirected);
    }
    igraph_vector_int_destroy(&ends);
    return status;
}
