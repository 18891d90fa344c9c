#include "network/parts.h"

#include "base/memory.h"
#include "network/core.h"
#include "network/graph.h"

typedef struct search {
    const wt_network *network;
    wt_connection connection;
    wt_parts *parts;
} search;

static igraph_error_t find_parts(void *context) {
    const search *s = context;
    igraph_t graph;
    igraph_vector_int_t part_of_node = {0};
    IGRAPH_CHECK(wt_graph_create(&graph, s->network, (wt_graph_plan){.only_open = true}));
    igraph_error_t status = igraph_vector_int_init(&part_of_node, 0);
    if (status == IGRAPH_SUCCESS) {
        status =
            igraph_connected_components(&graph, &part_of_node, NULL, NULL,
                                        s->connection == WT_JOINED ? IGRAPH_WEAK : IGRAPH_STRONG);
    }
    for (int node = 0; status == IGRAPH_SUCCESS && node < s->network->node_count; node++) {
        s->parts->part_of_node[node] = (int)VECTOR(part_of_node)[node];
        s->parts->count += s->parts->size_of_part[VECTOR(part_of_node)[node]]++ == 0;
    }
    igraph_vector_int_destroy(&part_of_node);
    igraph_destroy(&graph);
    return status;
}

/* If all open links lie within `core`, that is one part and every other node is its own. */
static bool take_core(wt_parts *parts, const wt_network *network, const bool *core) {
    for (const wt_link *link = network->links; link < network->links + network->link_count;
         link++) {
        if (!link->closed && !(core[link->from] && core[link->to])) {
            return false;
        }
    }
    for (int node = 0, of_core = -1; node < network->node_count; node++) {
        int part = core[node] && of_core >= 0 ? of_core : parts->count++;
        of_core = core[node] ? part : of_core;
        parts->part_of_node[node] = part;
        parts->size_of_part[part]++;
    }
    return true;
}

bool wt_parts_find(wt_parts *parts, const wt_network *network, wt_connection connection,
                   wt_error *error) {
    *parts = (wt_parts){0};
    bool *core = wt_core_of(network, NULL, error);
    bool ok = core && WT_NEW(parts->part_of_node, network->node_count, error) &&
              WT_NEW(parts->size_of_part, network->node_count + 1, error) &&
              (take_core(parts, network, core) ||
               wt_graph_run(find_parts, &(search){network, connection, parts}, error));
    free(core);
    for (int part = 0; ok && part < parts->count; part++) {
        int lead = parts->size_of_part[part] - parts->size_of_part[parts->largest];
        if (lead > 0 || (lead == 0 && connection == WT_JOINED)) { /* ties go to later nodes */
            parts->largest = part;
        }
    }
    return ok;
}

void wt_parts_clear(wt_parts *parts) {
    free(parts->part_of_node);
    free(parts->size_of_part);
    *parts = (wt_parts){0};
}
