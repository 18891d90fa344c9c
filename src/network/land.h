/* What a map says of the land around the roads: enough to make zones, to guess their trips and to
 * name them. Only an OpenStreetMap extract has it. Positions are in the network's coordinates.
 *
 * The residents and jobs are rough estimates, good for sharing trips among zones rather than as
 * totals. formats/osm/land_uses.c has the table, and docs/openstreetmap.md prints it. */
#ifndef WT_NETWORK_LAND_H
#define WT_NETWORK_LAND_H

#include "network/area.h"

/* The buildings and premises of one cell of about 100 m, at their centre. */
typedef struct wt_site {
    wt_point at;
    double residents, jobs;
} wt_site;

/* A node of the network where a road of the tertiary class or above leaves the map. Each side of a
 * dual carriageway has its own, with one capacity of 0; such a node lies outside the network's
 * connected core, and near the edge it may not reach the core at all. */
typedef struct wt_gate {
    int node;
    int name, type;                   /* of the road, in `names`; the name may be empty */
    double capacity_in, capacity_out; /* for cars, in veh/h, into the map and out of it */
    bool cut; /* the road is known to go on; otherwise it ends here for no reason that is mapped */
} wt_gate;

/* A named part of the map: a boundary, or just a point such as a suburb's label. */
typedef struct wt_district {
    int name;     /* in `names` */
    wt_point at;  /* the point, or the middle of the boundary */
    wt_area area; /* empty for a point */
    int within;   /* for a point, the smallest district with a boundary around it; else -1 */
} wt_district;

/* A zeroed struct is empty. */
typedef struct wt_land {
    wt_site *sites; /* from south to north */
    wt_gate *gates;
    wt_district *districts;
    size_t site_count, site_capacity, gate_count, gate_capacity, district_count, district_capacity;
    wt_names names;
} wt_land;

/* The smallest district whose boundary holds `point`, or -1. */
int wt_land_boundary_at(const wt_land *land, wt_point point);

/* The district by which people would call `point`, or -1: the smallest boundary around it or, if
 * that holds several named points or there is none, the nearest such point. It visits every
 * district, so it is meant for zones rather than for every link of a region. */
int wt_land_district_at(const wt_land *land, const wt_network *network, wt_point point);

/* Gives each node of `network` its district. */
bool wt_land_place_nodes(const wt_land *land, wt_network *network, wt_error *error);

/* Frees the contents and leaves it empty. */
void wt_land_clear(wt_land *land);

#endif
