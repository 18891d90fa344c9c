/* A directed road network. Nodes and links are numbered from 0 in input order. */
#ifndef WT_NETWORK_NETWORK_H
#define WT_NETWORK_NETWORK_H

#include "base/names.h"
#include "network/latency.h"
#include "network/turns.h"

#include <stdint.h>

/* A set of kinds of traffic, one bit each; see network/access.h. */
typedef uint32_t wt_uses;

typedef struct wt_point {
    double x, y;
} wt_point;

typedef struct wt_node {
    wt_point at;  /* NaN where unknown */
    bool through; /* routes may pass through, not only start or end here */
    int district; /* a number in the network's `labels`; 0 where unknown */
} wt_node;

typedef struct wt_link {
    int from, to;
    int name, type; /* numbers in the network's `labels`; 0 is the empty label */
    int osm_ways;   /* a number in the network's `osm_ways`, plus 1; or 0 */
    bool closed;
    wt_uses banned, no_through; /* who may not use it, and who only to reach a place along it */
    double lanes; /* in its direction, or 0 where unknown; `latency` has the capacity */
    long line;    /* in the file that it came from, or 0 */
    double length, toll;
    double signal_time; /* the part of its free-flow time that is spent waiting at signals */
    double preload;     /* fixed background flow, in passenger-car equivalents */
    size_t first_bend, bend_count; /* its shape between the end nodes, in `bends` */
    wt_latency latency;
} wt_link;

typedef struct wt_network {
    int node_count, link_count;
    wt_node *nodes;
    wt_link *links;
    wt_names node_ids, link_ids; /* numbered like the nodes and the links */
    wt_names labels;             /* link names, link types and districts */
    wt_names zone_ids;           /* where empty, demand names nodes */
    wt_names own_uses;           /* uses that the file names and we do not know */
    wt_names osm_ways; /* lists of the ids of OpenStreetMap ways, with spaces between them */
    int *node_of_zone;
    wt_point *bends;
    size_t bend_count;
    wt_turns turns;

    bool geographic;      /* x and y are longitude and latitude */
    char crs[64];         /* "EPSG:3735", or empty */
    double unit_hours;    /* the unit of link times, in hours; a minute unless the file says */
    char length_unit[16]; /* "km", "mi", "m", "ft", or empty where the file does not say */
    double toll_factor, distance_factor; /* the file's own; 0 by default */
    char credit[64]; /* that the data's licence asks maps and reports to show, or empty */

    size_t node_capacity, link_capacity, zone_capacity, bend_capacity;
} wt_network;

wt_network *wt_network_create(wt_error *error);
wt_network *wt_network_copy(const wt_network *network, wt_error *error);
void wt_network_free(wt_network *network);

/* The number of the node called `id`. A new one is a through node without coordinates.
 * -1 if memory or the limit on nodes ran out. */
int wt_network_add_node(wt_network *network, const char *id, wt_error *error);

/* Appends a copy of `link` and returns its number, or -1. Refuses an id that is taken. */
int wt_network_add_link(wt_network *network, const char *id, const wt_link *link, wt_error *error);

/* Appends a shape point to the link added last. */
bool wt_network_add_bend(wt_network *network, wt_point bend, wt_error *error);

/* Lets demand call `node` by the zone id `id`. Refuses an id that is taken. */
bool wt_network_add_zone(wt_network *network, const char *id, int node, wt_error *error);

/* Whether both ends of at least nine links in ten have coordinates: enough for a map. */
bool wt_network_has_coordinates(const wt_network *network);

/* Whether a link's flow over its capacity means anything. Some published networks fold the
 * capacity into the delay function and give 1 in its place. */
static inline bool wt_link_has_capacity(const wt_link *link) {
    return link->latency.capacity > 1;
}

/* The ids of the ways that `link` runs along, or empty text. */
static inline const char *wt_link_osm_ways(const wt_network *network, const wt_link *link) {
    return link->osm_ways > 0 ? wt_names_at(&network->osm_ways, link->osm_ways - 1) : "";
}

/* `length_unit`, or "length units" where that is empty. */
static inline const char *wt_network_length_unit(const wt_network *network) {
    return *network->length_unit ? network->length_unit : "length units";
}

/* "min", "h" or "s" for those values of `unit_hours`, else "time units". */
const char *wt_network_time_unit(const wt_network *network);

#endif
