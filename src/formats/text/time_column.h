/* The times of a table's rows: in one column, or as a date and a time of day in two. */
#ifndef WT_FORMATS_TIME_COLUMN_H
#define WT_FORMATS_TIME_COLUMN_H

#include "formats/text/table.h"
#include "formats/text/time_zone.h"
#include "formats/text/timestamp.h"

/* The headings that such columns go by, for wt_table_open. */
extern const char wt_time_headings[];

typedef struct wt_time_column {
    int column, second_column; /* the second, for the time of day, is -1 if there is none */
    wt_date_order order;
    const wt_time_zone *local_zone; /* for times that name another zone; or NULL */

    bool started;       /* a time has been read */
    wt_timestamp first; /* as written */
    int offset;         /* of the latest time that named a zone */
    size_t unlike_rows; /* refused in succession for having a date, or none, unlike the first */
} wt_time_column;

/* Sets the columns to those with a usual heading. False if there are none. */
bool wt_time_column_find(wt_time_column *times, const wt_table *table);

/* Where `times->order` is unknown, takes it from the first row of the file that proves it. */
void wt_time_column_look_ahead(wt_time_column *times, wt_table *table);

/* The current row's time on the local clock, in seconds as in wt_timestamp. A change of zone by up
 * to an hour is a clock change; times in zones further off are put on the first row's clock. Both
 * are noted. A refusal starts with the file and the line. */
bool wt_time_column_read(wt_time_column *times, wt_table *table, wt_notes *notes, double *seconds,
                         wt_error *error);

#endif
