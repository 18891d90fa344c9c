/* A progress bar on standard error. It shows only on a terminal, and only for work that lasts. */
#ifndef WT_CLI_PROGRESS_H
#define WT_CLI_PROGRESS_H

#include <stdbool.h>

/* Zero all but `enabled`. */
typedef struct wt_progress {
    const char *label;
    bool enabled, drawn;
    double started, last_drawn; /* seconds */
} wt_progress;

/* The width of the terminal on the file descriptor `output`, or 0 if it is not one. */
int wt_terminal_width(int output);

/* `done` runs from 0 to 1. Another `label` starts the bar anew. */
void wt_progress_show(wt_progress *progress, const char *label, double done);

/* Wipes the bar. */
void wt_progress_end(wt_progress *progress);

#endif
