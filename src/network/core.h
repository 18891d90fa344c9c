/* A quick proof of the usual case, that a network is all one piece. It spares most runs the loading
 * of igraph, which does the work in every other case. */
#ifndef WT_NETWORK_CORE_H
#define WT_NETWORK_CORE_H

#include "network/network.h"

/* A new array that flags the nodes with a route both to and from the first through node that has an
 * open link. Any two of them have a route between them. `banned` is one flag a link, or NULL. */
bool *wt_core_of(const wt_network *network, const bool *banned, wt_error *error);

#endif
