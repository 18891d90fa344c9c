/* What only a whole link table shows: the habits of the program that wrote it. */
#ifndef WT_FORMATS_LINK_HABITS_H
#define WT_FORMATS_LINK_HABITS_H

#include "formats/gmns/gmns_nodes.h"
#include "formats/gmns/link_rows.h"

/* Sets `total_capacity`: whether `capacity` is the whole link's or a lane's. */
bool wt_settle_capacity_basis(wt_link_rows *rows, wt_reading *reading, wt_error *error);

/* Finds the rows that are another's way back. One that repeats the other's id is renamed, and a
 * two-way row whose way back is written out becomes one-way. */
bool wt_settle_ways_back(wt_link_rows *rows, int node_count, wt_notes *notes, wt_error *error);

/* Sets `laneless` on the rows whose 0 lanes close them, which leaves out connectors. With
 * `find_centroids`, a node that only connectors reach becomes a centroid. */
bool wt_settle_connectors(wt_link_rows *rows, wt_gmns_nodes *nodes, bool find_centroids,
                          wt_network *network, wt_notes *notes, wt_error *error);

/* The unit of `length` where the rows also give it in miles; else NULL. Fills in missing ones. */
const char *wt_settle_lengths(wt_link_rows *rows);

#endif
