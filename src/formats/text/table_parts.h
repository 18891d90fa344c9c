/* The inside of a wt_table, for the two files that make it up: table.c and table_numbers.c. */
#ifndef WT_FORMATS_TABLE_PARTS_H
#define WT_FORMATS_TABLE_PARTS_H

#include "formats/text/rows.h"
#include "formats/text/table.h"

typedef struct wt_column_state {
    unsigned signs; /* what its cells show of how numbers are written */
    bool counts;    /* see wt_table_holds_counts */
    bool read, passed_over;
    bool has_values; /* not kept up once the column is read */
} wt_column_state;

struct wt_table {
    wt_reading *reading;
    wt_notes *notes;
    wt_source source;
    wt_stream stream;
    wt_rows header, row;
    wt_cursor data; /* where the rows below the header start */
    wt_column_state *columns;
    bool header_is_data;
    bool short_rows; /* one has been met */
    wt_error failure;

    bool surveyed; /* the file has been searched for signs */
    bool told_of_thousands;
    unsigned signs, count_signs; /* of all columns; of those that hold counts */
};

/* A cell of the current row, whose column then counts as read. */
const char *wt_table_take_cell(const wt_table *table, int column);

/* Adds what `row` shows of how numbers are written. */
void wt_table_collect_signs(wt_table *table, const wt_rows *row);

/* Whether a count in the current row seems to have been split at a thousands comma. */
bool wt_table_count_is_split(const wt_table *table);

#endif
