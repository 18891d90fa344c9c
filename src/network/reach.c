/* A trip has a route if its origin reaches a well-connected hub and the hub reaches its
 * destination. Two searches settle nearly all trips that way; the rest get one per origin,
 * unless its every link leads to where the hub reaches, and so no further than the hub. */
#include "network/reach.h"

#include "base/memory.h"
#include "network/core.h"
#include "network/graph.h"

#include <string.h>

typedef struct searches {
    const wt_network *network;
    const bool *banned;
    const wt_matrix *matrix;
    igraph_t graph;
    igraph_vector_int_t found;             /* by the last search */
    bool *to_hub, *from_hub, *from_origin; /* by vertex */
    bool *leads_aside;                     /* by node: a link to where the hub does not reach */
    bool *routed;                          /* by trip */
} searches;

/* Marks the vertices that `start` reaches, or that reach it. */
static igraph_error_t search(searches *s, int start, igraph_neimode_t mode, bool *reached) {
    memset(reached, 0, 2 * (size_t)s->network->node_count * sizeof *reached);
    IGRAPH_CHECK(igraph_subcomponent(&s->graph, &s->found, start, mode));
    for (igraph_integer_t i = igraph_vector_int_size(&s->found) - 1; i >= 0; i--) {
        reached[VECTOR(s->found)[i]] = true;
    }
    return IGRAPH_SUCCESS;
}

/* Tries a few through nodes, spread over the network, until one is linked to most of it. */
static igraph_error_t find_hub(searches *s) {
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
            break;
        }
        IGRAPH_CHECK(search(s, hub, IGRAPH_OUT, s->from_hub));
        igraph_integer_t ahead = igraph_vector_int_size(&s->found);
        IGRAPH_CHECK(search(s, hub, IGRAPH_IN, s->to_hub));
        if (2 * ahead > node_count && 2 * igraph_vector_int_size(&s->found) > node_count) {
            break;
        }
    }
    return IGRAPH_SUCCESS;
}

static igraph_error_t mark_trips(searches *s) {
    IGRAPH_CHECK(find_hub(s));
    for (int link = 0; link < s->network->link_count; link++) {
        s->leads_aside[s->network->links[link].from] |= !s->from_hub[s->network->links[link].to];
    }
    int searched = -1;
    for (size_t i = 0; i < s->matrix->count; i++) {
        wt_trip trip = s->matrix->trips[i];
        int start = wt_graph_departure(s->network, trip.origin);
        bool by_hub = s->to_hub[start] && s->from_hub[trip.destination];
        bool settled = by_hub || (s->to_hub[start] && !s->leads_aside[trip.origin]);
        if (!settled && searched != start) {
            IGRAPH_CHECK(search(s, start, IGRAPH_OUT, s->from_origin));
            searched = start;
        }
        s->routed[i] = (settled ? by_hub : s->from_origin[trip.destination]) ||
                       trip.origin == trip.destination;
    }
    return IGRAPH_SUCCESS;
}

static igraph_error_t find_routed(void *context) {
    searches *s = context;
    wt_graph_plan plan = {.only_open = true, .banned = s->banned, .split_ends = true};
    IGRAPH_CHECK(wt_graph_create(&s->graph, s->network, plan));
    igraph_error_t status = igraph_vector_int_init(&s->found, 0);
    if (status == IGRAPH_SUCCESS) {
        status = mark_trips(s);
        igraph_vector_int_destroy(&s->found);
    }
    igraph_destroy(&s->graph);
    return status;
}

static bool split_by_search(const wt_network *network, const bool *banned, wt_matrix *matrix,
                            wt_matrix *lost, wt_error *error) {
    searches s = {.network = network, .banned = banned, .matrix = matrix};
    int vertices = 2 * network->node_count;
    bool ok = WT_NEW(s.to_hub, vertices, error) && WT_NEW(s.from_hub, vertices, error) &&
              WT_NEW(s.from_origin, vertices, error) && WT_NEW(s.routed, matrix->count, error) &&
              WT_NEW(s.leads_aside, network->node_count, error) &&
              wt_graph_run(find_routed, &s, error);
    size_t kept = 0;
    for (size_t i = 0; ok && i < matrix->count; i++) {
        if (s.routed[i]) {
            matrix->trips[kept++] = matrix->trips[i];
        } else {
            ok = wt_matrix_add(lost, matrix->trips[i], error);
        }
    }
    matrix->count = ok ? kept : matrix->count;
    free(s.to_hub);
    free(s.from_hub);
    free(s.from_origin);
    free(s.routed);
    free(s.leads_aside);
    return ok;
}

bool wt_split_unreachable(const wt_network *network, const bool *banned, wt_matrix *matrix,
                          wt_matrix *lost, wt_error *error) {
    bool *core = wt_core_of(network, banned, error);
    if (!core) {
        return false;
    }
    bool within = true;
    for (size_t i = 0; within && i < matrix->count; i++) {
        within = core[matrix->trips[i].origin] && core[matrix->trips[i].destination];
    }
    free(core);
    return within || split_by_search(network, banned, matrix, lost, error);
}
