#include "network/core.h"

#include "base/memory.h"
#include "network/star.h"

static bool is_open(const wt_network *network, const bool *banned, int link) {
    return !network->links[link].closed && !(banned && banned[link]);
}

static bool flood(const wt_network *network, const bool *banned, int hub, wt_direction direction,
                  bool *reached, wt_error *error) {
    wt_star star;
    int *queue = NULL, count = 0;
    bool ok = wt_star_build(&star, network, direction, error) &&
              WT_NEW(queue, network->node_count, error);
    if (ok) {
        reached[queue[count++] = hub] = true;
    }
    for (int done = 0; done < count; done++) {
        int node = queue[done];
        for (int i = star.first[node]; i < star.first[node + 1]; i++) {
            int next = star.far_node[i];
            if (network->nodes[node].through && !reached[next] &&
                is_open(network, banned, star.link[i])) {
                reached[queue[count++] = next] = true;
            }
        }
    }
    wt_star_clear(&star);
    free(queue);
    return ok;
}

bool *wt_core_of(const wt_network *network, const bool *banned, wt_error *error) {
    int hub = -1;
    for (int link = 0; hub < 0 && link < network->link_count; link++) {
        int node = network->links[link].from;
        hub = network->nodes[node].through && is_open(network, banned, link) ? node : -1;
    }
    bool *core, *to_hub = NULL;
    bool ok = WT_NEW(core, network->node_count, error) &&
              WT_NEW(to_hub, network->node_count, error) &&
              (hub < 0 || (flood(network, banned, hub, WT_LEAVING, core, error) &&
                           flood(network, banned, hub, WT_ENTERING, to_hub, error)));
    for (int node = 0; ok && node < network->node_count; node++) {
        core[node] &= to_hub[node];
    }
    free(to_hub);
    if (!ok) {
        free(core);
    }
    return ok ? core : NULL;
}
