/* zone.csv, where Path4GMNS lists each zone's nodes and grid2demand gives each a point. */
#include "base/limits.h"
#include "base/memory.h"
#include "formats/gmns/gmns_nodes.h"
#include "formats/gmns/gmns_units.h"
#include "formats/network/osm_values.h"
#include "network/lengths.h"
#include "network/snap.h"

typedef struct reader {
    wt_gmns_nodes *nodes;
    const wt_network *network;
    wt_notes *notes;
    wt_table *table;
    int id, members, x, y; /* columns */
} reader;

/* Marks the zone's nodes that are in no other zone, and sets `first` to its first node. */
static bool mark_members(const reader *r, const char *id, int *first, wt_error *error) {
    wt_osm_values members = wt_osm_values_of(wt_table_text(r->table, r->members));
    while (wt_osm_next(&members)) {
        char *member = wt_trim_cell(members.item);
        wt_trim_id(member);
        int node = wt_names_find(&r->network->node_ids, member);
        if (node < 0) {
            wt_note(r->notes, WT_NOTE_ERROR, "zones with an unknown node", wt_table_place(r->table),
                    "node \"%.60s\" of zone %s is not in node.csv; correct it, or add the node",
                    member, id);
            continue;
        }
        *first = *first < 0 ? node : *first;
        wt_zone_mark *mark = &r->nodes->marks[node];
        if (mark->zone < 0 && (mark->zone = wt_names_add(&r->nodes->zone_ids, id, error)) < 0) {
            return false;
        }
    }
    return true;
}

static bool add_zone(const reader *r, wt_error *error) {
    wt_gmns_nodes *nodes = r->nodes;
    const char *id = wt_table_id(r->table, r->id);
    wt_loose_zone zone = {.node = -1, .line = wt_table_place(r->table).line};
    if (!id[0] || wt_names_find(&nodes->zone_ids, id) >= 0 ||
        wt_names_find(&nodes->loose_ids, id) >= 0) {
        return true;
    }
    if (!mark_members(r, id, &zone.node, error)) {
        return false;
    }
    if (wt_names_find(&nodes->zone_ids, id) >= 0) {
        return true;
    }
    zone.at = (wt_point){wt_table_number_or(r->table, r->x, NAN),
                         wt_table_number_or(r->table, r->y, NAN)};
    int number = wt_names_add(&nodes->loose_ids, id, error);
    if (number < 0 || !WT_RESERVE(nodes->loose, nodes->loose_capacity, number + 1, error)) {
        return false;
    }
    nodes->loose[number] = zone;
    return true;
}

bool wt_gmns_read_zones(wt_gmns_nodes *nodes, wt_reading *reading, const char *folder,
                        const wt_network *network, wt_error *error) {
    char *path;
    if (!wt_gmns_find_extra(folder, "zone.csv", &path, error)) {
        return false;
    }
    if (!path) {
        return true;
    }
    reader r = {nodes, network, &reading->notes,
                .table = wt_table_open(reading, path, "zone_id", error)};
    bool ok = r.table && wt_table_check_size(r.table, WT_MAX_ZONES, "zones", -1, error);
    if (ok) {
        nodes->zone_path = wt_table_place(r.table).file;
        r.id = wt_table_column(r.table, "zone_id");
        r.members = wt_table_column(r.table, "activity_nodes|node_id|centroid_node_id");
        r.x = wt_table_column(r.table, "x_coord|centroid_x");
        r.y = wt_table_column(r.table, "y_coord|centroid_y");
        wt_table_pass_over(r.table, "super_zone|centroid");
    }
    while (ok && wt_table_next(r.table)) {
        ok = add_zone(&r, error);
    }
    ok = ok && wt_table_finish(r.table, error);
    wt_table_free(r.table);
    free(path);
    return ok;
}

/* A centroid of the zone's own id need not be in the connected core, where snapping looks. */
static int node_near(const wt_network *network, const wt_snapper *snapper, const char *id,
                     wt_point at, wt_place place, wt_notes *notes) {
    wt_notes verdict = {0};
    int node = snapper && wt_point_known(at) ? wt_snap(snapper, at, place, &verdict) : -1;
    bool far = verdict.group_count > 0 && verdict.groups[0].level >= WT_NOTE_WARNING;
    wt_notes_clear(&verdict);
    int namesake = wt_names_find(&network->node_ids, id);
    if (node < 0 && namesake >= 0) {
        wt_note(notes, WT_NOTE_WARNING, "zones without a node", place,
                "zone %s has no node, nor a point on the network, so demand will take it for node "
                "%s; give a node that zone_id",
                id, id);
    }
    if (node < 0) {
        return -1;
    }
    double distance = wt_distance(network, at, network->nodes[node].at);
    if (namesake >= 0 && wt_distance(network, at, network->nodes[namesake].at) <= distance) {
        return namesake;
    }
    wt_note(notes, far ? WT_NOTE_WARNING : WT_NOTE_ASSUMED, "zones loaded at the nearest node",
            place, "no node has the zone_id %s, so its trips use node %s, %.0f%s from its point",
            id, wt_names_at(&network->node_ids, node), distance, network->geographic ? " m" : "");
    return node;
}

bool wt_gmns_add_zones(const wt_gmns_nodes *nodes, wt_network *network, wt_notes *notes,
                       wt_error *error) {
    bool ok = wt_place_zones(network, &nodes->zone_ids, nodes->marks, !nodes->says_through,
                             nodes->path, notes, error);
    wt_error cause = {0};
    wt_snapper *snapper =
        ok && nodes->loose_ids.count > 0 ? wt_snapper_create(network, &cause) : NULL;
    if (cause.message[0] && cause.status != WT_BAD_INPUT) {
        wt_error_set(error, cause.status, "%s", cause.message);
        ok = false;
    }
    for (int i = 0; ok && i < nodes->loose_ids.count; i++) {
        const wt_loose_zone *zone = &nodes->loose[i];
        const char *id = wt_names_at(&nodes->loose_ids, i);
        int node = zone->node >= 0 ? zone->node
                                   : node_near(network, snapper, id, zone->at,
                                               (wt_place){nodes->zone_path, zone->line}, notes);
        ok = node < 0 || wt_network_add_zone(network, id, node, error);
    }
    wt_snapper_free(snapper);
    return ok;
}
