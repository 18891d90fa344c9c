#include "study/zoning/search.h"

#include "base/memory.h"

#include <math.h>

static const wt_search_label no_route = {.cost = INFINITY, .start = -1};

bool wt_search_init(wt_search *search, const wt_network *network, wt_error *error) {
    *search = (wt_search){.network = network};
    bool ok = wt_star_build(&search->stars[WT_LEAVING], network, WT_LEAVING, error) &&
              wt_star_build(&search->stars[WT_ENTERING], network, WT_ENTERING, error) &&
              WT_NEW(search->labels, network->node_count, error) &&
              WT_NEW(search->labelled, network->node_count, error);
    for (int node = 0; ok && node < network->node_count; node++) {
        search->labels[node] = no_route;
    }
    return ok;
}

void wt_search_clear(wt_search *search) {
    wt_star_clear(&search->stars[WT_LEAVING]);
    wt_star_clear(&search->stars[WT_ENTERING]);
    free(search->labels);
    free(search->labelled);
    free(search->heap.entries);
    *search = (wt_search){0};
}

void wt_search_reset(wt_search *search, wt_search_way way, const double *costs) {
    search->way = way;
    search->costs = costs;
    search->heap.count = 0;
    search->limit = INFINITY;
    while (search->labelled_count > 0) {
        search->labels[search->labelled[--search->labelled_count]] = no_route;
    }
}

static void set_label(wt_search *search, int node, wt_search_label label) {
    if (isinf(search->labels[node].cost)) {
        search->labelled[search->labelled_count++] = node;
    }
    search->labels[node] = label;
}

static bool go_on_from(wt_search *search, int node, wt_error *error) {
    wt_search_label here = search->labels[node];
    bool ok = true;
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &search->stars[direction];
        int end = search->way >> direction & 1 ? star->first[node + 1] : 0;
        for (int i = star->first[node]; ok && i < end; i++) {
            const wt_link *link = &search->network->links[star->link[i]];
            int far = star->far_node[i];
            double cost = here.cost + (search->costs ? search->costs[star->link[i]]
                                                     : link->latency.free_flow_time);
            if (!link->closed && cost < search->labels[far].cost) {
                set_label(search, far,
                          (wt_search_label){cost, here.length + link->length, here.start});
                ok = !search->network->nodes[far].through ||
                     wt_heap_push(&search->heap, cost, far, error);
            }
        }
    }
    return ok;
}

bool wt_search_start(wt_search *search, int node, int tag, wt_error *error) {
    set_label(search, node, (wt_search_label){.start = tag});
    return wt_heap_push(&search->heap, 0, node, error);
}

bool wt_search_reach(wt_search *search, int node, wt_error *error) {
    bool ok = true;
    while (ok && search->heap.count > 0 && search->heap.entries[0].key <= search->limit &&
           (node < 0 || search->heap.entries[0].key < search->labels[node].cost)) {
        wt_heap_entry next = wt_heap_pop(&search->heap);
        ok = next.key > search->labels[next.item].cost || go_on_from(search, next.item, error);
    }
    return ok;
}
