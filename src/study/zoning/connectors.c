#include "study/zoning/connectors.h"

#include "base/c_locale.h"
#include "base/text.h"
#include "network/lengths.h"

#include <stdlib.h>

enum {
    FEWEST_CONNECTORS = 4,
    MOST_CONNECTORS = 12
};

static const double local_speed = 20000;       /* metres an hour */
static const double spreading_hours = 1 / 60.; /* that a connector's time rises by... */
static const double spreading_flow = 100;      /* ...with this many veh/h, onto a minor street */

int wt_add_centroid(wt_network *network, const char *name, wt_point at, wt_error *error) {
    char *id = wt_text_format(error, "zone %s", name);
    int count = network->node_count, node = id ? wt_network_add_node(network, id, error) : -1;
    if (node >= 0 && node < count) {
        node = -1;
        wt_error_set(error, WT_BAD_INPUT, "a zone needs the node id \"%s\"; rename that node", id);
    }
    free(id);
    if (node < 0 || !wt_network_add_zone(network, name, node, error)) {
        return -1;
    }
    network->nodes[node] = (wt_node){.at = at};
    return node;
}

int wt_add_connector(wt_network *network, int centroid, int node, wt_direction direction,
                     wt_link link, wt_error *error) {
    char id[64];
    int zone = network->zone_ids.count - (network->node_count - centroid) + 1, number = 0;
    do {
        wt_print(id, sizeof id, "zone-%d-%s-%d", zone, direction == WT_LEAVING ? "out" : "in",
                 ++number);
    } while (wt_names_find(&network->link_ids, id) >= 0);
    link.from = direction == WT_LEAVING ? centroid : node;
    link.to = direction == WT_LEAVING ? node : centroid;
    link.type = wt_names_add(&network->labels, "connector", error);
    return link.type < 0 ? -1 : wt_network_add_link(network, id, &link, error);
}

wt_link wt_straight_connector(const wt_network *network, double metres) {
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    return (wt_link){.length = unit ? metres / unit->metres : 0,
                     .latency.free_flow_time = metres / local_speed / network->unit_hours};
}

/* A main road takes up to twice the trips of a minor street. */
static double slope_at(const wt_ground *ground, int node, wt_direction direction) {
    const wt_star *star = &ground->search.stars[direction];
    double width = 0;
    for (int i = star->first[node]; i < star->first[node + 1]; i++) {
        const wt_link *link = &ground->network->links[star->link[i]];
        width = link->closed ? width : fmax(width, wt_road_role_of(ground, link).gate_share);
    }
    return spreading_hours / ground->network->unit_hours / spreading_flow / (1 + width);
}

/* Fills `nodes`, the first with the one in the middle, and returns how many there are. */
static int choose_junctions(const wt_ground *ground, wt_point centre, wt_member *members, int count,
                            int nodes[MOST_CONNECTORS]) {
    int usable = 0;
    for (int i = 0; i < count; i++) {
        if (wt_ground_has(ground, members[i].node, WT_ACCESS_POINT)) {
            members[usable++] = members[i];
        }
    }
    if (usable == 0) {
        nodes[0] = wt_ground_nearest(ground, centre, WT_ACCESS_POINT | WT_JUNCTION);
        nodes[0] = nodes[0] >= 0 ? nodes[0] : wt_ground_nearest(ground, centre, WT_ACCESS_POINT);
        return 1;
    }
    int wanted = (int)fmin(fmax(round(sqrt(usable)), FEWEST_CONNECTORS), MOST_CONNECTORS);
    wanted = wanted < usable ? wanted : usable;
    wt_cut_into_groups(ground, members, usable, wanted);
    for (int first = 0, chosen = 0, size; first < usable; first += size) {
        size = wt_group_size(members + first, usable - first);
        int node = nodes[chosen] = wt_middle_member(ground, members + first, size);
        if (wt_ground_metres(ground, centre, wt_ground_at(ground, node)) <
            wt_ground_metres(ground, centre, wt_ground_at(ground, nodes[0]))) {
            nodes[chosen] = nodes[0];
            nodes[0] = node;
        }
        chosen++;
    }
    return wanted;
}

/* The drives between the first of `nodes` and each. The near ones are raised to the mean, or the
 * junction in the middle would be the best for every trip. */
static bool time_connectors(wt_ground *ground, const int *nodes, int count, wt_direction direction,
                            wt_link *links, wt_error *error) {
    wt_search *search = &ground->search;
    wt_search_reset(search, direction == WT_LEAVING ? WT_SEARCH_FROM : WT_SEARCH_TO, NULL);
    bool ok = wt_search_start(search, nodes[0], 0, error);
    wt_search_label mean = {0};
    for (int i = 1; ok && i < count; i++) {
        ok = wt_search_reach(search, nodes[i], error);
        mean.cost += search->labels[nodes[i]].cost / (count - 1);
        mean.length += search->labels[nodes[i]].length / (count - 1);
    }
    for (int i = 0; i < count; i++) {
        wt_search_label drive = search->labels[nodes[i]];
        drive = drive.cost > mean.cost ? drive : mean;
        links[i] = (wt_link){.length = drive.length,
                             .latency = {.free_flow_time = drive.cost,
                                         .slope = slope_at(ground, nodes[i], direction)}};
    }
    return ok;
}

bool wt_connect_zone(wt_network *network, wt_ground *ground, int centroid, wt_member *members,
                     int count, wt_error *error) {
    wt_point centre = network->nodes[centroid].at;
    int nodes[MOST_CONNECTORS] = {0};
    int chosen = choose_junctions(ground, centre, members, count, nodes);
    wt_link links[MOST_CONNECTORS] = {wt_straight_connector(
        network, wt_ground_metres(ground, centre, wt_ground_at(ground, nodes[0])))};
    bool ok = true;
    for (int direction = WT_LEAVING; ok && direction <= WT_ENTERING; direction++) {
        ok = chosen == 1 || time_connectors(ground, nodes, chosen, direction, links, error);
        for (int i = 0; ok && i < chosen; i++) {
            ok = wt_add_connector(network, centroid, nodes[i], direction, links[i], error) >= 0;
        }
    }
    return ok;
}
