/* The first step of wt_street_plan_init: which links are one street. */
#ifndef WT_NETWORK_STREET_JOINS_H
#define WT_NETWORK_STREET_JOINS_H

#include "network/network.h"

/* The arrays are by link. A zeroed struct is empty. */
typedef struct wt_street_joins {
    wt_names names; /* of streets, as yet without what tells namesakes apart; the first is empty */
    int *name;
    int *leader;  /* the first link of the same street, or -1 for a connector */
    int *reverse; /* the link of that name between the same nodes the other way, or -1 */
    bool mostly_named;
} wt_street_joins;

/* Clear `joins` in any case. */
bool wt_street_joins_find(wt_street_joins *joins, const wt_network *network, wt_error *error);
void wt_street_joins_clear(wt_street_joins *joins);

#endif
