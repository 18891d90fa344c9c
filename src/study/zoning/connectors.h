/* Centroids and their connectors, added to a network.
 *
 * Routes do not pass through a centroid, and a connector takes at least as long as the drive from
 * the zone's middle to its junction, so connectors make no short cuts. A connector's time also
 * rises with its flow, since the first to use a junction are those who live nearest to it. That
 * spreads a zone's trips over all its connectors, and more of them onto wide streets. */
#ifndef WT_STUDY_ZONING_CONNECTORS_H
#define WT_STUDY_ZONING_CONNECTORS_H

#include "study/zoning/clusters.h"

/* Adds a zone called `name`, which must be free, at a new node. Returns the node, or -1. */
int wt_add_centroid(wt_network *network, const char *name, wt_point at, wt_error *error);

/* Adds `link`, of which the caller sets the time and the length, as a connector between `centroid`
 * and `node`. WT_LEAVING leads away from the centroid. Returns its number, or -1. */
int wt_add_connector(wt_network *network, int centroid, int node, wt_direction direction,
                     wt_link link, wt_error *error);

/* A straight connector of this many metres, driven at 20 km/h. */
wt_link wt_straight_connector(const wt_network *network, double metres);

/* Connects `centroid` both ways to junctions that are spread among the `members`, which it sorts
 * and overwrites. If too few of those can serve, the nearest other junction does. */
bool wt_connect_zone(wt_network *network, wt_ground *ground, int centroid, wt_member *members,
                     int count, wt_error *error);

#endif
