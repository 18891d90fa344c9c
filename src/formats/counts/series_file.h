/* Reads a measured series from a table with a column of times and a column of values. */
#ifndef WT_FORMATS_SERIES_FILE_H
#define WT_FORMATS_SERIES_FILE_H

#include "formats/reading.h"
#include "formats/text/time_zone.h"
#include "study/series.h"

/* The texts are as the user typed them, and each may be NULL. */
typedef struct wt_series_options {
    const char *time_column, *value_column; /* guessed where that is unambiguous */
    const char *from, *to;  /* both included; a date alone stands for the whole of that day */
    const char *date_order; /* "dmy" or "mdy": settles dates such as 01/02/2024 */
    const wt_time_zone *local_zone; /* for times that name another zone; or NULL */
} wt_series_options;

/* Fills the empty `series` with at least one reading. Times are as in formats/text/timestamp.h; a
 * date and a time of day may have a column each. For dates, time 0 is the midnight before the first
 * reading. Of readings with one timestamp the first is kept, so that no later row changes the
 * past. Guesses, repeats, blank values, gaps and clock changes are noted. */
bool wt_read_series(wt_reading *reading, const char *path, const wt_series_options *options,
                    wt_series *series, wt_error *error);

#endif
