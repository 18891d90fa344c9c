/* Finds the link at a point, as for a counter whose place is given by coordinates. Each call is one
 * pass over the links and their bends. Closed links and zones' connectors are passed over. */
#ifndef WT_NETWORK_LOCATE_H
#define WT_NETWORK_LOCATE_H

#include "network/network.h"

typedef struct wt_location {
    int link;        /* or -1 if none qualifies */
    wt_point at;     /* its point that is nearest */
    double distance; /* from there, as wt_distance measures it */
    double bearing;  /* of travel there, in degrees clockwise from north */
} wt_location;

/* The nearest link that is flagged in `allowed` (NULL for all) and, unless `bearing` is NaN, runs
 * within 60 degrees of it there. */
wt_location wt_locate(const wt_network *network, wt_point point, double bearing,
                      const bool *allowed);

/* Whether a point can be meant to lie on the link that was found for it: within 100 m or, since
 * models draw winding roads straight, a quarter of the link's span. Where coordinates are not
 * degrees, half its span. */
bool wt_location_is_near(const wt_network *network, wt_location location);

/* The link that carries the other direction of link `number`'s road, or -1 for a one-way road: the
 * one between the same nodes, or else the other carriageway, which is a one-way link of the same
 * name and type that runs the other way nearby. `near` is where on the link to look; NaN for
 * midway. */
int wt_opposite_link(const wt_network *network, int number, wt_point near);

#endif
