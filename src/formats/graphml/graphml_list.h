/* The nodes or the edges of a GraphML file, as text.
 *
 * Both are packed over the part of the file's own text that has been parsed, which works since an
 * item is never longer than its XML. So a file past a limit is refused at no cost in memory. */
#ifndef WT_FORMATS_GRAPHML_LIST_H
#define WT_FORMATS_GRAPHML_LIST_H

#include "base/names.h"
#include "formats/network/osm_values.h"

enum {
    WT_GRAPHML_MOST_NAMES = 120 /* more than we have names for */
};

typedef struct wt_graphml_store {
    char *start, *end;
} wt_graphml_store;

/* The nodes, or the edges, in file order. */
typedef struct wt_graphml_list {
    size_t count;
    wt_names names; /* of the attributes that a key declares and that we know */
    char *fallbacks[WT_GRAPHML_MOST_NAMES]; /* by name: the key's <default>, or NULL */
    char kind; /* tells its items from the other list's; an even number */
    wt_graphml_store *store;
} wt_graphml_list;

/* A node or an edge. A zeroed struct stands before the first. */
typedef struct wt_graphml_item {
    size_t number; /* from 1 */
    long line;
    const char *id, *source, *target; /* empty where there is none */
    bool directed;
    wt_tag attributes[2 * WT_GRAPHML_MOST_NAMES]; /* its own, then the defaults */
    size_t attribute_count, end;
} wt_graphml_item;

/* An item is added in three steps. `ends` are its id, source and target; `name` is in `names`. */
void wt_graphml_start(wt_graphml_list *list, long line, bool directed, const char *const ends[3]);
void wt_graphml_add(wt_graphml_list *list, int name, const char *text);
void wt_graphml_end(wt_graphml_list *list);

/* Moves `item` on to the next one of `list`. False at the end. */
bool wt_graphml_next(const wt_graphml_list *list, wt_graphml_item *item);

void wt_graphml_list_clear(wt_graphml_list *list);

#endif
