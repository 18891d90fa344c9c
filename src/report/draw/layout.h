/* Places for the nodes of a network that has no coordinates. */
#ifndef WT_REPORT_LAYOUT_H
#define WT_REPORT_LAYOUT_H

#include "network/network.h"

/* Time and memory grow with the square of the number of nodes. */
#define WT_MAX_LAYOUT_NODES 1500

/* Fills `node_at` by Kamada and Kawai's springs, from a start that depends only on the network:
 * there is no chance in it. */
bool wt_layout(const wt_network *network, wt_point *node_at, wt_error *error);

#endif
