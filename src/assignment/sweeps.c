/* The passes of distances.h that work on all lanes at once, for each instruction set. */
#include "assignment/distances.h"

#include <math.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define INLINED static inline __attribute__((always_inline))

static const double UNREACHED[WT_LANES] = {INFINITY, INFINITY, INFINITY, INFINITY,
                                           INFINITY, INFINITY, INFINITY, INFINITY};

INLINED double *row_at(double *table, int row) {
    return table + (size_t)row * WT_LANES;
}

/* Sets `to`, lane by lane, to the least of `start` and of each of `count` rows plus its cost. */
typedef void relax_rows(double *to, const double *start, double *table, const int *rows,
                        const double *costs, int count);

/* The lanes in which `tail` plus `cost` is more than `head`, beyond rounding. */
typedef unsigned compare_rows(const double *tail, double cost, const double *head);

/* The rows are the ranks. Only those above an origin are touched, and hold anything yet. */
INLINED void sweep(wt_distances *distances, const wt_hierarchy *hierarchy, const wt_costs *costs,
                   relax_rows *relax) {
    const int *first_arc = hierarchy->first_arc, *upper = hierarchy->upper_rank;
    const double *up = costs->up, *down = costs->down;
    double *table = distances->table;
    const bool *touched = distances->touched;
    int count = hierarchy->node_count;
    for (const bool *next = touched; (next = memchr(next, true, (size_t)(touched + count - next)));
         next++) {
        int rank = (int)(next - touched);
        _Alignas(64) double from[WT_LANES];
        memcpy(from, row_at(table, rank), sizeof from);
        for (int arc = first_arc[rank], end = first_arc[rank + 1]; arc < end; arc++) {
            double *row = row_at(table, upper[arc]);
            relax(row, row, from, &(int){0}, up + arc, 1);
        }
    }
    for (int rank = count; rank-- > 0;) {
        double *row = row_at(table, rank);
        int arc = first_arc[rank];
        relax(row, touched[rank] ? row : UNREACHED, table, upper + arc, down + arc,
              first_arc[rank + 1] - arc);
    }
}

INLINED void mark(double *table, const wt_graph *graph, const double *cost, wt_lane_set *dear,
                  compare_rows *compare) {
    const wt_rank_pair *ranks = graph->hierarchy.ranks_of_link;
    for (int link = 0, end = graph->link_count; link < end; link++) {
        dear[link] = (wt_lane_set)compare(row_at(table, ranks[link].tail), cost[link],
                                          row_at(table, ranks[link].head));
    }
}

typedef struct passes {
    void (*sweep)(wt_distances *distances, const wt_hierarchy *hierarchy, const wt_costs *costs);
    void (*mark)(double *table, const wt_graph *graph, const double *cost, wt_lane_set *dear);
} passes;

