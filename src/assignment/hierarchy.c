#include "assignment/hierarchy.h"

#include "base/heap.h"
#include "base/memory.h"

/* A plain search spends about as long on a link as updating this many triangles takes. */
enum {
    TRIANGLES_PER_LINK = 16,
    MOST_ARCS_PER_LINK = 40
};

typedef struct neighbours {
    int *node;
    size_t count, capacity;
} neighbours;

typedef struct contraction {
    const wt_network *network;
    neighbours *around; /* by node: those not yet removed; for a removed node, its upper ones */
    size_t *seen_at;    /* by node: the last `stamp` at which it was listed */
    size_t stamp;
    int *node_at_rank;
    wt_heap queue;
    double arcs_left, triangles_left;
} contraction;

static bool append(neighbours *list, int node, wt_error *error) {
    if (!WT_RESERVE(list->node, list->capacity, list->count + 1, error)) {
        return false;
    }
    list->node[list->count++] = node;
    return true;
}

/* Drops `unwanted` and repeats from the list, and stamps all of them as seen. */
static void tidy_list(contraction *c, neighbours *list, int unwanted) {
    size_t kept = 0, stamp = ++c->stamp;
    c->seen_at[unwanted] = stamp;
    for (size_t i = 0; i < list->count; i++) {
        int node = list->node[i];
        list->node[kept] = node;
        kept += c->seen_at[node] != stamp;
        c->seen_at[node] = stamp;
    }
    list->count = kept;
}

static bool list_neighbours(contraction *c, wt_error *error) {
    const wt_network *network = c->network;
    for (int i = 0; i < network->link_count; i++) {
        int from = network->links[i].from, to = network->links[i].to;
        if ((network->nodes[to].through && !append(&c->around[from], to, error)) ||
            (network->nodes[from].through && !append(&c->around[to], from, error))) {
            return false;
        }
    }
    for (int node = 0; node < network->node_count; node++) {
        tidy_list(c, &c->around[node], node);
    }
    return true;
}

/* Ties go to the lower node number, which keeps neighbours in the file close in the order. */
static double priority(const contraction *c, int node) {
    return (double)c->around[node].count * c->network->node_count + node;
}

static bool join_neighbours(contraction *c, int removed, wt_error *error) {
    const neighbours *ring = &c->around[removed];
    for (size_t i = 0; i < ring->count; i++) {
        int node = ring->node[i];
        size_t degree = c->around[node].count;
        tidy_list(c, &c->around[node], removed);
        for (size_t j = 0; j < ring->count; j++) {
            if (j != i && c->seen_at[ring->node[j]] != c->stamp &&
                !append(&c->around[node], ring->node[j], error)) {
                return false;
            }
        }
        if (c->around[node].count != degree &&
            !wt_heap_push(&c->queue, priority(c, node), node, error)) {
            return false;
        }
    }
    c->arcs_left -= (double)ring->count;
    c->triangles_left -= (double)(ring->count * ring->count) / 2;
    return true;
}

static void give_rank(wt_hierarchy *hierarchy, contraction *c, int node) {
    hierarchy->rank_of_node[node] = hierarchy->node_count;
    c->node_at_rank[hierarchy->node_count++] = node;
}

/* Stops early, with nodes left unranked, when the budget runs out. */
static bool rank_nodes(wt_hierarchy *hierarchy, contraction *c, wt_error *error) {
    for (int node = 0; node < c->network->node_count; node++) {
        hierarchy->rank_of_node[node] = -1;
        if (!c->network->nodes[node].through) {
            give_rank(hierarchy, c, node);
        } else if (!wt_heap_push(&c->queue, priority(c, node), node, error)) {
            return false;
        }
    }
    hierarchy->first_through_rank = hierarchy->node_count;
    while (c->queue.count > 0 && c->arcs_left >= 0 && c->triangles_left >= 0) {
        wt_heap_entry next = wt_heap_pop(&c->queue);
        if (hierarchy->rank_of_node[next.item] < 0 && next.key == priority(c, next.item)) {
            give_rank(hierarchy, c, next.item);
            if (!join_neighbours(c, next.item, error)) {
                return false;
            }
        }
    }
    return true;
}

/* Lists are short, so each rank is simply inserted at its place. */
static void list_ranks(const wt_hierarchy *hierarchy, const neighbours *list, int *ranks) {
    for (size_t i = 0; i < list->count; i++) {
        int rank = hierarchy->rank_of_node[list->node[i]];
        size_t at = i;
        for (; at > 0 && ranks[at - 1] > rank; at--) {
            ranks[at] = ranks[at - 1];
        }
        ranks[at] = rank;
    }
}

