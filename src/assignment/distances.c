#include "assignment/distances.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define INLINED static inline __attribute__((always_inline))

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
    const int *upper = hierarchy->upper_rank;
    double *up = costs->up, *down = costs->down;
    int end = hierarchy->first_arc[rank + 1];
    for (int near = hierarchy->first_arc[rank]; near < end; near++) {
        int shortcut = hierarchy->first_arc[upper[near]];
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
            bool climbs = hierarchy->upper_rank[arc] == hierarchy->rank_of_node[graph->head[link]];
            double *cost = climbs ? costs->up : costs->down;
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
           WT_NEW(distances->touched, graph->node_count, error);
}

void wt_distances_clear(wt_distances *distances) {
    free(distances->table);
    free(distances->touched);
    free(distances->queue.entries);
}

static const double UNREACHED[WT_LANES] = {INFINITY, INFINITY, INFINITY, INFINITY,
                                           INFINITY, INFINITY, INFINITY, INFINITY};

INLINED double *row_at(double *table, int row) {
    return table + (size_t)row * WT_LANES;
}

/* Sets `to`, lane by lane, to the least of `start` and of each of `count` rows plus its cost. */
typedef void relax_rows(double *to, const double *start, double *table, const int *rows,
                        const double *costs, int count);

INLINED void relax_portably(double *to, const double *start, double *table, const int *rows,
                            const double *costs, int count) {
    memmove(to, start, sizeof UNREACHED);
    for (int i = 0; i < count; i++) {
        const double *from = row_at(table, rows[i]);
        double cost = costs[i];
#pragma omp simd
        for (int lane = 0; lane < WT_LANES; lane++) {
            to[lane] = lesser(to[lane], from[lane] + cost);
        }
    }
}

/* The rows are the ranks. Only those that the sweep up has touched hold anything yet. */
INLINED void sweep(wt_distances *distances, const wt_hierarchy *hierarchy, const wt_costs *costs,
                   relax_rows *relax) {
    const int *first_arc = hierarchy->first_arc, *upper = hierarchy->upper_rank;
    const double *up = costs->up, *down = costs->down;
    double *table = distances->table;
    bool *touched = distances->touched;
    int count = hierarchy->node_count;
    for (const bool *next = touched; (next = memchr(next, true, (size_t)(touched + count - next)));
         next++) {
        int rank = (int)(next - touched);
        for (int arc = first_arc[rank]; arc < first_arc[rank + 1]; arc++) {
            double *row = row_at(table, upper[arc]);
            relax(row, touched[upper[arc]] ? row : UNREACHED, table, &rank, up + arc, 1);
            touched[upper[arc]] = true;
        }
    }
    for (int rank = count; rank-- > 0;) {
        double *row = row_at(table, rank);
        int arc = first_arc[rank];
        relax(row, touched[rank] ? row : UNREACHED, table, upper + arc, down + arc,
              first_arc[rank + 1] - arc);
    }
}

static void sweep_portably(wt_distances *distances, const wt_hierarchy *hierarchy,
                           const wt_costs *costs) {
    sweep(distances, hierarchy, costs, relax_portably);
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static inline void relax_with_avx2(double *to, const double *start,
                                                                   double *table, const int *rows,
                                                                   const double *costs, int count) {
    __m256d low = _mm256_loadu_pd(start), high = _mm256_loadu_pd(start + 4);
    for (int i = 0; i < count; i++) {
        const double *from = row_at(table, rows[i]);
        __m256d cost = _mm256_set1_pd(costs[i]);
        low = _mm256_min_pd(low, _mm256_add_pd(cost, _mm256_load_pd(from)));
        high = _mm256_min_pd(high, _mm256_add_pd(cost, _mm256_load_pd(from + 4)));
    }
    _mm256_store_pd(to, low);
    _mm256_store_pd(to + 4, high);
}

__attribute__((target("avx2"))) static void
sweep_with_avx2(wt_distances *distances, const wt_hierarchy *hierarchy, const wt_costs *costs) {
    sweep(distances, hierarchy, costs, relax_with_avx2);
}

__attribute__((target("avx512f"))) static inline void
relax_with_avx512(double *to, const double *start, double *table, const int *rows,
                  const double *costs, int count) {
    __m512d least = _mm512_loadu_pd(start);
    for (int i = 0; i < count; i++) {
        least = _mm512_min_pd(
            least, _mm512_add_pd(_mm512_set1_pd(costs[i]), _mm512_load_pd(row_at(table, rows[i]))));
    }
    _mm512_store_pd(to, least);
}

__attribute__((target("avx512f"))) static void
sweep_with_avx512(wt_distances *distances, const wt_hierarchy *hierarchy, const wt_costs *costs) {
    sweep(distances, hierarchy, costs, relax_with_avx512);
}
#endif

static void sweep_fastest(wt_distances *distances, const wt_graph *graph, const wt_costs *costs) {
#if defined(__x86_64__)
    if (!graph->portable && __builtin_cpu_supports("avx512f")) {
        sweep_with_avx512(distances, &graph->hierarchy, costs);
        return;
    }
    if (!graph->portable && __builtin_cpu_supports("avx2")) {
        sweep_with_avx2(distances, &graph->hierarchy, costs);
        return;
    }
#endif
    sweep_portably(distances, &graph->hierarchy, costs);
}

static double *entry_of(double *lane, const wt_graph *graph, int node) {
    return row_at(lane, graph->hierarchy.rank_of_node[node]);
}

/* Links straight from one zone to another are not in the hierarchy. */
static void add_direct_links(double *lane, const wt_graph *graph, const wt_costs *costs,
                             int origin) {
    const wt_star *leaving = &graph->leaving;
    for (int i = leaving->first[origin]; i < leaving->first[origin + 1]; i++) {
        double *distance = entry_of(lane, graph, leaving->far_node[i]);
        *distance = lesser(*distance, costs->of_link[leaving->link[i]]);
    }
}

static bool search(double *lane, wt_heap *queue, const wt_graph *graph, const wt_costs *costs,
                   int origin, wt_error *error) {
    const wt_star *leaving = &graph->leaving;
    for (int node = 0; node < graph->node_count; node++) {
        *entry_of(lane, graph, node) = node == origin ? 0 : INFINITY;
    }
    queue->count = 0;
    bool ok = wt_heap_push(queue, 0, origin, error);
    while (ok && queue->count > 0) {
        wt_heap_entry next = wt_heap_pop(queue);
        if (next.key > *entry_of(lane, graph, next.item)) {
            continue;
        }
        for (int i = leaving->first[next.item]; ok && i < leaving->first[next.item + 1]; i++) {
            int node = leaving->far_node[i];
            double distance = next.key + costs->of_link[leaving->link[i]];
            if (distance < *entry_of(lane, graph, node)) {
                *entry_of(lane, graph, node) = distance;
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
    memset(distances->touched, 0, (size_t)graph->node_count * sizeof(bool));
    for (int i = 0; i < count; i++) {
        int rank = graph->hierarchy.rank_of_node[origins[i]];
        memcpy(row_at(distances->table, rank), UNREACHED, sizeof UNREACHED);
        row_at(distances->table, rank)[i] = 0;
        distances->touched[rank] = true;
    }
    sweep_fastest(distances, graph, costs);
    for (int i = 0; i < count; i++) {
        add_direct_links(distances->table + i, graph, costs, origins[i]);
    }
    return true;
}
