/* The steps from an extract to a network, and what they hand to each other. */
#ifndef WT_FORMATS_OSM_ROADS_H
#define WT_FORMATS_OSM_ROADS_H

#include "formats/network/osm_tags.h"
#include "formats/osm/extract.h"
#include "network/land.h"

/* What is known of a node of the extract. */
enum {
    WT_MARK_OUTSIDE = 1 << 0, /* of the area to clip to */
    WT_MARK_KEEP = 1 << 1,    /* links end here, even if only two meet */
    WT_MARK_GOES_ON = 1 << 2, /* a way that was left out starts here, or the map says "dead end" */
    WT_MARK_SIGNAL_FORWARD = 1 << 3,
    WT_MARK_SIGNAL_BACKWARD = 1 << 4,
    WT_MARK_BARRIER = 1 << 5,
    WT_MARK_SIGNAL = WT_MARK_SIGNAL_FORWARD | WT_MARK_SIGNAL_BACKWARD
};

/* The ways on which a link starts and ends. */
typedef struct wt_osm_link_ends {
    const wt_osm_item *first, *last;
    bool starts_forward;
} wt_osm_link_ends;

typedef struct wt_osm_roads {
    const wt_osm_extract *extract;
    const wt_area *clip; /* or NULL */
    wt_network *network;
    wt_reading *reading;
    wt_error *error;

    const wt_road_type **type_of_way; /* NULL for one that is no road of the network */
    unsigned char *marks;             /* by node of the extract, as are the next two */
    unsigned char *degree;            /* the stretches of road that meet there, up to 255 */
    int *number;                      /* in the network, plus 1; or 0 */
    wt_osm_link_ends *ends_of_link;
} wt_osm_roads;

/* In this order. The first needs the first five fields, and sets the next four. */
bool wt_osm_choose_roads(wt_osm_roads *roads);
void wt_osm_keep_via_nodes(wt_osm_roads *roads);
bool wt_osm_add_links(wt_osm_roads *roads);
bool wt_osm_add_restrictions(wt_osm_roads *roads);
bool wt_osm_find_gates(const wt_osm_roads *roads, wt_land *land);

void wt_osm_roads_clear(wt_osm_roads *roads);

static inline const wt_road_type *wt_osm_type_of(const wt_osm_roads *roads,
                                                 const wt_osm_item *way) {
    return roads->type_of_way[way - roads->extract->items[WT_OSM_WAY].at];
}

/* A way's node number `index`; -1 if it is missing or outside the area. */
static inline int wt_osm_usable_node(const wt_osm_roads *roads, const wt_osm_item *way,
                                     uint32_t index) {
    int node = wt_osm_node_of(roads->extract, way, index);
    return node >= 0 && !(roads->marks[node] & WT_MARK_OUTSIDE) ? node : -1;
}

#endif