/* Makes NAME_passes from relax_NAME and compare_NAME. */
/* NOLINTBEGIN(bugprone-macro-parentheses): TARGET is an attribute. */
#define DEFINE_PASSES(NAME, TARGET)                                                                \
    TARGET static void sweep_##NAME(wt_distances *distances, const wt_hierarchy *hierarchy,        \
                                    const wt_costs *costs) {                                       \
        sweep(distances, hierarchy, costs, relax_##NAME);                                          \
    }                                                                                              \
    TARGET static void mark_##NAME(double *table, const wt_graph *graph, const double *cost,       \
                                   wt_lane_set *dear) {                                            \
        mark(table, graph, cost, dear, compare_##NAME);                                            \
    }                                                                                              \
    static const passes NAME##_passes = {sweep_##NAME, mark_##NAME}
/* NOLINTEND(bugprone-macro-parentheses) */

INLINED void relax_portable(double *to, const double *start, double *table, const int *rows,
                            const double *costs, int count) {
    memmove(to, start, sizeof UNREACHED);
    for (int i = 0; i < count; i++) {
        const double *from = row_at(table, rows[i]);
        double cost = costs[i];
#pragma omp simd
        for (int lane = 0; lane < WT_LANES; lane++) {
            to[lane] = to[lane] < from[lane] + cost ? to[lane] : from[lane] + cost;
        }
    }
}

INLINED unsigned compare_portable(const double *tail, double cost, const double *head) {
    unsigned lanes = 0;
    for (int lane = 0; lane < WT_LANES; lane++) {
        lanes |= (unsigned)(tail[lane] + cost > head[lane] * (1 + WT_ROUNDING)) << lane;
    }
    return lanes;
}

DEFINE_PASSES(portable, );

#if defined(__x86_64__)
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f")))

AVX2 static inline void relax_avx2(double *to, const double *start, double *table, const int *rows,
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

AVX2 static inline unsigned compare_avx2(const double *tail, double cost, const double *head) {
    unsigned lanes = 0;
    for (int lane = 0; lane < WT_LANES; lane += 4) {
        __m256d through = _mm256_add_pd(_mm256_load_pd(tail + lane), _mm256_set1_pd(cost));
        __m256d bar = _mm256_mul_pd(_mm256_load_pd(head + lane), _mm256_set1_pd(1 + WT_ROUNDING));
        lanes |= (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(through, bar, _CMP_GT_OQ)) << lane;
    }
    return lanes;
}

AVX512 static inline void relax_avx512(double *to, const double *start, double *table,
                                       const int *rows, const double *costs, int count) {
    __m512d least = _mm512_loadu_pd(start);
    for (int i = 0; i < count; i++) {
        least = _mm512_min_pd(
            least, _mm512_add_pd(_mm512_set1_pd(costs[i]), _mm512_load_pd(row_at(table, rows[i]))));
    }
    _mm512_store_pd(to, least);
}

AVX512 static inline unsigned compare_avx512(const double *tail, double cost, const double *head) {
    __m512d through = _mm512_add_pd(_mm512_load_pd(tail), _mm512_set1_pd(cost));
    __m512d bar = _mm512_mul_pd(_mm512_load_pd(head), _mm512_set1_pd(1 + WT_ROUNDING));
    return _mm512_cmp_pd_mask(through, bar, _CMP_GT_OQ);
}

DEFINE_PASSES(avx2, AVX2);
DEFINE_PASSES(avx512, AVX512);
#endif

static const passes *fastest(const wt_graph *graph) {
#if defined(__x86_64__)
    if (!graph->portable && __builtin_cpu_supports("avx512f")) {
        return &avx512_passes;
    }
    if (!graph->portable && __builtin_cpu_supports("avx2")) {
        return &avx2_passes;
    }
#endif
    (void)graph;
    return &portable_passes;
}

/* Links straight from one zone to another are not in the hierarchy. */
static void add_direct_links(double *lane, const wt_graph *graph, const wt_costs *costs,
                             int origin) {
    const wt_star *leaving = &graph->leaving;
    for (int i = leaving->first[origin]; i < leaving->first[origin + 1]; i++) {
        int link = leaving->link[i];
        double *distance = row_at(lane, graph->hierarchy.ranks_of_link[link].head);
        *distance = *distance < costs->of_link[link] ? *distance : costs->of_link[link];
    }
}

/* All that a through node can climb to lies on the way by lowest neighbours from it. */
static void touch_from(wt_distances *distances, const wt_hierarchy *hierarchy, int rank) {
    const int *first_arc = hierarchy->first_arc;
    while (!distances->touched[rank]) {
        distances->touched[rank] = true;
        memcpy(row_at(distances->table, rank), UNREACHED, sizeof UNREACHED);
        rank =
            first_arc[rank] < first_arc[rank + 1] ? hierarchy->upper_rank[first_arc[rank]] : rank;
    }
}

void wt_distances_sweep(wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                        const int *origins, int count) {
    const wt_hierarchy *hierarchy = &graph->hierarchy;
    memset(distances->touched, 0, (size_t)graph->node_count * sizeof(bool));
    for (int i = 0; i < count; i++) {
        int rank = hierarchy->rank_of_node[origins[i]];
        touch_from(distances, hierarchy, rank);
        for (int arc = hierarchy->first_arc[rank]; arc < hierarchy->first_arc[rank + 1]; arc++) {
            touch_from(distances, hierarchy, hierarchy->upper_rank[arc]);
        }
        row_at(distances->table, rank)[i] = 0;
    }
    fastest(graph)->sweep(distances, hierarchy, costs);
    for (int i = 0; i < count; i++) {
        add_direct_links(distances->table + i, graph, costs, origins[i]);
    }
}

void wt_find_dear_links(const wt_distances *distances, const wt_graph *graph, const wt_costs *costs,
                        wt_lane_set *dear) {
    fastest(graph)->mark(distances->table, graph, costs->of_link, dear);
}
