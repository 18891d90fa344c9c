/* A trip has a route if its origin reaches a well-connected hub and the hub reaches its
 * destination. Two searches settle nearly all trips that way; the rest get one per origin. */
#include "network/reach.h"

#include "base/memory.h"
#include "network/star.h"

#include <string.h>

typedef struct searches {
    const wt_network *network;
    const bool *banned;
    wt_star leaving, entering;
    int *queue;
    bool *to_hub, *from_hub, *from_origin; /* by node */
} searches;

/* Marks what `start` reaches along `star`, and returns how many nodes that is. */
static int search(searches *s, const wt_star *star, int start, bool *reached) {
    memset(reached, 0, (size_t)s->network->node_count * sizeof *reached);
    int count = 0, queued = 1;
    s->queue[0] = start;
    reached[start] = true;
    for (int next = 0; next < queued; next++) {
        int node = s->queue[next];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            int link = star->link[i], far = star->far_node[i];
            if (reached[far] || s->network->links[link].closed || (s->banned && s->banned[link])) {
                continue;
            }
            reached[far] = true;
            count++;
            if (s->network->nodes[far].through) {
                s->queue[queued++] = far;
            }
        }
    }
    return count;
}

/* Tries a few through nodes, spread over the network, until one is linked to most of it. */
static void find_hub(searches *s) {
    enum {
        TRIES = 8
    };
    int node_count = s->network->node_count;
    for (int attempt = 1; attempt <= TRIES; attempt++) {
        int hub = node_count * attempt / (TRIES + 1);
        while (hub < node_count && !s->network->nodes[hub].through) {
            hub++;
        }
        if (hub == node_count) {
            return;
        }
        int ahead = search(s, &s->leaving, hub, s->from_hub);
        int behind = search(s, &s->entering, hub, s->to_hub);
        if (2 * ahead > node_count && 2 * behind > node_count) {
            return;
        }
    }
}

static bool split(searches *s, wt_matrix *matrix, wt_matrix *lost, wt_error *error) {
    size_t kept = 0;
    int searched = -1;
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        bool by_hub = s->to_hub[trip.origin] && s->from_hub[trip.destination];
        if (!by_hub && searched != trip.origin) {
            search(s, &s->leaving, trip.origin, s->from_origin);
            searched = trip.origin;
        }
        if (by_hub || s->from_origin[trip.destination]) {
            matrix->trips[kept++] = trip;
        } else if (!wt_matrix_add(lost, trip, error)) {
            return false;
        }
    }
    matrix->count = kept;
    return true;
}

bool wt_split_unreachable(const wt_network *network, const bool *banned, wt_matrix *matrix,
                          wt_matrix *lost, wt_error *error) {
    searches s = {.network = network, .banned = banned};
    int nodes = network->node_count;
    bool ok = wt_star_build(&s.leaving, network, WT_LEAVING, error) &&
              wt_star_build(&s.entering, network, WT_ENTERING, error) &&
              WT_NEW(s.queue, nodes, error) && WT_NEW(s.to_hub, nodes, error) &&
              WT_NEW(s.from_hub, nodes, error) && WT_NEW(s.from_origin, nodes, error);
    if (ok) {
        find_hub(&s);
        ok = split(&s, matrix, lost, error);
    }
    wt_star_clear(&s.leaving);
    wt_star_clear(&s.entering);
    free(s.queue);
    free(s.to_hub);
    free(s.from_hub);
    free(s.from_origin);
    return ok;
}
