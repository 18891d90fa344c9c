#include "formats/gmns/gmns_nodes.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/coordinates.h"

#include <math.h>
#include <string.h>

typedef struct reader {
    wt_gmns_nodes *nodes;
    wt_network *network;
    wt_notes *notes;
    wt_table *table;
    int id, x, y, shape, placed, zone, type, centroid, through; /* columns */
} reader;

bool wt_gmns_mark_all(wt_gmns_nodes *nodes, const wt_network *network, wt_error *error) {
    if (!WT_RESERVE(nodes->marks, nodes->mark_capacity, network->node_count, error)) {
        return false;
    }
    while (nodes->mark_count < (size_t)network->node_count) {
        nodes->marks[nodes->mark_count++] = (wt_zone_mark){-1, false};
    }
    return true;
}

bool wt_gmns_make_centroid(wt_gmns_nodes *nodes, wt_network *network, int node, wt_error *error) {
    int zone = wt_names_add(&nodes->zone_ids, wt_names_at(&network->node_ids, node), error);
    nodes->marks[node] = (wt_zone_mark){zone, true};
    nodes->says_through = true;
    network->nodes[node].through = false;
    return zone >= 0;
}

static wt_point position_in(const reader *r) {
    wt_point at = wt_wkt_point(wt_table_text(r->table, r->shape));
    if (isnan(at.x)) {
        at = (wt_point){wt_table_number_or(r->table, r->x, NAN),
                        wt_table_number_or(r->table, r->y, NAN)};
    }
    bool known = !isnan(at.x) && !isnan(at.y) && wt_table_flag_or(r->table, r->placed, true);
    return known ? at : (wt_point){NAN, NAN};
}

static bool add_node(const reader *r, wt_error *error) {
    const char *id = wt_table_id(r->table, r->id);
    if (!id[0] || wt_names_find(&r->network->node_ids, id) >= 0) {
        wt_note(r->notes, WT_NOTE_ERROR, "nodes without an id of their own",
                wt_table_place(r->table), "node_id \"%.60s\" is %s; give each node its own", id,
                id[0] ? "used twice" : "blank");
        return true;
    }
    int node = wt_network_add_node(r->network, id, error);
    if (node < 0 || !wt_gmns_mark_all(r->nodes, r->network, error)) {
        return false;
    }
    bool centroid = wt_text_equal(wt_table_text(r->table, r->type), "centroid") ||
                    wt_table_flag_or(r->table, r->centroid, false);
    r->nodes->says_through |= centroid || !wt_table_blank(r->table, r->through);
    r->network->nodes[node].at = position_in(r);
    r->network->nodes[node].through = wt_table_flag_or(r->table, r->through, !centroid);
    r->nodes->marks[node].centroid = centroid;
    const char *zone = wt_table_id(r->table, r->zone);
    if (wt_table_blank(r->table, r->zone) || strcmp(zone, "0") == 0 || strcmp(zone, "-1") == 0) {
        return !centroid || r->centroid < 0 || r->zone >= 0 ||
               wt_gmns_make_centroid(r->nodes, r->network, node, error);
    }
    r->nodes->marks[node].zone = wt_names_add(&r->nodes->zone_ids, zone, error);
    return r->nodes->marks[node].zone >= 0;
}

bool wt_gmns_read_nodes(wt_gmns_nodes *nodes, wt_table *table, bool layer, wt_network *network,
                        wt_notes *notes, wt_error *error) {
    reader r = {nodes, network, notes, table,
                .id =
                    wt_table_require(table, layer ? "node_id|n|node|id|osmid" : "node_id", error)};
    if (r.id < 0 || !wt_table_check_size(table, WT_MAX_NODES, "nodes", -1, error)) {
        return false;
    }
    nodes->path = wt_table_place(table).file;
    r.x = wt_table_column(table, "x_coord|x|longitude|lon");
    r.y = wt_table_column(table, "y_coord|y|latitude|lat");
    r.shape = layer ? wt_table_column(table, "wkt") : -1;
    r.placed = wt_table_column(table, "placed");
    r.zone = wt_table_column(table, "zone_id");
    r.type = wt_table_column(table, "node_type");
    r.centroid = wt_table_column(table, "is_centroid|is_centroi");
    r.through = wt_table_column(table, "through");
    wt_table_pass_over(table, "modes|link_types|activity_zone_id|cycle_length_in_second");
    bool ok = true;
    while (ok && wt_table_next(table)) {
        ok = add_node(&r, error);
    }
    return ok && wt_table_finish(table, error) &&
           (network->node_count > 0 || notes->error_count > 0 ||
            wt_refuse(error, "%s: there are no nodes below the header", nodes->path));
}

void wt_gmns_nodes_clear(wt_gmns_nodes *nodes) {
    wt_names_clear(&nodes->zone_ids);
    wt_names_clear(&nodes->loose_ids);
    free(nodes->marks);
    free(nodes->loose);
    *nodes = (wt_gmns_nodes){0};
}
