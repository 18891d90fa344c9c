/* A GMNS folder: its nodes and zones here, its links and units in the files beside this one. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/gmns/gmns_links.h"
#include "formats/network/coordinates.h"
#include "formats/network/zones.h"
#include "formats/text/table.h"

#include <math.h>
#include <string.h>

typedef struct node_reader {
    wt_network *network;
    wt_notes *notes;
    wt_table *table;
    const char *path;
    int id, x, y, zone, type, through; /* columns */
    wt_names zone_ids;
    wt_zone_mark *marks; /* by node */
    size_t mark_capacity;
    bool says_through; /* the file marks centroids or through nodes, so we need not guess */
} node_reader;

static bool is_through(node_reader *r, bool centroid) {
    r->says_through |= centroid || !wt_table_blank(r->table, r->through);
    return wt_table_flag_or(r->table, r->through, !centroid);
}

static bool add_node(node_reader *r, wt_error *error) {
    const char *id = wt_table_id(r->table, r->id);
    if (!id[0] || wt_names_find(&r->network->node_ids, id) >= 0) {
        wt_note(r->notes, WT_NOTE_ERROR, "nodes without an id of their own",
                wt_table_place(r->table), "node_id \"%.60s\" is %s; give each node its own", id,
                id[0] ? "used twice" : "blank");
        return true;
    }
    int node = wt_network_add_node(r->network, id, error);
    if (node < 0 || !WT_RESERVE(r->marks, r->mark_capacity, (size_t)node + 1, error)) {
        return false;
    }
    wt_point at = {wt_table_number_or(r->table, r->x, NAN),
                   wt_table_number_or(r->table, r->y, NAN)};
    bool centroid = wt_text_equal(wt_table_text(r->table, r->type), "centroid");
    r->network->nodes[node] =
        (wt_node){isnan(at.x) || isnan(at.y) ? (wt_point){NAN, NAN} : at, is_through(r, centroid)};
    r->marks[node] = (wt_zone_mark){-1, centroid};
    const char *zone = wt_table_id(r->table, r->zone);
    if (wt_table_blank(r->table, r->zone) || strcmp(zone, "0") == 0 || strcmp(zone, "-1") == 0) {
        return true;
    }
    r->marks[node].zone = wt_names_add(&r->zone_ids, zone, error);
    return r->marks[node].zone >= 0;
}

static bool read_nodes(node_reader *r, wt_reading *reading, const char *path, wt_error *error) {
    r->table = wt_table_open(reading, path, "node_id", error);
    r->id = r->table ? wt_table_require(r->table, "node_id", error) : -1;
    if (r->id < 0 || !wt_table_check_size(r->table, WT_MAX_NODES, "nodes", -1, error)) {
        return false;
    }
    r->path = wt_table_place(r->table).file;
    r->x = wt_table_column(r->table, "x_coord|x|longitude|lon");
    r->y = wt_table_column(r->table, "y_coord|y|latitude|lat");
    r->zone = wt_table_column(r->table, "zone_id");
    r->type = wt_table_column(r->table, "node_type");
    r->through = wt_table_column(r->table, "through");
    bool ok = true;
    while (ok && wt_table_next(r->table)) {
        ok = add_node(r, error);
    }
    return ok && wt_table_finish(r->table, error) &&
           (r->network->node_count > 0 || r->notes->error_count > 0 ||
            wt_refuse(error, "%s: there are no nodes below the header", path));
}

static bool find_table(const char *folder, const char *name, char **path, wt_error *error) {
    return wt_find_in_folder(folder, name, path, error) &&
           (*path ||
            wt_refuse(error, "%s: there is no %s; a GMNS folder needs node.csv and link.csv",
                      folder, name));
}

bool wt_read_gmns(wt_reading *reading, const char *folder, wt_network_file *file, wt_error *error) {
    wt_network *network = file->network;
    node_reader nodes = {.network = network, .notes = &reading->notes};
    wt_gmns_config config = {0};
    char *node_path = NULL, *link_path = NULL;
    bool ok = find_table(folder, "node.csv", &node_path, error) &&
              find_table(folder, "link.csv", &link_path, error) &&
              wt_gmns_read_config(reading, folder, &config, network, error) &&
              read_nodes(&nodes, reading, node_path, error);
    if (ok) {
        wt_set_coordinate_system(network, config.crs,
                                 config.crs[0] ? config.place : (wt_place){nodes.path, 0},
                                 &reading->notes);
    }
    ok = ok && wt_gmns_read_links(reading, link_path, &config, file, error) &&
         wt_place_zones(network, &nodes.zone_ids, nodes.marks, !nodes.says_through, nodes.path,
                        &reading->notes, error);
    wt_table_free(nodes.table);
    wt_names_clear(&nodes.zone_ids);
    free(nodes.marks);
    free(node_path);
    free(link_path);
    return ok;
}
