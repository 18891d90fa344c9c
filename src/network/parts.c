/* Kosaraju's algorithm: taken in the reverse of the order in which a depth-first search leaves
 * them, the nodes that can reach a new node and have no part yet are its part. */
#include "network/parts.h"

#include "base/memory.h"
#include "network/star.h"

typedef struct search {
    const wt_network *network;
    wt_star leaving, entering;
    int *stack;
    int *order;     /* the nodes as the depth-first search left them */
    int *next_slot; /* by node: where in `leaving` that search goes on, plus 1; 0 if not reached */
} search;

static int order_from(search *s, int root, int ordered) {
    int depth = 0;
    s->stack[depth++] = root;
    s->next_slot[root] = s->leaving.first[root] + 1;
    while (depth > 0) {
        int node = s->stack[depth - 1], slot = s->next_slot[node]++ - 1;
        if (slot == s->leaving.first[node + 1]) {
            s->order[ordered++] = s->stack[--depth];
            continue;
        }
        int far = s->leaving.far_node[slot];
        if (!s->network->links[s->leaving.link[slot]].closed && s->next_slot[far] == 0) {
            s->next_slot[far] = s->leaving.first[far] + 1;
            s->stack[depth++] = far;
        }
    }
    return ordered;
}

/* Gives the free neighbours of `node` its part, and stacks them. Returns the new depth. */
static int spread(search *s, const wt_star *star, int node, int *part_of_node, int depth) {
    for (int slot = star->first[node]; slot < star->first[node + 1]; slot++) {
        int far = star->far_node[slot];
        if (!s->network->links[star->link[slot]].closed && part_of_node[far] < 0) {
            part_of_node[far] = part_of_node[node];
            s->stack[depth++] = far;
        }
    }
    return depth;
}

static void add_part(search *s, int root, wt_connection connection, wt_parts *parts) {
    int part = parts->count++, depth = 0;
    parts->part_of_node[root] = part;
    s->stack[depth++] = root;
    while (depth > 0) {
        int node = s->stack[--depth];
        parts->size_of_part[part]++;
        depth = spread(s, &s->entering, node, parts->part_of_node, depth);
        if (connection == WT_JOINED) {
            depth = spread(s, &s->leaving, node, parts->part_of_node, depth);
        }
    }
    if (parts->size_of_part[part] > parts->size_of_part[parts->largest]) {
        parts->largest = part;
    }
}

bool wt_parts_find(wt_parts *parts, const wt_network *network, wt_connection connection,
                   wt_error *error) {
    *parts = (wt_parts){0};
    search s = {.network = network};
    int count = network->node_count;
    bool ok = WT_NEW(parts->part_of_node, count, error) &&
              WT_NEW(parts->size_of_part, count + 1, error) && WT_NEW(s.stack, count, error) &&
              WT_NEW(s.order, count, error) && WT_NEW(s.next_slot, count, error) &&
              wt_star_build(&s.leaving, network, WT_LEAVING, error) &&
              wt_star_build(&s.entering, network, WT_ENTERING, error);
    for (int node = 0, ordered = 0; ok && node < count; node++) {
        parts->part_of_node[node] = -1;
        if (s.next_slot[node] == 0) {
            ordered = order_from(&s, node, ordered);
        }
    }
    for (int i = count - 1; ok && i >= 0; i--) {
        if (parts->part_of_node[s.order[i]] < 0) {
            add_part(&s, s.order[i], connection, parts);
        }
    }
    wt_star_clear(&s.leaving);
    wt_star_clear(&s.entering);
    free(s.stack);
    free(s.order);
    free(s.next_slot);
    return ok;
}

void wt_parts_clear(wt_parts *parts) {
    free(parts->part_of_node);
    free(parts->size_of_part);
    *parts = (wt_parts){0};
}
