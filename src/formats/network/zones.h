/* Between zones and the `zone_id` that a file gives each node. */
#ifndef WT_FORMATS_ZONES_H
#define WT_FORMATS_ZONES_H

#include "base/notes.h"
#include "network/network.h"

/* What a GMNS node table says of one node. */
typedef struct wt_zone_mark {
    int zone;      /* in the zone ids that go with the marks, or -1 */
    bool centroid; /* its node_type says so */
} wt_zone_mark;

/* Adds the zones, each with the node where its trips start and end: its centroid, else its only
 * node, else the node of the same id where that is the file's habit, else the connected node
 * nearest to its middle. `marks` has one entry a node; the links must be there already.
 *
 * With `infer_centroids`, routes are kept from passing through the zones' own nodes if no link
 * joins two of them and the zones can still reach each other. */
bool wt_place_zones(wt_network *network, const wt_names *zone_ids, const wt_zone_mark *marks,
                    bool infer_centroids, const char *file, wt_notes *notes, wt_error *error);

/* A new array, for writers: each node's zone id, or empty text. A node can have only one, so
 * further zones on it get a warning. */
const char **wt_zone_of_each_node(const wt_network *network, wt_notes *notes, wt_error *error);

#endif
