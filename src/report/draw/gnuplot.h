/* Running gnuplot, without its start-up file. */
#ifndef WT_REPORT_GNUPLOT_H
#define WT_REPORT_GNUPLOT_H

#include "base/program.h"

#include <stddef.h>

/* Runs `count` scripts, in `folder` and in one process, and waits for it. It finishes even when it
 * could not write its output, so check the files. If it fails, it may leave a picture that lacks a
 * part. */
wt_program_outcome wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                                  char message[WT_PROGRAM_MESSAGE_SIZE]);

#endif
