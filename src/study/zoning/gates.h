/* Where main roads leave the map, as places at which trips come and go. */
#ifndef WT_STUDY_ZONING_GATES_H
#define WT_STUDY_ZONING_GATES_H

#include "network/land.h"
#include "study/zoning/ground.h"

/* The two sides of a dual carriageway are one gateway. Its arrays go by wt_direction, as seen from
 * the gateway: WT_LEAVING is into the map. */
typedef struct wt_gateway {
    int node[2];        /* or -1 */
    double capacity[2]; /* the part that counts for its trips, in veh/h */
    int name;           /* of its road, in the network's `labels` */
    bool motorway;      /* or a trunk road */
} wt_gateway;

/* A zeroed struct is empty; free `at`. */
typedef struct wt_gateways {
    wt_gateway *at;
    size_t count, capacity;
    int unconnected; /* ends of main roads that were left out, having no route to or from the core
                      */
} wt_gateways;

/* From the gates of an extract's `land`. If that is NULL, from the main roads that end with nothing
 * ahead of them. */
bool wt_find_gateways(wt_gateways *gateways, const wt_ground *ground, const wt_land *land,
                      wt_error *error);

#endif
