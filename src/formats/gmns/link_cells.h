/* The values in one row of a link table, as the dialects spell them. */
#ifndef WT_FORMATS_LINK_CELLS_H
#define WT_FORMATS_LINK_CELLS_H

#include "formats/gmns/link_rows.h"

typedef struct wt_link_cells {
    wt_table *table;
    const wt_link_columns *columns;
    wt_notes *notes;
    wt_side side;
    bool layer;
} wt_link_cells;

/* The field's text in the current row; empty where it is blank. */
const char *wt_link_cell(const wt_link_cells *cells, wt_link_field field);

/* Fills in the values of `row`, which has its id, adding its texts to `texts`. Notes a bad value as
 * an error. False only if memory ran out. */
bool wt_link_cells_read(const wt_link_cells *cells, wt_names *texts, wt_link_row *row,
                        wt_error *error);

#endif
