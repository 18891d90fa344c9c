/* The pass over a GraphML file that comes before igraph's.
 *
 * igraph 0.10 gives no line numbers, invents a node for a mistyped edge end, ignores an edge's own
 * direction, may swap the ends of an undirected edge, garbles "&" in ids, skips keys that are for
 * "all", and turns a missing number into NaN. So this pass checks the structure, keeps what igraph
 * would lose, and makes the copy that igraph reads. In the copy every edge is directed, nodes are
 * called by their vertex numbers, and the only attributes are those of graphml_fields.h, as text.
 */
#ifndef WT_FORMATS_GRAPHML_OUTLINE_H
#define WT_FORMATS_GRAPHML_OUTLINE_H

#include "formats/graphml/graphml_fields.h"
#include "formats/network/network_file.h"

typedef struct wt_graphml_node {
    int vertex;
    long line;
} wt_graphml_node;

typedef struct wt_graphml_edge {
    int id; /* in `edge_ids`, or -1 */
    bool directed;
    long line;
} wt_graphml_edge;

typedef struct wt_graphml_outline {
    wt_names vertex_ids; /* of nodes and edge ends, by first mention: igraph's numbering */
    wt_names edge_ids;
    wt_graphml_node *nodes; /* both in file order */
    wt_graphml_edge *edges;
    size_t node_count, node_capacity, edge_count, edge_capacity;
    bool has_field[WT_GRAPHML_FIELD_COUNT]; /* a key declares it */
    wt_network_file graph;                  /* only its settings: the graph's attributes */
    wt_names long_values; /* kept out of the copy: igraph takes quadratic time over a value */
    char *copy;
    size_t copy_size;
} wt_graphml_outline;

/* Fills the zeroed `outline`; clear it in any case. Refuses broken XML, hyperedges, nested or
 * several graphs, and any DOCTYPE, so no entity is expanded and nothing is fetched. */
bool wt_graphml_outline_read(wt_graphml_outline *outline, const wt_source *source, wt_notes *notes,
                             wt_error *error);

/* The value that a text in the copy stands for. */
const char *wt_graphml_value(const wt_graphml_outline *outline, const char *copied);

/* Frees the contents. */
void wt_graphml_outline_clear(wt_graphml_outline *outline);

#endif
