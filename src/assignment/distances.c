#include "assignment/distances.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#if defined(__x86_64__)
#define HAS_AVX2() __builtin_cpu_supports("avx2")
#define WITH_AVX2 __attribute__((target("avx2")))
#else
#define HAS_AVX2() false
#define WITH_AVX2
#endif
#define INLINED static inline __attribute__((always_inline))

bool wt_graph_init(wt_graph *graph, const wt_network *network, int origin_count, bool portable,
                   wt_error *error) {
    *graph = (wt_graph){.node_count = network->node_count,
                        .link_count = network->link_count,
                        .use_avx2 = !portable && HAS_AVX2()};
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

void wt_graph_clear(wt_graph *graph) {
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
           WT_NEW(costs->up, arc_count(&graph->hierarchy), error) &&
           WT_NEW(costs->down, arc_count(&graph->hierarchy), error);
}

void wt_costs_clear(wt_costs *costs) {
    free(costs->of_link);
    free(costs->up);
    free(costs->down);
}

INLINED double lesser(double a, double b) {
    return a < b ? a : b;
}

/* Offers each pair of upper neighbours the way through the node at `rank`. */
static void update_shortcuts(wt_costs *costs, const wt_hierarchy *hierarchy, int rank) {
    const int *upper = hierarchy->upper_node;
    double *up = costs->up, *down = costs->down;
    int end = hierarchy->first_arc[rank + 1];
    for (int near = hierarchy->first_arc[rank]; near < end; near++) {
        int shortcut = hierarchy->first_arc[hierarchy->rank_of_node[upper[near]]];
        double to_near = up[near], from_near = down[near];
        for (int far = near + 1; far < end; far++, shortcut++) {
            while (upper[shortcut] != upper[far]) {
                shortcut++;
            }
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
            double *cost = hierarchy->upper_node[arc] == graph->head[link] ? costs->up : costs->down;
            cost[arc] = lesser(cost[arc], costs->of_link[link]);
        }
    }
    for (int rank = hierarchy->first_through_rank; rank < hierarchy->node_count; rank++) {
        update_shortcuts(costs, hierarchy, rank);
    }
}

bool wt_distances_init(wt_distances *distances, const wt_graph *graph, wt_error *error) {
    const size_t row = WT_LANES * sizeof(double); /* one cache line */
    *distances = (wt_distances){.table = aligned_alloc(row, row * ((size_t)graph->node_count + 1))};
    return (distances->table || wt_fail(error, "out of memory for shortest paths")) &&
           WT_NEW(distances->climbed, graph->node_count, error);
}

void wt_distances_clear(wt_distances *distances) {
    free(distances->table);
    free(distances->climbed);
    free(distances->queue.entries);
}

INLINED double *row_of(double *table, int node) {
    return table + (size_t)node * WT_LANES;
}

INLINED void relax(double *restrict to, const double *restrict from, double cost) {
#pragma omp simd
    for (int lane = 0; lane < WT_LANES; lane++) {
        to[lane] = lesser(to[lane], from[lane] + cost);
    }
}

INLINED double *climb_to(wt_distances *distances, int node) {
    double *row = row_of(distances->table, node);
    if (!distances->climbed[node]) {
        distances->climbed[node] = true;
        for (int lane = 0; lane < WT_LANES; lane++) {
            row[lane] = INFINITY;
        }
    }
    return row;
}

INLINED void sweep_up(wt_distances *distances, const wt_hierarchy *hierarchy, const double *up) {
    for (int rank = 0; rank < hierarchy->node_count; rank++) {
        int node = hierarchy->node_at_rank[rank];
        if (!distances->climbed[node]) {
            continue;
        }
        const double *row = row_of(distances->table, node);
        for (int arc = hierarchy->first_arc[rank]; arc < hierarchy->first_arc[rank + 1]; arc++) {
            relax(climb_to(distances, hierarchy->upper_node[arc]), row, up[arc]);
        }
    }
}

INLINED void sweep_down(wt_distances *distances, const wt_hierarchy *hierarchy, const double *down) {
    double *table = distances->table;
    for (int rank = hierarchy->node_count; rank-- > 0;) {
        double *row = climb_to(distances, hierarchy->node_at_rank[rank]);
        for (int arc = hierarchy->first_arc[rank]; arc < hierarchy->first_arc[rank + 1]; arc++) {
            relax(row, row_of(table, hierarchy->upper_node[arc]), down[arc]);
        }
    }
}

/* The same source, compiled twice. */

static void sweep_portably(wt_distances *distances, const wt_graph *graph, const wt_costs *costs) {
    sweep_up(distances, &graph->hierarchy, costs->up);
    sweep_down(distances, &graph->hierarchy, costs->down);
}

WITH_AVX2 static void sweep_with_avx2(wt_distances *distances, const wt_graph *graph,
                                      const wt_costs *costs) {
    sweep_up(distances, &graph->hierarchy, costs->up);
    sweep_down(distances, &graph->hierarchy, costs->down);
}

/* Links straight from one zone to another are not in the hierarchy. */
static void add_direct_links(double *lane, const wt_graph *graph, const wt_costs *costs, int origin) {
    const wt_star *leaving = &graph->leaving;
    for (int i = leaving->first[origin]; i < leaving->first[origin + 1]; i++) {
        double *distance = row_of(lane, leaving->far_node[i]);
        *distance = lesser(*distance, costs->of_link[leaving->link[i]]);
    }
}

static bool search(double *lane, wt_heap *queue, const wt_graph *graph, const wt_costs *costs,
                   int origin, wt_error *error) {
    const wt_star *leaving = &graph->leaving;
    for (int node = 0; node < graph->node_count; node++) {
        *row_of(lane, node) = node == origin ? 0 : INFINITY;
    }
    queue->count = 0;
    bool ok = wt_heap_push(queue, 0, origin, error);
    while (ok && queue->count > 0) {
        wt_heap_entry next = wt_heap_pop(queue);
        if (next.key > *row_of(lane, next.item)) {
            continue;
        }
        for (int i = leaving->first[next.item]; ok && i < leaving->first[next.item + 1]; i++) {
            int node = leaving->far_node[i];
            double distance = next.key + costs->of_link[leaving->link[i]];
            if (distance < *row_of(lane, node)) {
                *row_of(lane, node) = distance;
                ok = !graph->through[node] || wt_heap_push(queue, distance, node, error);
            }
        }
    }
    return ok;
}

bool wt_distances_find(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                       const int *origins, int count, wt_error *error) {
    if (graph->hierarchy.node_count == 0) {
        bool ok = true;
        for (int i = 0; ok && i < count; i++) {
            ok = search(distances->table + i, &distances->queue, graph, costs, origins[i], error);
        }
        return ok;
    }
    memset(distances->climbed, 0, (size_t)graph->node_count * sizeof(bool));
    for (int i = 0; i < count; i++) {
        climb_to(distances, origins[i])[i] = 0;
    }
    (graph->use_avx2 ? sweep_with_avx2 : sweep_portably)(distances, graph, costs);
    for (int i = 0; i < count; i++) {
        add_direct_links(distances->table + i, graph, costs, origins[i]);
    }
    return true;
}
