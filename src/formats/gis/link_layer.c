#include "formats/gis/link_layer.h"

#include "base/c_locale.h"
#include "base/text.h"
#include "formats/gis/gdal.h"
#include "formats/gmns/gmns_read.h"

#include <stdlib.h>
#include <string.h>

static const char degrees[] = "EPSG:4326";

static wt_table *open_layer(const wt_gis_file *file, wt_gis_layer *layer, const char *keys,
                            wt_link_tables *tables, wt_error *error) {
    wt_source source;
    if (layer->shapes != WT_NO_SHAPES) {
        wt_print(tables->config.crs, sizeof tables->config.crs, "%s",
                 layer->has_crs ? degrees : "");
    }
    return wt_gis_export(file, layer, WT_AS_SHAPE_TABLE, degrees, &source, error) &&
                   wt_source_decode(&source, &file->reading->notes, error)
               ? wt_table_from_source(file->reading, &source, keys, error)
               : NULL;
}

static bool read_node_layer(const wt_gis_file *file, wt_gis_layer *layer, wt_link_tables *tables,
                            wt_network *network, wt_error *error) {
    wt_table *table = layer ? open_layer(file, layer, "node_id|wkt", tables, error) : NULL;
    bool ok = table && wt_gmns_read_nodes(&tables->nodes, table, true, network,
                                          &file->reading->notes, error);
    tables->source = WT_FROM_LAYER;
    wt_table_free(table);
    return ok;
}

/* "am_nodes.shp" goes with "am_links.shp". */
static bool find_node_file(const char *link_path, char **found, wt_error *error) {
    const char *name = wt_path_name(link_path), *word = strcasestr(name, "link");
    word = word ? word : strcasestr(name, "edge");
    *found = NULL;
    if (!word) {
        return true;
    }
    char *sibling = wt_text_format(error, "%.*snode%s", (int)(word - name), name, word + 4);
    bool ok = sibling && wt_find_beside(link_path, sibling, found, error);
    free(sibling);
    return ok;
}

static bool read_nodes(const wt_gis_file *links, wt_link_tables *tables, wt_network *network,
                       wt_error *error) {
    wt_gis_layer *layer = wt_gis_find(links, "node|nodes");
    if (layer && !layer->read) {
        return read_node_layer(links, layer, tables, network, error);
    }
    char *path;
    if (!find_node_file(links->path, &path, error)) {
        return false;
    }
    wt_gis_file file = {0};
    bool ok = !path || (wt_gis_open(&file, links->reading, path, error) &&
                        read_node_layer(&file, wt_gis_choose(&file, "node|nodes", WT_POINTS, error),
                                        tables, network, error));
    wt_gis_close(&file);
    free(path);
    return ok;
}

bool wt_read_link_layer(wt_reading *reading, const char *path, wt_network_file *file,
                        wt_error *error) {
    wt_gis_file links;
    wt_link_tables tables = {.source = WT_FROM_LAYER_ALONE};
    wt_gis_layer *layer = wt_gis_open(&links, reading, path, error)
                              ? wt_gis_choose(&links, "link|links|edge|edges", WT_LINES, error)
                              : NULL;
    if (layer && (layer->shapes == WT_POINTS || layer->shapes == WT_POLYGONS)) {
        wt_refuse(error, "%s: this layer holds %s; name the one with the links", links.path,
                  layer->shapes == WT_POINTS ? "points" : "polygons");
        layer = NULL;
    }
    wt_table *table = layer ? open_layer(&links, layer, wt_link_header_keys, &tables, error) : NULL;
    wt_link_columns columns;
    bool ok = table &&
              wt_link_columns_find(&columns, table, reading->options.columns, true, error) &&
              (!wt_link_has_field(&columns, WT_FIELD_FROM) ||
               read_nodes(&links, &tables, file->network, error)) &&
              wt_read_link_table(reading, table, &tables, file, error);
    wt_table_free(table);
    wt_gmns_nodes_clear(&tables.nodes);
    wt_gis_close(&links);
    return ok;
}
