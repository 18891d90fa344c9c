/* The connected parts of a network, over its open links. */
#ifndef WT_NETWORK_PARTS_H
#define WT_NETWORK_PARTS_H

#include "network/network.h"

typedef enum wt_connection {
    WT_JOINED,   /* by links, whatever their direction */
    WT_BOTH_WAYS /* each node of a part can reach every other */
} wt_connection;

typedef struct wt_parts {
    int count;
    int largest; /* the part with the most nodes; 0 if there are none */
    int *part_of_node;
    int *size_of_part;
} wt_parts;

/* Takes every node for a through node. A node without links is a part by itself. Linear time.
 * Clear `parts` in any case. */
bool wt_parts_find(wt_parts *parts, const wt_network *network, wt_connection connection,
                   wt_error *error);

/* Frees the contents. */
void wt_parts_clear(wt_parts *parts);

#endif
