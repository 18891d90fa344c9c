/* An OpenStreetMap file in memory: 16 bytes a node, and only the tags that we look at. The file's
 * elements may come in any order, twice, or not at all, so nothing is looked up until all are in.
 */
#ifndef WT_FORMATS_OSM_EXTRACT_H
#define WT_FORMATS_OSM_EXTRACT_H

#include "formats/network/osm_values.h"
#include "formats/osm/element.h"
#include "network/network.h"

enum {
    WT_OSM_MAX_ELEMENTS = 200000000 /* of each kind; also the nodes of all ways together */
};

typedef struct wt_osm_node {
    int64_t id;
    int32_t lon, lat; /* in 1e-7 degrees, as OpenStreetMap keeps them */
} wt_osm_node;

/* A way, a relation, or a node that has tags. */
typedef struct wt_osm_item {
    int64_t id;
    uint32_t first, count; /* in `way_nodes` or `members` */
    uint32_t first_tag, line;
    uint16_t tag_count;
    uint16_t road_tag_count; /* those that osm_tags.h reads come first, in a fixed order */
} wt_osm_item;

typedef struct wt_osm_items {
    wt_osm_item *at;
    size_t count, capacity;
} wt_osm_items;

/* A zeroed struct is empty. Set `path`, for messages. */
typedef struct wt_osm_extract {
    const char *path;
    wt_osm_node *nodes;
    size_t node_count, node_capacity;
    wt_osm_items items[WT_OSM_KINDS];
    int64_t *way_nodes; /* ids; once finished, places in `nodes`, or -1 for one that is missing */
    size_t way_node_count, way_node_capacity;
    wt_osm_member *members;
    size_t member_count, member_capacity;
    size_t repeated; /* ways and relations */

    wt_names keys, values;
    char *use_of_key;
    int (*numbered_tags)[2]; /* until finished */
    wt_tag *tags;
    size_t use_capacity, tag_count, tag_capacity;
} wt_osm_extract;

/* The two parsers. They add every element of the file at `extract->path`. */
bool wt_osm_parse_xml(wt_osm_extract *extract, wt_error *error);
bool wt_osm_parse_pbf(wt_osm_extract *extract, wt_error *error);

/* Refuses a position that is not on the globe, and too many elements. The caller adds the place. */
bool wt_osm_extract_add(wt_osm_extract *extract, const wt_osm_element *element, wt_error *error);

/* Sorts all by id, keeps the last of those that repeat, and finds the ways' nodes. The functions
 * below need this. */
bool wt_osm_extract_finish(wt_osm_extract *extract, wt_error *error);

/* The place in `nodes`, or -1. */
int wt_osm_find_node(const wt_osm_extract *extract, int64_t id);

/* The item, or NULL. */
const wt_osm_item *wt_osm_find(const wt_osm_extract *extract, wt_osm_kind kind, int64_t id);

static inline wt_tags wt_osm_tags_of(const wt_osm_extract *extract, const wt_osm_item *item) {
    return (wt_tags){extract->tags + item->first_tag, item->tag_count};
}

/* The place in `nodes` of a way's node number `index`, or -1. */
static inline int wt_osm_node_of(const wt_osm_extract *extract, const wt_osm_item *way,
                                 uint32_t index) {
    return (int)extract->way_nodes[way->first + index];
}

static inline wt_point wt_osm_point(const wt_osm_extract *extract, int node) {
    return (wt_point){extract->nodes[node].lon / 1e7, extract->nodes[node].lat / 1e7};
}

/* Whether a tag that is not read narrows or qualifies one that is, as `maxspeed:conditional` and
 * `maxweight` do. Such tags are kept, so that they can be named. */
bool wt_osm_qualifies(const char *key);

void wt_osm_extract_clear(wt_osm_extract *extract);

#endif
