/* The nodes of a GIS layer that has only links: they lie where its lines end. */
#ifndef WT_FORMATS_LINK_ENDS_H
#define WT_FORMATS_LINK_ENDS_H

#include "formats/gmns/link_rows.h"

/* Set the first two, and zero the rest. */
typedef struct wt_link_ends {
    wt_network *network;
    wt_notes *notes;
    wt_names cells; /* of a fine grid, numbered like the node that each holds */
} wt_link_ends;

/* Gives the nodes of `row` the positions of the ends of `wkt`, where they have none. A row whose
 * nodes are -1 gets those at its ends, numbered from 1 as they are made; lines that end within
 * about 10 cm share a node. If it has no line either, that is noted as an error. */
bool wt_link_ends_place(wt_link_ends *ends, const char *wkt, wt_link_row *row, wt_place place,
                        wt_error *error);

/* Warns of a line that passes through a node that was made here, and so does not join it. */
bool wt_link_ends_check(const wt_link_ends *ends, const wt_link_rows *rows, wt_error *error);

void wt_link_ends_clear(wt_link_ends *ends);

#endif
