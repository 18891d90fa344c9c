/* Runs a job in a process of its own, for a library that may crash or loop on damaged input. */
#ifndef WT_FORMATS_CHILD_H
#define WT_FORMATS_CHILD_H

#include "base/error.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct wt_child {
    pid_t id;
    FILE *output; /* what the job writes; it ends early if the job dies */
} wt_child;

/* Forks, and calls `job` there. It prints nothing, runs none of the caller's handlers, and is
 * killed after `seconds` of processor time. On failure there is nothing to stop. */
bool wt_child_start(wt_child *child, void (*job)(const void *context, FILE *out),
                    const void *context, size_t seconds, wt_error *error);

/* Ends the job if it still runs, and closes its output. */
void wt_child_stop(wt_child *child);

#endif
