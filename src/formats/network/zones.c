#include "formats/network/zones.h"

#include "base/memory.h"
#include "network/lengths.h"
#include "network/parts.h"
#include "network/reach.h"

typedef struct zone {
    int size, centroid_count;
    int node;         /* where its trips start and end, or -1 while that is open */
    bool by_position; /* that node is an ordinary one, chosen for lying in the middle */
    int placed;       /* how many of its nodes have coordinates */
    wt_point sum;
    double distance; /* of `node` from the middle */
} zone;

typedef struct zoning {
    wt_network *network;
    const wt_names *ids;
    const wt_zone_mark *marks;
    zone *zones;
    wt_place place;
    wt_notes *notes;
} zoning;

static void choose_marked_nodes(const zoning *z) {
    for (int node = 0; node < z->network->node_count; node++) {
        if (z->marks[node].zone < 0) {
            continue;
        }
        zone *own = &z->zones[z->marks[node].zone];
        bool first_centroid = z->marks[node].centroid && own->centroid_count++ == 0;
        if (own->size++ == 0 || first_centroid) {
            own->node = node;
        } else if (own->centroid_count == 0) {
            own->node = -1;
        }
        wt_point at = z->network->nodes[node].at;
        if (wt_point_known(at)) {
            own->sum = (wt_point){own->sum.x + at.x, own->sum.y + at.y};
            own->placed++;
        }
    }
}

/* Where zones are areas, `zone_id` only says where a node lies, and a model's centroid is the node
 * that has the zone's number, even one that lies just over the border. */
static void choose_namesakes(const zoning *z) {
    int areas = 0, with_namesake = 0;
    for (int i = 0; i < z->ids->count; i++) {
        int node = wt_names_find(&z->network->node_ids, wt_names_at(z->ids, i));
        areas += z->zones[i].node < 0;
        with_namesake += z->zones[i].node < 0 && node >= 0 && z->marks[node].zone == i;
    }
    if (2 * with_namesake <= areas) {
        return;
    }
    for (int i = 0; i < z->ids->count; i++) {
        int node = wt_names_find(&z->network->node_ids, wt_names_at(z->ids, i));
        if (node >= 0 && z->zones[i].centroid_count == 0 && node != z->zones[i].node) {
            z->zones[i].node = node;
            wt_note(z->notes, WT_NOTE_ASSUMED, "zones loaded at the node of the same id", z->place,
                    "zone %s covers %d nodes and has no centroid; its trips use node %s",
                    wt_names_at(z->ids, i), z->zones[i].size, wt_names_at(z->ids, i));
        }
    }
}

static bool choose_central_nodes(const zoning *z, wt_error *error) {
    wt_parts parts;
    bool ok = wt_parts_find(&parts, z->network, WT_BOTH_WAYS, error);
    for (int node = 0; ok && node < z->network->node_count; node++) {
        zone *own = z->marks[node].zone >= 0 ? &z->zones[z->marks[node].zone] : NULL;
        if (!own || (own->node >= 0 && !own->by_position)) {
            continue;
        }
        wt_point middle = {own->sum.x / own->placed, own->sum.y / own->placed};
        double distance =
            fmin(wt_distance(z->network, middle, z->network->nodes[node].at), INFINITY);
        int connected = parts.part_of_node[node] == parts.largest;
        int rival_connected = own->node < 0 ? -1 : parts.part_of_node[own->node] == parts.largest;
        if (connected > rival_connected ||
            (connected == rival_connected && distance < own->distance)) {
            own->node = node;
            own->distance = distance;
            own->by_position = true;
        }
    }
    wt_parts_clear(&parts);
    return ok;
}

static bool add_zones(const zoning *z, wt_error *error) {
    for (int i = 0; i < z->ids->count; i++) {
        const zone *added = &z->zones[i];
        const char *id = wt_names_at(z->ids, i);
        if (!wt_network_add_zone(z->network, id, added->node, error)) {
            return false;
        }
        if (added->by_position || added->centroid_count > 1) {
            wt_note(z->notes, WT_NOTE_ASSUMED, "zones loaded at one of their nodes", z->place,
                    "zone %s covers %d nodes, and its trips use node %s; to choose, give just one "
                    "the node_type centroid",
                    id, added->size, wt_names_at(&z->network->node_ids, added->node));
        }
    }
    return true;
}

