/* The node table of a GMNS folder or of GIS layers, and the zones that it or zone.csv gives. */
#ifndef WT_FORMATS_GMNS_NODES_H
#define WT_FORMATS_GMNS_NODES_H

#include "formats/network/zones.h"
#include "formats/text/table.h"

/* A zone that zone.csv places and no node is marked with. */
typedef struct wt_loose_zone {
    int node; /* or -1, for the one nearest to `at` */
    wt_point at;
    long line;
} wt_loose_zone;

/* A zeroed struct has no nodes. */
typedef struct wt_gmns_nodes {
    const char *path, *zone_path; /* last as long as the reading */
    wt_names zone_ids;
    wt_zone_mark *marks; /* by node */
    size_t mark_count, mark_capacity;
    bool says_through; /* the file marks centroids or through nodes, so we need not guess */
    wt_names loose_ids;
    wt_loose_zone *loose;
    size_t loose_capacity;
} wt_gmns_nodes;

/* Adds the nodes of `table` to `network`. In a GIS `layer`, the shape gives the position. */
bool wt_gmns_read_nodes(wt_gmns_nodes *nodes, wt_table *table, bool layer, wt_network *network,
                        wt_notes *notes, wt_error *error);

/* Gives the nodes that have been added since then a mark that says nothing. */
bool wt_gmns_mark_all(wt_gmns_nodes *nodes, const wt_network *network, wt_error *error);

/* Makes `node` the centroid of a zone that has its id. */
bool wt_gmns_make_centroid(wt_gmns_nodes *nodes, wt_network *network, int node, wt_error *error);

/* Reads the zone.csv of `folder`, if it has one, for the zones that no node is marked with. */
bool wt_gmns_read_zones(wt_gmns_nodes *nodes, wt_reading *reading, const char *folder,
                        const wt_network *network, wt_error *error);

/* Adds all zones to the network, whose links are there already. */
bool wt_gmns_add_zones(const wt_gmns_nodes *nodes, wt_network *network, wt_notes *notes,
                       wt_error *error);

void wt_gmns_nodes_clear(wt_gmns_nodes *nodes);

#endif
