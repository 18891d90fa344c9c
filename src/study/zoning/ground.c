#include "study/zoning/ground.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/expansion.h"
#include "network/lengths.h"
#include "network/parts.h"

static const double metres_in_a_degree = 111195;
static const double typical_link_metres = 200;
static const double fastest_street = 85; /* km/h */

static const struct {
    const char *type;
    wt_road_role role;
} roles[] = {{"motorway", {0, 1}},        {"motorway_link", {0, 0.5}},  {"trunk", {0, 1}},
             {"trunk_link", {0, 0.5}},    {"primary", {0.7, 1}},        {"primary_link", {0, 0.5}},
             {"secondary", {0.7, 0.75}},  {"secondary_link", {0, 0.5}}, {"tertiary", {0.7, 0.5}},
             {"tertiary_link", {0, 0.5}}, {"unclassified", {0.4, 0}},   {"residential", {1, 0}},
             {"living_street", {1, 0}},   {"service", {0.2, 0}},        {"track", {0.02, 0}}};

double wt_ground_link_metres(const wt_ground *ground, const wt_link *link) {
    double span = wt_link_span(ground->network, link);
    return isnan(span) ? typical_link_metres
                       : span * (ground->network->geographic ? 1 : ground->scale.y);
}

wt_road_role wt_road_role_of(const wt_ground *ground, const wt_link *link) {
    const wt_network *network = ground->network;
    for (size_t i = 0; i < WT_COUNT(roles); i++) {
        if (wt_text_equal(wt_names_at(&network->labels, link->type), roles[i].type)) {
            return roles[i].role;
        }
    }
    double hours = link->latency.free_flow_time * network->unit_hours;
    bool fast =
        ground->scale_known && wt_ground_link_metres(ground, link) > 1000 * fastest_street * hours;
    return (wt_road_role){.frontage = fast ? 0 : 0.7};
}

static bool find_scale(wt_ground *ground, wt_error *error) {
    const wt_network *network = ground->network;
    double metre, span = NAN, south = INFINITY, north = -INFINITY;
    if (!wt_measure_metre(network, &metre, error) ||
        (isnan(metre) && !wt_link_median(network, wt_link_span, &span, error))) {
        return false;
    }
    ground->scale_known = !isnan(metre);
    ground->scale.x = ground->scale.y = !isnan(metre) ? 1 / metre
                                        : isnan(span) ? 1
                                                      : typical_link_metres / span;
    for (int node = 0; node < network->node_count; node++) {
        south = fmin(south, network->nodes[node].at.y);
        north = fmax(north, network->nodes[node].at.y);
    }
    if (network->geographic && south <= north) {
        ground->scale =
            (wt_point){metres_in_a_degree * cos((south + north) * M_PI / 360), metres_in_a_degree};
    }
    return true;
}

/* Marks the given nodes from which, or to which, `search` finds a route. */
static bool mark_routes(wt_ground *ground, wt_search *search, int start, wt_search_way way,
                        wt_error *error) {
    wt_search_reset(search, way, NULL);
    if (!wt_search_start(search, start, 0, error) || !wt_search_reach(search, -1, error)) {
        return false;
    }
    for (int node = 0; node < ground->node_count; node++) {
        if (search->labels[node].start == 0) {
            ground->traits[node] |= way == WT_SEARCH_FROM ? WT_REACHED : WT_REACHES_CORE;
        }
    }
    return true;
}

/* Parts know nothing of nodes that routes may not pass, so their links are closed in a copy. */
static bool find_core(wt_parts *parts, const wt_network *network, wt_error *error) {
    bool all_through = true;
    for (int node = 0; node < network->node_count; node++) {
        all_through &= network->nodes[node].through;
    }
    if (all_through) {
        return wt_parts_find(parts, network, WT_BOTH_WAYS, error);
    }
    wt_network roads = *network;
    roads.links = wt_clone(network->links, (size_t)network->link_count, sizeof(wt_link), error);
    for (int i = 0; roads.links && i < roads.link_count; i++) {
        wt_link *link = &roads.links[i];
        link->closed |= !roads.nodes[link->from].through || !roads.nodes[link->to].through;
    }
    bool ok = roads.links && wt_parts_find(parts, &roads, WT_BOTH_WAYS, error);
    free(roads.links);
    return ok;
}