/* How many trips have no route, of those between every zone and each of the first few. */
static bool count_lost_trips(const wt_network *network, size_t *count, wt_error *error) {
    enum {
        HUBS = 16
    };
    wt_matrix trips = {0}, lost = {0};
    bool ok = true;
    for (int hub = 0; hub < HUBS && hub < network->zone_ids.count; hub++) {
        for (int i = hub + 1; ok && i < network->zone_ids.count; i++) {
            int a = network->node_of_zone[hub], b = network->node_of_zone[i];
            ok = a == b || (wt_matrix_add(&trips, (wt_trip){a, b, 1}, error) &&
                            wt_matrix_add(&trips, (wt_trip){b, a, 1}, error));
        }
    }
    ok = ok && wt_matrix_tidy(&trips, NULL, error) &&
         wt_split_unreachable(network, NULL, &trips, &lost, error);
    *count = lost.count;
    wt_matrix_clear(&trips);
    wt_matrix_clear(&lost);
    return ok;
}

/* Returns how many zones have a node of their own. */
static int set_through(const zoning *z, bool through) {
    int count = 0;
    for (int i = 0; i < z->ids->count; i++) {
        if (!z->zones[i].by_position) {
            z->network->nodes[z->zones[i].node].through = through;
            count++;
        }
    }
    return count;
}

static bool joins_two_centroids(const wt_network *network) {
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (link->from != link->to && !network->nodes[link->from].through &&
            !network->nodes[link->to].through) {
            return true;
        }
    }
    return false;
}

static bool find_centroids(const zoning *z, wt_error *error) {
    size_t lost_before, lost_after;
    if (!count_lost_trips(z->network, &lost_before, error)) {
        return false;
    }
    int count = set_through(z, false);
    bool junctions = joins_two_centroids(z->network);
    if (!junctions && !count_lost_trips(z->network, &lost_after, error)) {
        return false;
    }
    if (junctions || lost_after > lost_before) {
        set_through(z, true);
        wt_note(z->notes, WT_NOTE_ASSUMED, "zones taken as junctions", z->place,
                "routes may pass through the zones' nodes, since %s; a column \"through\" of yes "
                "and no overrides that",
                junctions ? "links join them directly" : "some zones would be cut off otherwise");
    } else if (count > 0) {
        wt_note(z->notes, WT_NOTE_ASSUMED, "zones taken as centroids", z->place,
                "the nodes of %d zones look like centroids, so no route passes through them; a "
                "column \"through\" of yes and no overrides that",
                count);
    }
    return true;
}

bool wt_place_zones(wt_network *network, const wt_names *zone_ids, const wt_zone_mark *marks,
                    bool infer_centroids, const char *file, wt_notes *notes, wt_error *error) {
    zoning z = {network, zone_ids, marks, NULL, {file, 0}, notes};
    if (zone_ids->count == 0) {
        return true;
    }
    if (!WT_NEW(z.zones, zone_ids->count, error)) {
        return false;
    }
    choose_marked_nodes(&z);
    choose_namesakes(&z);
    bool ok = choose_central_nodes(&z, error) && add_zones(&z, error) &&
              (!infer_centroids || find_centroids(&z, error));
    free(z.zones);
    return ok;
}

const char **wt_zone_of_each_node(const wt_network *network, wt_notes *notes, wt_error *error) {
    const char **zone_of_node;
    if (!WT_NEW(zone_of_node, network->node_count, error)) {
        return NULL;
    }
    for (int node = 0; node < network->node_count; node++) {
        zone_of_node[node] = "";
    }
    for (int i = 0; i < network->zone_ids.count; i++) {
        int node = network->node_of_zone[i];
        const char *id = wt_names_at(&network->zone_ids, i);
        if (zone_of_node[node][0]) {
            wt_note(notes, WT_NOTE_WARNING, "zones that share a node", (wt_place){0},
                    "zone %s is left out, as node %s already has the zone id %s", id,
                    wt_names_at(&network->node_ids, node), zone_of_node[node]);
        } else {
            zone_of_node[node] = id;
        }
    }
    return zone_of_node;
}
