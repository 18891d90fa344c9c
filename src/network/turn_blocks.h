/* Which ban stands in a trip's way. */
#ifndef WT_NETWORK_TURN_BLOCKS_H
#define WT_NETWORK_TURN_BLOCKS_H

#include "network/matrix.h"
#include "network/network.h"

/* Takes the route of fewest links that `trip` would have without turn rules. Sets `turn` to the
 * last link of it that the class can reach by any lawful way, and the next; to -1 if there are
 * none. `banned` is the class's flags by link, or NULL. Linear time. */
bool wt_find_blocking_turn(const wt_network *network, int class_index, const bool *banned,
                           wt_trip trip, int turn[2], wt_error *error);

#endif
