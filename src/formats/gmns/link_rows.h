/* The rows of a link table, held until the habits of the whole file are known. */
#ifndef WT_FORMATS_LINK_ROWS_H
#define WT_FORMATS_LINK_ROWS_H

#include "formats/gmns/link_columns.h"
#include "network/network.h"

/* One row, or one direction of a row that has columns for each. Numbers are NaN where blank. */
typedef struct wt_link_row {
    long line;
    int from, to;
    int id, name, type, uses, no_through, latency, coefficients, geometry, geometry_id; /* texts */
    int osm_way; /* likewise */
    bool both_ways, closed;
    bool drawn_backwards; /* its dir_flag is -1 */
    bool speed_in_kph;    /* not in the file's unit */
    bool laneless;        /* its 0 lanes close it; set by the survey */
    double length, miles, speed, time, lanes, capacity, link_capacity, load_factor;
    double toll, preload, alpha, beta, slope;
} wt_link_row;

typedef struct wt_link_rows {
    const char *path; /* lasts as long as the reading */
    wt_link_columns columns;
    char length_unit[48], speed_unit[48]; /* that the headings give, or empty */
    wt_names texts;                       /* number 0 is the empty text */
    wt_link_row *rows;
    size_t count, capacity;
    bool total_capacity; /* `capacity` is the whole link's; set by the survey */
} wt_link_rows;

typedef enum wt_link_source {
    WT_FROM_GMNS,        /* link.csv */
    WT_FROM_LAYER,       /* a GIS layer that has a layer of nodes */
    WT_FROM_LAYER_ALONE, /* one that has none, so that its links make the nodes */
} wt_link_source;

/* Fills the zeroed `rows` from all of `table`. A bad row is noted as an error and left out. */
bool wt_link_rows_read(wt_link_rows *rows, wt_reading *reading, wt_table *table,
                       wt_link_source source, wt_network *network, wt_error *error);

static inline const char *wt_row_text(const wt_link_rows *rows, int text) {
    return wt_names_at(&rows->texts, text);
}

/* Renames `row` from ID to ID-reverse. */
bool wt_link_row_call_reverse(wt_link_rows *rows, wt_link_row *row, wt_error *error);

void wt_link_rows_clear(wt_link_rows *rows);

#endif
