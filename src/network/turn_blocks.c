#include "network/turn_blocks.h"

#include "base/memory.h"
#include "network/star.h"
#include "network/turn_index.h"

#include <math.h>

typedef struct searches {
    const wt_network *network;
    const bool *banned;
    wt_star entering, leaving;
    wt_turn_index index;
    int *queue;
    int *way_on;            /* by node: 1 more than the first link of a route to the destination */
    bool *queued, *reached; /* by state, and by link */
} searches;

static bool is_open(const searches *s, int link) {
    return !s->network->links[link].closed && !(s->banned && s->banned[link]);
}

/* Takes no notice of turns. */
static void search_back(searches *s, int destination) {
    const wt_star *star = &s->entering;
    s->queue[0] = destination;
    for (int next = 0, end = 1; next < end; next++) {
        for (int i = star->first[s->queue[next]]; i < star->first[s->queue[next] + 1]; i++) {
            int node = star->far_node[i];
            if (!s->way_on[node] && node != destination && is_open(s, star->link[i])) {
                s->way_on[node] = star->link[i] + 1;
                s->queue[end] = node;
                end += s->network->nodes[node].through;
            }
        }
    }
}

/* Marks the links that the class can lawfully reach. The state -1 is that of setting out. */
static void search_on(searches *s, int class_index, int origin) {
    const wt_star *star = &s->leaving;
    s->queue[0] = -1;
    for (int next = 0, end = 1; next < end; next++) {
        int state = s->queue[next];
        int node = state < 0 ? origin : s->network->links[s->index.runs[state].link].to;
        bool passable = state < 0 || s->network->nodes[node].through;
        for (int i = star->first[node]; passable && i < star->first[node + 1]; i++) {
            int link = star->link[i];
            wt_turn_step step =
                state < 0 ? (wt_turn_step){.state = link}
                          : wt_turn_index_step(&s->index, state, link, class_index, false);
            if (is_open(s, link) && isfinite(step.seconds) && !s->queued[step.state]) {
                s->queued[step.state] = s->reached[link] = true;
                s->queue[end++] = step.state;
            }
        }
    }
}

static void find_frontier(const searches *s, int origin, int turn[2]) {
    const wt_link *links = s->network->links;
    for (int link = s->way_on[origin] - 1; link >= 0;) {
        int next = s->way_on[links[link].to] - 1;
        if (next >= 0 && s->reached[link] && !s->reached[next]) {
            turn[0] = link;
            turn[1] = next;
        }
        link = next;
    }
}

bool wt_find_blocking_turn(const wt_network *network, int class_index, const bool *banned,
                           wt_trip trip, int turn[2], wt_error *error) {
    turn[0] = turn[1] = -1;
    if (network->turns.count == 0) {
        return true;
    }
    searches s = {.network = network, .banned = banned};
    bool ok = wt_star_build(&s.entering, network, WT_ENTERING, error) &&
              wt_star_build(&s.leaving, network, WT_LEAVING, error) &&
              wt_turn_index_init(&s.index, network, error) &&
              WT_NEW(s.queue, network->node_count + s.index.run_count + 1, error) &&
              WT_NEW(s.way_on, network->node_count, error) &&
              WT_NEW(s.queued, s.index.run_count, error) &&
              WT_NEW(s.reached, network->link_count, error);
    if (ok) {
        search_back(&s, trip.destination);
        search_on(&s, class_index, trip.origin);
        find_frontier(&s, trip.origin, turn);
    }
    wt_star_clear(&s.entering);
    wt_star_clear(&s.leaving);
    wt_turn_index_clear(&s.index);
    free(s.queue);
    free(s.way_on);
    free(s.queued);
    free(s.reached);
    return ok;
}
