#include "network/centroids.h"

#include "base/memory.h"
#include "network/star.h"

typedef struct search {
    const wt_network *network;
    const bool *banned;
    wt_star leaving;
    /* Nodes to go on from. A centroid waits until no ordinary node does. */
    int *ordinary, *centroids;
    int ordinary_count, centroid_count;
    bool *reached;
    int *passed; /* by reached node: the last centroid on the way there, or -1 */
} search;

static void go_on_from(search *s, int node, int passed) {
    for (int i = s->leaving.first[node]; i < s->leaving.first[node + 1]; i++) {
        int link = s->leaving.link[i], far = s->leaving.far_node[i];
        if (s->reached[far] || s->network->links[link].closed || (s->banned && s->banned[link])) {
            continue;
        }
        s->reached[far] = true;
        s->passed[far] = passed;
        if (s->network->nodes[far].through) {
            s->ordinary[s->ordinary_count++] = far;
        } else {
            s->centroids[s->centroid_count++] = far;
        }
    }
}

static int find(search *s, int origin, int destination) {
    s->reached[origin] = true;
    s->passed[origin] = -1;
    go_on_from(s, origin, -1);
    for (int next_ordinary = 0, next_centroid = 0; !s->reached[destination];) {
        if (next_ordinary < s->ordinary_count) {
            int node = s->ordinary[next_ordinary++];
            go_on_from(s, node, s->passed[node]);
        } else if (next_centroid < s->centroid_count) {
            int node = s->centroids[next_centroid++];
            go_on_from(s, node, node);
        } else {
            return -1;
        }
    }
    return s->passed[destination];
}

bool wt_find_blocking_centroid(const wt_network *network, const bool *banned, int origin,
                               int destination, int *centroid, wt_error *error) {
    search s = {.network = network, .banned = banned};
    int nodes = network->node_count;
    bool done = wt_star_build(&s.leaving, network, WT_LEAVING, error) &&
                WT_NEW(s.ordinary, nodes, error) && WT_NEW(s.centroids, nodes, error) &&
                WT_NEW(s.reached, nodes, error) && WT_NEW(s.passed, nodes, error);
    *centroid = done ? find(&s, origin, destination) : -1;
    wt_star_clear(&s.leaving);
    free(s.ordinary);
    free(s.centroids);
    free(s.reached);
    free(s.passed);
    return done;
}
