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
#include "formats/network/network_file.h"
#include "formats/network/osm_values.h"

enum {
    WT_GRAPHML_MOST_NAMES = 120 /* more than we have names for */
};

/* The nodes, or the edges, in file order. */
typedef struct wt_graphml_list {
    size_t count;
    wt_names names; /* of the attributes that a key declares and that we know */
    char *fallbacks[WT_GRAPHML_MOST_NAMES]; /* by name: the key's <default>, or NULL */
    char *packed;                           /* the items, end to end */
    size_t size, capacity;
} wt_graphml_list;

typedef struct wt_graphml {
    wt_graphml_list nodes, edges;
    wt_network_file graph; /* only its settings: the graph's attributes */
    bool from_osm;
} wt_graphml;

/* A node or an edge. A zeroed struct stands before the first. */
typedef struct wt_graphml_item {
    size_t number; /* from 1 */
    long line;
    const char *id, *source, *target; /* empty where there is none */
    bool directed;
    wt_tag attributes[2 * WT_GRAPHML_MOST_NAMES]; /* its own, then the defaults */
    size_t attribute_count, end;
} wt_graphml_item;

/* Fills the zeroed `graphml`; clear it in any case. Refuses broken XML, hyperedges, nested or
 * several graphs, too many nodes or links, and any DOCTYPE. */
bool wt_graphml_scan(wt_graphml *graphml, const wt_source *source, wt_reading *reading,
                     wt_error *error);

/* Moves `item` on to the next one of `list`. False at the end. */
bool wt_graphml_next(const wt_graphml_list *list, wt_graphml_item *item);

/* Frees the contents. */
void wt_graphml_clear(wt_graphml *graphml);

#endif
