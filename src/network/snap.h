/* The nearest connected node to a point, for origins and destinations given as coordinates.
 * Connected means in the largest part within which every node can reach every other or, in a
 * mostly one-way network where that part has under half of the nodes, joined to the rest at all. */
#ifndef WT_NETWORK_SNAP_H
#define WT_NETWORK_SNAP_H

#include "base/notes.h"
#include "network/network.h"

typedef struct wt_snapper wt_snapper;

/* Borrows `network`. Refuses one whose connected nodes have no coordinates. */
wt_snapper *wt_snapper_create(const wt_network *network, wt_error *error);

/* Likewise for the nodes that are flagged in `allowed`, connected or not. */
wt_snapper *wt_snapper_among(const wt_network *network, const bool *allowed, wt_error *error);

void wt_snapper_free(wt_snapper *snapper);

/* The node nearest to `point`, which is in the network's coordinates (x is the longitude). Notes
 * the node and its distance, as a warning if that is long. A point far outside the network, as when
 * latitude and longitude are swapped, is noted as an error and gives -1. */
int wt_snap(const wt_snapper *snapper, wt_point point, wt_place place, wt_notes *notes);

/* The nearest node however far it is, without a note. */
int wt_snap_silently(const wt_snapper *snapper, wt_point point);

/* Reads "x, y" or "x y". */
bool wt_parse_point(const char *text, wt_point *point);

#endif
