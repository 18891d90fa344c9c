/* Running gnuplot: found on PATH, with no shell, no start-up file and the C locale. */
#ifndef WT_REPORT_GNUPLOT_H
#define WT_REPORT_GNUPLOT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    WT_GNUPLOT_MESSAGE_SIZE = 256
};

/* Runs `count` scripts, in `folder` and in one process, and waits for it. False if there is no
 * gnuplot. `message` gets the last thing that was said, on one line.
 *
 * gnuplot exits with 0 even when it could not write its output, so the caller must judge success
 * by the files. */
bool wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                    char message[WT_GNUPLOT_MESSAGE_SIZE]);

#endif
