#include "network/star.h"

#include "base/memory.h"

bool wt_star_build(wt_star *star, const wt_network *network, wt_direction direction,
                   wt_error *error) {
    *star = (wt_star){0};
    if (!WT_NEW(star->first, network->node_count + 2, error) ||
        !WT_NEW(star->link, network->link_count, error) ||
        !WT_NEW(star->far_node, network->link_count, error)) {
        wt_star_clear(star);
        return false;
    }
    bool leaving = direction == WT_LEAVING;
    for (int i = 0; i < network->link_count; i++) {
        star->first[(leaving ? network->links[i].from : network->links[i].to) + 2]++;
    }
    for (int node = 0; node < network->node_count; node++) {
        star->first[node + 2] += star->first[node + 1];
    }
    /* first[node + 1] starts at the node's first place and ends at the next node's. */
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        int place = star->first[(leaving ? link->from : link->to) + 1]++;
        star->link[place] = i;
        star->far_node[place] = leaving ? link->to : link->from;
    }
    return true;
}

void wt_star_clear(wt_star *star) {
    free(star->first);
    free(star->link);
    free(star->far_node);
    *star = (wt_star){0};
}
