/* What the two readers of turns share. A bad cell is noted as an error at its row. */
#ifndef WT_FORMATS_TURN_ROWS_H
#define WT_FORMATS_TURN_ROWS_H

#include "formats/text/table.h"
#include "network/star.h"

typedef struct wt_turn_rows {
    wt_reading *reading;
    wt_table *table;
    wt_network *network;
    wt_notes *notes;
    wt_star leaving;
    int penalty; /* its column, or -1 */
} wt_turn_rows;

void wt_turn_row_error(const wt_turn_rows *rows, const char *format, ...) WT_PRINTF(2, 3);

/* The link or node, as `noun` says, that a cell names among `ids`, or -1. */
int wt_turn_row_id(const wt_turn_rows *rows, int column, const wt_names *ids, const char *noun);

/* A file's two-way link has one id for both directions. Gives the direction of `link` that enters
 * or leaves `node`, and `link` itself if neither does. */
int wt_link_towards(const wt_network *network, int link, wt_direction direction, int node);

/* The penalty in seconds: NaN for a blank, and INFINITY for a word that means a ban. */
double wt_turn_row_seconds(const wt_turn_rows *rows);

/* GMNS movements: at a node that has any, they are the only turns allowed. */
bool wt_read_movement_rows(wt_turn_rows *rows, wt_error *error);

#endif
