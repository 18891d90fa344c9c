/* The links at each node: those of `node` are link[first[node]] up to link[first[node + 1]],
 * in input order. Closed links are included. */
#ifndef WT_NETWORK_STAR_H
#define WT_NETWORK_STAR_H

#include "network/network.h"

typedef enum wt_direction {
    WT_LEAVING,
    WT_ENTERING
} wt_direction;

typedef struct wt_star {
    int *first;
    int *link;
    int *far_node; /* the other end of link[i] */
} wt_star;

bool wt_star_build(wt_star *star, const wt_network *network, wt_direction direction,
                   wt_error *error);

/* Frees the contents. */
void wt_star_clear(wt_star *star);

#endif
