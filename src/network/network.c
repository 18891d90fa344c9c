#include "network/network.h"

#include "base/limits.h"
#include "base/memory.h"

#include <math.h>

wt_network *wt_network_create(wt_error *error) {
    wt_network *network;
    if (!WT_NEW(network, 1, error)) {
        return NULL;
    }
    network->unit_hours = 1.0 / 60;
    if (wt_names_add(&network->labels, "", error) < 0) {
        wt_network_free(network);
        return NULL;
    }
    return network;
}

wt_network *wt_network_copy(const wt_network *network, wt_error *error) {
    wt_network *copy = wt_clone(network, 1, sizeof *network, error);
    if (!copy) {
        return NULL;
    }
    copy->node_ids = copy->link_ids = copy->labels = copy->zone_ids = copy->own_uses =
        copy->osm_ways = (wt_names){0};
    copy->node_capacity = (size_t)network->node_count;
    copy->link_capacity = (size_t)network->link_count;
    copy->zone_capacity = (size_t)network->zone_ids.count;
    copy->bend_capacity = network->bend_count;
    copy->nodes = wt_clone(network->nodes, copy->node_capacity, sizeof(wt_node), error);
    copy->links = wt_clone(network->links, copy->link_capacity, sizeof(wt_link), error);
    copy->node_of_zone = wt_clone(network->node_of_zone, copy->zone_capacity, sizeof(int), error);
    copy->bends = wt_clone(network->bends, copy->bend_capacity, sizeof(wt_point), error);
    if (wt_turns_copy(&copy->turns, &network->turns, error) && copy->nodes && copy->links &&
        copy->node_of_zone && copy->bends &&
        wt_names_copy(&copy->node_ids, &network->node_ids, error) &&
        wt_names_copy(&copy->link_ids, &network->link_ids, error) &&
        wt_names_copy(&copy->labels, &network->labels, error) &&
        wt_names_copy(&copy->osm_ways, &network->osm_ways, error) &&
        wt_names_copy(&copy->own_uses, &network->own_uses, error) &&
        wt_names_copy(&copy->zone_ids, &network->zone_ids, error)) {
        return copy;
    }
    wt_network_free(copy);
    return NULL;
}

void wt_network_free(wt_network *network) {
    if (!network) {
        return;
    }
    wt_names_clear(&network->node_ids);
    wt_names_clear(&network->link_ids);
    wt_names_clear(&network->labels);
    wt_names_clear(&network->zone_ids);
    wt_names_clear(&network->own_uses);
    wt_names_clear(&network->osm_ways);
    wt_turns_clear(&network->turns);
    free(network->nodes);
    free(network->links);
    free(network->node_of_zone);
    free(network->bends);
    free(network);
}

/* Adds an id that must be new, and returns its number or -1. */
static int add_id(wt_names *ids, const char *id, const char *kind, int limit, wt_error *error) {
    int count = ids->count;
    if (count >= limit) {
        wt_error_set(error, WT_BAD_INPUT, "more than %d %ss, which is the limit", limit, kind);
        return -1;
    }
    int number = wt_names_add(ids, id, error);
    if (number >= 0 && number < count) {
        wt_error_set(error, WT_BAD_INPUT, "%s id \"%s\" is used twice; give each %s its own", kind,
                     id, kind);
        return -1;
    }
    return number;
}

int wt_network_add_node(wt_network *network, const char *id, wt_error *error) {
    int node = wt_names_find(&network->node_ids, id);
    if (node >= 0) {
        return node;
    }
    if (!WT_RESERVE(network->nodes, network->node_capacity, network->node_count + 1, error) ||
        add_id(&network->node_ids, id, "node", WT_MAX_NODES, error) < 0) {
        return -1;
    }
    network->nodes[network->node_count] = (wt_node){.at = {NAN, NAN}, .through = true};
    return network->node_count++;
}

int wt_network_add_link(wt_network *network, const char *id, const wt_link *link, wt_error *error) {
    wt_link added = *link; /* `link` may point into the array that is about to move */
    if (!WT_RESERVE(network->links, network->link_capacity, network->link_count + 1, error) ||
        add_id(&network->link_ids, id, "link", WT_MAX_LINKS, error) < 0) {
        return -1;
    }
    network->links[network->link_count] = added;
    return network->link_count++;
}

bool wt_network_add_bend(wt_network *network, wt_point bend, wt_error *error) {
    if (!WT_RESERVE(network->bends, network->bend_capacity, network->bend_count + 1, error)) {
        return false;
    }
    wt_link *link = &network->links[network->link_count - 1];
    if (link->bend_count++ == 0) {
        link->first_bend = network->bend_count;
    }
    network->bends[network->bend_count++] = bend;
    return true;
}

bool wt_network_add_zone(wt_network *network, const char *id, int node, wt_error *error) {
    int zone = network->zone_ids.count;
    if (!WT_RESERVE(network->node_of_zone, network->zone_capacity, zone + 1, error) ||
        add_id(&network->zone_ids, id, "zone", WT_MAX_ZONES, error) < 0) {
        return false;
    }
    network->node_of_zone[zone] = node;
    return true;
}

static bool is_placed(const wt_node *node) {
    return isfinite(node->at.x) && isfinite(node->at.y);
}

bool wt_network_has_coordinates(const wt_network *network) {
    int placed = 0;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        placed += is_placed(&network->nodes[link->from]) && is_placed(&network->nodes[link->to]);
    }
    return placed > 0 && 10 * placed >= 9 * network->link_count;
}

const char *wt_network_time_unit(const wt_network *network) {
    double seconds = network->unit_hours * 3600;
    if (fabs(seconds - 60) < 1e-9) {
        return "min";
    }
    if (fabs(seconds - 1) < 1e-9) {
        return "s";
    }
    return network->unit_hours == 1 ? "h" : "time units";
}
