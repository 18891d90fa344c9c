#include "formats/gmns/gmns_read.h"

#include "formats/gmns/gmns_links.h"
#include "formats/gmns/gmns_settings.h"
#include "formats/gmns/gmns_shapes.h"
#include "formats/gmns/link_habits.h"
#include "formats/network/coordinates.h"

#include <stdlib.h>

static bool settle_habits(wt_reading *reading, wt_link_rows *rows, wt_link_tables *tables,
                          wt_network *network, wt_error *error) {
    wt_gmns_nodes *nodes = &tables->nodes;
    wt_gmns_config *config = &tables->config;
    nodes->path = nodes->path ? nodes->path : rows->path;
    wt_set_coordinate_system(network, config->crs,
                             config->place.file && config->crs[0] ? config->place
                                                                  : (wt_place){nodes->path, 0},
                             &reading->notes);
    config->layer = tables->source != WT_FROM_GMNS;
    config->measure_lengths = config->layer && network->geographic;
    wt_gmns_take_units(config, rows->length_unit, rows->speed_unit, wt_settle_lengths(rows));
    bool find_centroids = config->layer && nodes->zone_ids.count == 0 && !nodes->says_through;
    return wt_gmns_mark_all(nodes, network, error) &&
           wt_settle_capacity_basis(rows, reading, error) &&
           wt_settle_ways_back(rows, network->node_count, &reading->notes, error) &&
           wt_settle_connectors(rows, nodes, find_centroids, network, &reading->notes, error);
}

bool wt_read_link_table(wt_reading *reading, wt_table *table, wt_link_tables *tables,
                        wt_network_file *file, wt_error *error) {
    wt_network *network = file->network;
    wt_link_rows rows = {0};
    file->link_path = wt_table_place(table).file;
    bool ok = wt_link_rows_read(&rows, reading, table, tables->source, network, error) &&
              (!tables->folder || wt_gmns_read_shapes(reading, tables->folder, &rows, error)) &&
              settle_habits(reading, &rows, tables, network, error);
    wt_use_list *uses =
        ok ? wt_gmns_read_uses(reading, tables->folder, &rows, network, error) : NULL;
    ok = uses && wt_gmns_add_links(reading, &rows, uses, &tables->config, network, error);
    free(uses);
    wt_link_rows_clear(&rows);
    return ok && wt_gmns_add_zones(&tables->nodes, network, &reading->notes, error);
}

static bool find_table(const char *folder, const char *name, const char *workbook, char **path,
                       wt_error *error) {
    return wt_find_in_folder(folder, name, path, error) &&
           (*path || wt_find_in_folder(folder, workbook, path, error)) &&
           (*path ||
            wt_refuse(error, "%s: there is no %s; a GMNS folder needs node.csv and link.csv",
                      folder, name));
}

static bool read_nodes(wt_reading *reading, const char *path, wt_link_tables *tables,
                       wt_network *network, wt_error *error) {
    wt_table *table = wt_table_open(reading, path, "node_id", error);
    bool ok =
        table && wt_gmns_read_nodes(&tables->nodes, table, false, network, &reading->notes, error);
    wt_table_free(table);
    return ok;
}

bool wt_read_gmns(wt_reading *reading, const char *folder, wt_network_file *file, wt_error *error) {
    wt_link_tables tables = {.folder = folder, .source = WT_FROM_GMNS};
    char *node_path = NULL, *link_path = NULL;
    bool ok = find_table(folder, "node.csv", "node.xlsx", &node_path, error) &&
              find_table(folder, "link.csv", "link.xlsx", &link_path, error) &&
              wt_gmns_read_config(reading, folder, &tables.config, file->network, error) &&
              read_nodes(reading, node_path, &tables, file->network, error) &&
              wt_gmns_read_zones(&tables.nodes, reading, folder, file->network, error) &&
              wt_gmns_read_settings(reading, folder, &tables.config, &tables.nodes, file, error);
    wt_table *links = ok ? wt_table_open(reading, link_path, wt_link_header_keys, error) : NULL;
    ok = links && wt_read_link_table(reading, links, &tables, file, error);
    wt_table_free(links);
    wt_gmns_nodes_clear(&tables.nodes);
    free(node_path);
    free(link_path);
    return ok;
}
