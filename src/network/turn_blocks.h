/* Which ban stands in a trip's way. */
#ifndef WT_NETWORK_TURN_BLOCKS_H
#define WT_NETWORK_TURN_BLOCKS_H

#include "network/matrix.h"
#include "network/network.h"

/* Takes the route of fewest links that `trip` would have without turn rules, and sets `turn` to the
 * two links at which a ban first stops the class on it; to -1 where there is no such route or ban.
 * `banned` is the class's flags by link, or NULL. Linear time. */
bool wt_find_blocking_turn(const wt_network *network, int class_index, const bool *banned,
                           wt_trip trip, int turn[2], wt_error *error);

#endif
