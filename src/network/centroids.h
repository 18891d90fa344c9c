/* Whether a centroid is all that stands between a trip and a route. */
#ifndef WT_NETWORK_CENTROIDS_H
#define WT_NETWORK_CENTROIDS_H

#include "network/network.h"

/* If open links that are not `banned` (one flag a link, or NULL) lead from `origin` to
 * `destination`, but only by way of nodes that routes may not pass, sets `centroid` to one of
 * those; otherwise to -1. Linear time. */
bool wt_find_blocking_centroid(const wt_network *network, const bool *banned, int origin,
                               int destination, int *centroid, wt_error *error);

#endif
