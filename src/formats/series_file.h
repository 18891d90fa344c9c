/* Reads a measured series from a table with a column of times and a column of values. */
#ifndef WT_FORMATS_SERIES_FILE_H
#define WT_FORMATS_SERIES_FILE_H

#include "base/notes.h"
#include "study/series.h"

/* As the user typed them. Each may be NULL. */
typedef struct wt_series_options {
    const char *time_column, *value_column; /* guessed where that is unambiguous */
    const char *from, *to;  /* both included; a date alone stands for the whole of that day */
    const char *date_order; /* "dmy" or "mdy": settles dates such as 01/02/2024 */
} wt_series_options;

/* Fills the empty `series` with at least one reading. Times are dates with or without a time of
 * day, times of day, or plain hours. For dates, time 0 is the midnight before the first reading.
 * Of readings with one timestamp the first is kept, so that no later row changes the past.
 * Guesses, repeats, blank values, gaps and clock changes go to `notes`. */
bool wt_read_series(const char *path, const wt_series_options *options, wt_series *series,
                    wt_notes *notes, wt_error *error);

#endif
