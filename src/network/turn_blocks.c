#include "network/turn_blocks.h"

#include "base/memory.h"
#include "network/star.h"
#include "network/turn_index.h"

#include <math.h>

/* Sets `way_on` (by node) to 1 more than the first link of a route to `destination`. */
static void search_back(const wt_network *network, const wt_star *entering, const bool *banned,
                        int destination, int *queue, int *way_on) {
    queue[0] = destination;
    for (int next = 0, end = 1; next < end; next++) {
        for (int i = entering->first[queue[next]]; i < entering->first[queue[next] + 1]; i++) {
            int link = entering->link[i], node = entering->far_node[i];
            if (way_on[node] || node == destination || network->links[link].closed ||
                (banned && banned[link])) {
                continue;
            }
            way_on[node] = link + 1;
            if (network->nodes[node].through) {
                queue[end++] = node;
            }
        }
    }
}

static void drive(const wt_turn_index *index, int class_index, int origin, const int *way_on,
                  int turn[2]) {
    const wt_link *links = index->network->links;
    for (int link = way_on[origin] - 1, state = link; link >= 0 && way_on[links[link].to];) {
        int next = way_on[links[link].to] - 1;
        wt_turn_step step = wt_turn_index_step(index, state, next, class_index, false);
        if (isinf(step.seconds)) {
            turn[0] = link;
            turn[1] = next;
            return;
        }
        state = step.state;
        link = next;
    }
}

bool wt_find_blocking_turn(const wt_network *network, int class_index, const bool *banned,
                           wt_trip trip, int turn[2], wt_error *error) {
    turn[0] = turn[1] = -1;
    if (network->turns.count == 0) {
        return true;
    }
    wt_star entering = {0};
    wt_turn_index index = {0};
    int *queue = NULL, *way_on = NULL;
    bool ok = wt_star_build(&entering, network, WT_ENTERING, error) &&
              wt_turn_index_init(&index, network, error) &&
              WT_NEW(queue, network->node_count, error) &&
              WT_NEW(way_on, network->node_count, error);
    if (ok) {
        search_back(network, &entering, banned, trip.destination, queue, way_on);
        drive(&index, class_index, trip.origin, way_on, turn);
    }
    wt_star_clear(&entering);
    wt_turn_index_clear(&index);
    free(queue);
    free(way_on);
    return ok;
}