static int find_arc(const wt_hierarchy *hierarchy, int from, int to) {
    int lower = from < to ? from : to, upper = from < to ? to : from;
    for (int arc = hierarchy->first_arc[lower]; arc < hierarchy->first_arc[lower + 1]; arc++) {
        if (hierarchy->upper_rank[arc] == upper) {
            return arc;
        }
    }
    return -1;
}

static bool list_arcs(wt_hierarchy *hierarchy, const contraction *c, wt_error *error) {
    int *first = hierarchy->first_arc;
    for (int rank = 0; rank < hierarchy->node_count; rank++) {
        first[rank + 1] = first[rank] + (int)c->around[c->node_at_rank[rank]].count;
    }
    if (!WT_NEW(hierarchy->upper_rank, first[hierarchy->node_count], error) ||
        !WT_NEW(hierarchy->ranks_of_link, c->network->link_count, error) ||
        !WT_NEW(hierarchy->arc_of_link, c->network->link_count, error)) {
        return false;
    }
    for (int rank = 0; rank < hierarchy->node_count; rank++) {
        list_ranks(hierarchy, &c->around[c->node_at_rank[rank]],
                   hierarchy->upper_rank + first[rank]);
    }
    for (int link = 0; link < c->network->link_count; link++) {
        int tail = hierarchy->rank_of_node[c->network->links[link].from];
        int head = hierarchy->rank_of_node[c->network->links[link].to];
        hierarchy->ranks_of_link[link] = (wt_rank_pair){tail, head};
        hierarchy->arc_of_link[link] = find_arc(hierarchy, tail, head);
    }
    return true;
}

/* A node's last arc makes no triangle, and is left out. */
static bool list_fans(wt_hierarchy *hierarchy, wt_error *error) {
    const int *first_arc = hierarchy->first_arc, *upper = hierarchy->upper_rank;
    int count = hierarchy->node_count;
    if (!WT_NEW(hierarchy->first_fan, count + 2, error) ||
        !WT_NEW(hierarchy->fans, first_arc[count], error)) {
        return false;
    }
    int *next = hierarchy->first_fan + 1; /* by rank; it ends as the first of the next rank */
    for (int rank = hierarchy->first_through_rank; rank < count; rank++) {
        for (int arc = first_arc[rank]; arc + 1 < first_arc[rank + 1]; arc++) {
            next[upper[arc] + 1]++;
        }
    }
    for (int rank = 0; rank < count; rank++) {
        next[rank + 1] += next[rank];
    }
    for (int rank = hierarchy->first_through_rank; rank < count; rank++) {
        for (int arc = first_arc[rank]; arc + 1 < first_arc[rank + 1]; arc++) {
            hierarchy->fans[next[upper[arc]]++] = (wt_fan){arc, first_arc[rank + 1]};
        }
    }
    return true;
}

bool wt_hierarchy_build(wt_hierarchy *hierarchy, const wt_network *network, int origin_count,
                        wt_error *error) {
    int nodes = network->node_count;
    double links = network->link_count;
    contraction c = {.network = network,
                     .arcs_left = MOST_ARCS_PER_LINK * links,
                     .triangles_left = TRIANGLES_PER_LINK * links * origin_count};
    *hierarchy = (wt_hierarchy){0};
    bool ok = WT_NEW(c.around, nodes, error) && WT_NEW(c.seen_at, nodes, error) &&
              WT_NEW(c.node_at_rank, nodes, error) &&
              WT_NEW(hierarchy->rank_of_node, nodes, error) &&
              WT_NEW(hierarchy->first_arc, nodes + 1, error) && list_neighbours(&c, error) &&
              rank_nodes(hierarchy, &c, error);
    if (ok && hierarchy->node_count == nodes) {
        ok = list_arcs(hierarchy, &c, error) && list_fans(hierarchy, error);
    } else if (ok) {
        hierarchy->node_count = 0;
        for (int node = 0; node < nodes; node++) {
            hierarchy->rank_of_node[node] = node;
        }
    }
    for (int node = 0; c.around && node < nodes; node++) {
        free(c.around[node].node);
    }
    free(c.around);
    free(c.seen_at);
    free(c.node_at_rank);
    free(c.queue.entries);
    return ok;
}

void wt_hierarchy_clear(wt_hierarchy *hierarchy) {
    free(hierarchy->first_fan);
    free(hierarchy->fans);
    free(hierarchy->ranks_of_link);
    free(hierarchy->rank_of_node);
    free(hierarchy->first_arc);
    free(hierarchy->upper_rank);
    free(hierarchy->arc_of_link);
    *hierarchy = (wt_hierarchy){0};
}
