/* Which trips have a route. */
#ifndef WT_NETWORK_REACH_H
#define WT_NETWORK_REACH_H

#include "network/matrix.h"
#include "network/network.h"

/* Moves the trips of the tidy `matrix` that have no route to the end of `lost`. Routes avoid
 * closed links, links marked in `banned` (one flag a link, or NULL) and nodes that are not
 * through nodes. Linear time where most of the network is connected. */
bool wt_split_unreachable(const wt_network *network, const bool *banned, wt_matrix *matrix,
                          wt_matrix *lost, wt_error *error);

#endif
