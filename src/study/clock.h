/* Durations and times of day, in hours from the midnight that begins a run's first day. */
#ifndef WT_STUDY_CLOCK_H
#define WT_STUDY_CLOCK_H

#include <stdbool.h>

/* Reads "90s", "15min", "1.5h", "14d", "1w", "07:30" or "07:30:15". A bare number is hours. */
bool wt_parse_hours(const char *text, double *hours);

/* Likewise in seconds, for a short time that must have its unit unless it is 0. */
bool wt_parse_seconds(const char *text, double *seconds);

enum {
    WT_CLOCK_SIZE = 32
};

/* "07:30", with seconds where there are any; past 24:00, "day 2 07:30". Returns `text`. */
const char *wt_format_clock(char text[WT_CLOCK_SIZE], double hours);

/* From `start` up to, but not including, `end`. Either may be infinite. */
typedef struct wt_window {
    double start, end;
} wt_window;

enum {
    WT_WINDOW_SIZE = 2 * WT_CLOCK_SIZE + 16
};

/* "from 07:00 to 10:00", "from 07:00 on", "until 10:00" or "throughout". Returns `text`. */
const char *wt_format_window(char text[WT_WINDOW_SIZE], wt_window window);

/* A time that rounding left a hair short of an edge counts as on it. */
bool wt_window_holds(wt_window window, double time_h);

/* The first edge of `window` after `time_h`, or INFINITY. */
double wt_window_next_edge(wt_window window, double time_h);

#endif