static bool mark_reach(wt_ground *ground, wt_error *error) {
    wt_expansion expansion;
    wt_search search = {0};
    wt_parts parts = {0};
    bool ok = wt_expand_junctions(&expansion, ground->network, 1, NULL, error);
    const wt_network *routed = expansion.network ? expansion.network : ground->network;
    ok = ok && find_core(&parts, routed, error) && wt_search_init(&search, routed, error);
    int start = 0;
    while (ok && start < routed->node_count && parts.part_of_node[start] != parts.largest) {
        start++;
    }
    ok = ok && (start == routed->node_count ||
                (mark_routes(ground, &search, start, WT_SEARCH_FROM, error) &&
                 mark_routes(ground, &search, start, WT_SEARCH_TO, error)));
    wt_parts_clear(&parts);
    wt_search_clear(&search);
    wt_expansion_clear(&expansion);
    return ok;
}

static int traits_of_streets(const wt_ground *ground, int node) {
    const wt_network *network = ground->network;
    int traits = 0, neighbours[2] = {node, node}, count = 0;
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &ground->search.stars[direction];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            const wt_link *link = &network->links[star->link[i]];
            int far = star->far_node[i];
            if (link->closed || far == node || !network->nodes[far].through) {
                continue;
            }
            traits |= wt_road_role_of(ground, link).frontage > 0 ? WT_FRONTAGE : 0;
            if (far != neighbours[0] && far != neighbours[1]) {
                traits |= count == 2 ? WT_JUNCTION : 0;
                count += count < 2;
                neighbours[count - 1] = far;
            }
        }
    }
    return network->nodes[node].through && wt_point_known(network->nodes[node].at) ? traits : 0;
}

bool wt_ground_init(wt_ground *ground, const wt_network *network, wt_error *error) {
    *ground = (wt_ground){.network = network, .node_count = network->node_count};
    wt_parts parts = {0};
    bool ok = WT_NEW(ground->traits, network->node_count, error) && find_scale(ground, error) &&
              wt_search_init(&ground->search, network, error) && mark_reach(ground, error) &&
              find_core(&parts, network, error);
    for (int node = 0; ok && node < network->node_count; node++) {
        ground->traits[node] |= traits_of_streets(ground, node) |
                                (parts.part_of_node[node] == parts.largest ? WT_IN_CORE : 0);
    }
    wt_parts_clear(&parts);
    return ok;
}

void wt_ground_clear(wt_ground *ground) {
    free(ground->traits);
    wt_search_clear(&ground->search);
    *ground = (wt_ground){0};
}

int wt_ground_nearest(const wt_ground *ground, wt_point point, int traits) {
    int nearest = -1;
    double least = INFINITY;
    for (int node = 0; node < ground->node_count; node++) {
        double metres = wt_ground_metres(ground, point, wt_ground_at(ground, node));
        if (wt_ground_has(ground, node, traits) && metres < least) {
            least = metres;
            nearest = node;
        }
    }
    return nearest;
}

const char *wt_ground_street(const wt_ground *ground, int node, const char *other) {
    const wt_link *widest = NULL;
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &ground->search.stars[direction];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            const wt_link *link = &ground->network->links[star->link[i]];
            if (link->name > 0 && !link->closed &&
                !wt_text_equal(wt_names_at(&ground->network->labels, link->name), other) &&
                (!widest || wt_road_role_of(ground, link).gate_share >
                                wt_road_role_of(ground, widest).gate_share)) {
                widest = link;
            }
        }
    }
    return wt_names_at(&ground->network->labels, widest ? widest->name : 0);
}
