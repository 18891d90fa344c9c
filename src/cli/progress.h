/* A progress bar on standard error. It shows only on a terminal, and only for work that lasts. */
#ifndef WT_CLI_PROGRESS_H
#define WT_CLI_PROGRESS_H

#include "cli/command.h"

typedef struct wt_progress {
    const char *label;
    bool enabled, drawn;
    double started, last_drawn; /* seconds */
} wt_progress;

wt_progress wt_progress_start(const wt_call *call, const char *label);

/* `done` runs from 0 to 1. Cheap enough to call at every step. */
void wt_progress_show(wt_progress *progress, double done);

/* Wipes the bar. */
void wt_progress_end(wt_progress *progress);

#endif
