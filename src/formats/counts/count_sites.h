/* Where a row of a table of counts was counted: on a link, between two nodes, on a turn, or at a
 * point with a bearing or a street name; in one direction or in both. */
#ifndef WT_FORMATS_COUNT_SITES_H
#define WT_FORMATS_COUNT_SITES_H

#include "formats/text/table.h"
#include "study/calibration/survey.h"

enum {
    WT_MAX_SITE_MOVEMENTS = 16
};

typedef struct wt_count_site {
    wt_movement movements[WT_MAX_SITE_MOVEMENTS];
    int size;
    wt_point at; /* as the row gives it, or NaN */
} wt_count_site;

typedef struct wt_site_reader wt_site_reader;

/* Borrows all three. Refuses a table that has no columns for a place. */
wt_site_reader *wt_site_reader_create(wt_table *table, const wt_network *network, wt_notes *notes,
                                      wt_error *error);
void wt_site_reader_free(wt_site_reader *reader);

/* The site of the table's current row. False after noting an error. */
bool wt_read_site(wt_site_reader *reader, wt_count_site *site);

#endif
