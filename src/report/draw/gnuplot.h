/* Running gnuplot: found on PATH, with no shell, no start-up file and the C locale. */
#ifndef WT_REPORT_GNUPLOT_H
#define WT_REPORT_GNUPLOT_H

#include <stddef.h>

enum {
    WT_GNUPLOT_MESSAGE_SIZE = 256
};

typedef enum wt_gnuplot_outcome {
    WT_GNUPLOT_FINISHED, /* also when it could not write its output, so check the files */
    WT_GNUPLOT_FAILED,   /* it stopped at an error, and may have left a picture that lacks a part */
    WT_GNUPLOT_HUNG,     /* it was stopped, having written no new file for too long */
    WT_GNUPLOT_MISSING
} wt_gnuplot_outcome;

/* Runs `count` scripts, in `folder` and in one process, and waits for it. `message` gets the last
 * thing that was said, on one line. */
wt_gnuplot_outcome wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                                  char message[WT_GNUPLOT_MESSAGE_SIZE]);

#endif
