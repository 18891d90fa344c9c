#include "assignment/distances.h"

#include "base/memory.h"

#include <math.h>

bool wt_graph_init(wt_graph *graph, const wt_network *network, int origin_count, bool portable,
                   wt_error *error) {
    *graph = (wt_graph){
        .node_count = network->node_count, .link_count = network->link_count, .portable = portable};
    if (!WT_NEW(graph->sharers, 1, error)) {
        return false;
    }
    *graph->sharers = 1;
    if (!WT_NEW(graph->tail, graph->link_count, error) ||
        !WT_NEW(graph->head, graph->link_count, error) ||
        !WT_NEW(graph->through, graph->node_count, error)) {
        return false;
    }
    for (int link = 0; link < graph->link_count; link++) {
        graph->tail[link] = network->links[link].from;
        graph->head[link] = network->links[link].to;
    }
    for (int node = 0; node < graph->node_count; node++) {
        graph->through[node] = network->nodes[node].through;
    }
    return wt_star_build(&graph->leaving, network, WT_LEAVING, error) &&
           wt_star_build(&graph->entering, network, WT_ENTERING, error) &&
           wt_hierarchy_build(&graph->hierarchy, network, origin_count, error);
}

bool wt_graph_fits(const wt_graph *graph, const wt_network *network) {
    bool fits =
        graph->node_count == network->node_count && graph->link_count == network->link_count;
    for (int link = 0; fits && link < graph->link_count; link++) {
        fits = graph->tail[link] == network->links[link].from &&
               graph->head[link] == network->links[link].to;
    }
    for (int node = 0; fits && node < graph->node_count; node++) {
        fits = graph->through[node] == network->nodes[node].through;
    }
    return fits;
}

void wt_graph_share(wt_graph *graph, const wt_graph *other, bool portable) {
    *graph = *other;
    graph->portable = portable;
    ++*graph->sharers;
}

void wt_graph_clear(wt_graph *graph) {
    if (!graph->sharers || --*graph->sharers > 0) {
        return;
    }
    free((void *)graph->sharers);
    free(graph->tail);
    free(graph->head);
    free(graph->through);
    wt_star_clear(&graph->leaving);
    wt_star_clear(&graph->entering);
    wt_hierarchy_clear(&graph->hierarchy);
}

static int arc_count(const wt_hierarchy *hierarchy) {
    return hierarchy->node_count ? hierarchy->first_arc[hierarchy->node_count] : 0;
}

bool wt_costs_init(wt_costs *costs, const wt_graph *graph, wt_error *error) {
    *costs = (wt_costs){0};
    return WT_NEW(costs->of_link, graph->link_count, error) &&
           WT_NEW(costs->arc_to_rank, graph->hierarchy.node_count, error) &&
           WT_NEW(costs->up, arc_count(&graph->hierarchy), error) &&
           WT_NEW(costs->down, arc_count(&graph->hierarchy), error);
}

void wt_costs_clear(wt_costs *costs) {
    free(costs->of_link);
    free(costs->arc_to_rank);
    free(costs->up);
    free(costs->down);
}

static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

/* Offers each arc from the node at `rank` the ways through the lower nodes that both its ends have
 * for neighbours. */
static void update_shortcuts(wt_costs *costs, const wt_hierarchy *hierarchy, int rank) {
    const int *upper = hierarchy->upper_rank;
    int *arc_to_rank = costs->arc_to_rank;
    double *up = costs->up, *down = costs->down;
    for (int arc = hierarchy->first_arc[rank], end = hierarchy->first_arc[rank + 1]; arc < end;
         arc++) {
        arc_to_rank[upper[arc]] = arc;
    }
    for (int i = hierarchy->first_fan[rank]; i < hierarchy->first_fan[rank + 1]; i++) {
        wt_fan near = hierarchy->fans[i];
        double to_near = up[near.arc], from_near = down[near.arc];
        for (int far = near.arc + 1; far < near.end; far++) {
            int shortcut = arc_to_rank[upper[far]];
            up[shortcut] = lesser(up[shortcut], from_near + up[far]);
            down[shortcut] = lesser(down[shortcut], down[far] + to_near);
        }
    }
}

void wt_costs_update(wt_costs *costs, const wt_graph *graph) {
    const wt_hierarchy *hierarchy = &graph->hierarchy;
    if (hierarchy->node_count == 0) {
        return;
    }
    for (int arc = arc_count(hierarchy); arc-- > 0;) {
        costs->up[arc] = costs->down[arc] = INFINITY;
    }
    for (int link = 0; link < graph->link_count; link++) {
        int arc = hierarchy->arc_of_link[link];
        if (arc >= 0) {
            wt_rank_pair ranks = hierarchy->ranks_of_link[link];
            double *cost = ranks.tail < ranks.head ? costs->up : costs->down;
            cost[arc] = lesser(cost[arc], costs->of_link[link]);
        }
    }
    for (int rank = hierarchy->first_through_rank; rank < hierarchy->node_count; rank++) {
        update_shortcuts(costs, hierarchy, rank);
    }
}

bool wt_distances_init(wt_distances *distances, const wt_graph *graph, wt_error *error) {
    const size_t row = WT_LANES * sizeof(double); /* one cache line */
    size_t ranks = (size_t)graph->node_count;
    *distances = (wt_distances){.rank_of_node = graph->hierarchy.rank_of_node,
                                .table = aligned_alloc(row, row * (ranks + 1))};
    return (distances->table || wt_fail(error, "out of memory for shortest paths")) &&
           WT_NEW(distances->touched, ranks, error);
}

void wt_distances_clear(wt_distances *distances) {
    free(distances->table);
    free(distances->touched);
    free(distances->queue.entries);
}

static bool search(double *column, wt_heap *queue, const wt_graph *graph, const wt_costs *costs,
                   int origin, wt_error *error) {
    const wt_star *leaving = &graph->leaving;
    for (int node = 0; node < graph->node_count; node++) {
        column[(size_t)node * WT_LANES] = node == origin ? 0 : INFINITY;
    }
    queue->count = 0;
    bool ok = wt_heap_push(queue, 0, origin, error);
    while (ok && queue->count > 0) {
        wt_heap_entry next = wt_heap_pop(queue);
        if (next.key > column[(size_t)next.item * WT_LANES]) {
            continue;
        }
        for (int i = leaving->first[next.item]; ok && i < leaving->first[next.item + 1]; i++) {
            int node = leaving->far_node[i];
            double distance = next.key + costs->of_link[leaving->link[i]];
            double *known = &column[(size_t)node * WT_LANES];
            if (distance < *known) {
                *known = distance;
                ok = !graph->through[node] || wt_heap_push(queue, distance, node, error);
            }
        }
    }
    return ok;
}

bool wt_distances_find(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                       const int *origins, int count, wt_error *error) {
    bool ok = true;
    if (graph->hierarchy.node_count > 0) {
        wt_distances_sweep(distances, graph, costs, origins, count);
        return ok;
    }
    for (int i = 0; ok && i < count; i++) {
        ok = search(distances->table + i, &distances->queue, graph, costs, origins[i], error);
    }
    return ok;
}
