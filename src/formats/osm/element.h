/* One node, way or relation of an OpenStreetMap file, on its way from a parser to the extract. */
#ifndef WT_FORMATS_OSM_ELEMENT_H
#define WT_FORMATS_OSM_ELEMENT_H

#include "base/error.h"

#include <stdint.h>

typedef enum wt_osm_kind {
    WT_OSM_NODE,
    WT_OSM_WAY,
    WT_OSM_RELATION,
    WT_OSM_KINDS
} wt_osm_kind;

typedef enum wt_osm_role {
    WT_ROLE_FROM,
    WT_ROLE_VIA,
    WT_ROLE_TO,
    WT_ROLE_OUTER, /* also an empty role */
    WT_ROLE_INNER,
    WT_ROLE_OTHER
} wt_osm_role;

/* OpenStreetMap itself allows 32,000 members and 255 characters in a tag. */
enum {
    WT_OSM_MAX_MEMBERS = 100000,
    WT_OSM_MAX_TAG_BYTES = 1 << 20 /* of all the tags of one element */
};

typedef struct wt_osm_member {
    int64_t id;
    wt_osm_kind kind;
    wt_osm_role role;
} wt_osm_member;

typedef struct wt_osm_head {
    int64_t id;
    double lon, lat; /* of a node */
    uint32_t kind, line, member_count, text_size;
} wt_osm_head;

/* A zeroed struct is empty. Setting `head` starts the next element in the same memory. */
typedef struct wt_osm_element {
    wt_osm_head head;
    wt_osm_member *members; /* a way's nodes too */
    char *text;             /* keys and values by turns, each ending in NUL */
    size_t member_capacity, text_capacity;
} wt_osm_element;

/* "node", "way", "relation", then NULL. */
extern const char *const wt_osm_kind_names[];

/* These two refuse past the limits above. The caller adds the place. */
bool wt_osm_add_tag(wt_osm_element *element, const char *key, const char *value, wt_error *error);
bool wt_osm_add_member(wt_osm_element *element, wt_osm_kind kind, int64_t id, const char *role,
                       wt_error *error);

void wt_osm_element_clear(wt_osm_element *element);

#endif
