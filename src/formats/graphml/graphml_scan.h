/* The one pass over a GraphML file. It checks the structure, and keeps the nodes and edges with
 * those of their attributes that mean something to us.
 *
 * They cannot become links as they come: an edge may stand before its nodes, its id counts only if
 * no later edge repeats it, and NetworkX writes the graph's units last. igraph's reader would not
 * serve either, as it gives no line numbers, invents a node for a mistyped edge end, ignores an
 * edge's own direction, and turns a missing number into NaN. */
#ifndef WT_FORMATS_GRAPHML_SCAN_H
#define WT_FORMATS_GRAPHML_SCAN_H

#include "formats/graphml/graphml_fields.h"
#include "formats/graphml/graphml_list.h"
#include "formats/network/network_file.h"

typedef struct wt_graphml {
    wt_graphml_store store;
    wt_graphml_list nodes, edges;
    wt_network_file graph; /* only its settings: the graph's attributes */
    bool from_osm;
} wt_graphml;

/* Fills the zeroed `graphml`; clear it in any case. Refuses broken XML, hyperedges, nested or
 * several graphs, too many nodes or links, and any DOCTYPE. The lists live in the text of
 * `source`, which is overwritten. */
bool wt_graphml_scan(wt_graphml *graphml, wt_source *source, wt_reading *reading, wt_error *error);

/* Frees the contents. */
void wt_graphml_clear(wt_graphml *graphml);

#endif
