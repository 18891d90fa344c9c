/* Lets trips reach places that lie along links closed to through traffic. */
#include "base/heap.h"
#include "base/memory.h"
#include "network/access.h"
#include "network/reach.h"
#include "network/star.h"

#include <math.h>

typedef struct search {
    const wt_network *network;
    const bool *local;
    bool *banned;
    wt_star leaving;
    wt_heap heap;
    double *local_time; /* by node */
    int *last_link;     /* by node, or -1 */
} search;

static bool relax(search *s, int node, wt_error *error) {
    for (int slot = s->leaving.first[node]; slot < s->leaving.first[node + 1]; slot++) {
        int link = s->leaving.link[slot], far = s->leaving.far_node[slot];
        const wt_link *road = &s->network->links[link];
        if (road->closed || (s->banned[link] && !s->local[link])) {
            continue;
        }
        double time = s->local_time[node] + (s->local[link] ? road->latency.free_flow_time : 0);
        if (time < s->local_time[far]) {
            s->local_time[far] = time;
            s->last_link[far] = link;
            if (!wt_heap_push(&s->heap, time, far, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool grow_tree(search *s, int origin, wt_error *error) {
    for (int node = 0; node < s->network->node_count; node++) {
        s->local_time[node] = node == origin ? 0 : INFINITY;
        s->last_link[node] = -1;
    }
    bool ok = relax(s, origin, error);
    while (ok && s->heap.count > 0) {
        wt_heap_entry next = wt_heap_pop(&s->heap);
        if (next.key == s->local_time[next.item] && s->network->nodes[next.item].through) {
            ok = relax(s, next.item, error);
        }
    }
    return ok;
}

/* Takes the route out of the tree as it goes, so that no link is visited twice. */
static void open_route(search *s, int node) {
    while (s->last_link[node] >= 0) {
        int link = s->last_link[node];
        s->banned[link] = false;
        s->last_link[node] = -1;
        node = s->network->links[link].from;
    }
}

bool wt_open_local_links(const wt_network *network, const wt_matrix *trips, const bool *local,
                         bool *banned, wt_error *error) {
    search s = {.network = network, .local = local, .banned = banned};
    wt_matrix served = {0}, lost = {0};
    bool ok = wt_matrix_copy(&served, trips, error) &&
              wt_split_unreachable(network, banned, &served, &lost, error) &&
              wt_star_build(&s.leaving, network, WT_LEAVING, error) &&
              WT_NEW(s.local_time, network->node_count, error) &&
              WT_NEW(s.last_link, network->node_count, error);
    for (size_t i = 0; ok && i < lost.count; i++) {
        if (i == 0 || lost.trips[i].origin != lost.trips[i - 1].origin) {
            ok = grow_tree(&s, lost.trips[i].origin, error);
        }
        open_route(&s, lost.trips[i].destination);
    }
    wt_matrix_clear(&served);
    wt_matrix_clear(&lost);
    wt_star_clear(&s.leaving);
    free(s.heap.entries);
    free(s.local_time);
    free(s.last_link);
    return ok;
}
