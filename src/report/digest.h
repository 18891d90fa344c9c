/* A run's closing summary, in a planner's words. The program prints it, and a page can show it
 * as its findings, so that the two agree. A zeroed struct is empty. */
#ifndef WT_REPORT_DIGEST_H
#define WT_REPORT_DIGEST_H

#include "base/error.h"

typedef enum wt_line_kind {
    WT_LINE_TEXT,    /* shown as it is: a heading, or a row of a table */
    WT_LINE_FINDING, /* a label and a clause; with an empty label it continues the one before */
    WT_LINE_WARNING  /* a clause */
} wt_line_kind;

typedef struct wt_digest_line {
    wt_line_kind kind;
    const char *label; /* borrowed */
    char *text;
} wt_digest_line;

typedef struct wt_digest {
    wt_digest_line *lines;
    size_t count, capacity;
    bool out_of_memory; /* so lines are missing */
} wt_digest;

void wt_digest_text(wt_digest *digest, const char *format, ...) WT_PRINTF(2, 3);
void wt_digest_finding(wt_digest *digest, const char *label, const char *format, ...)
    WT_PRINTF(3, 4);
void wt_digest_warning(wt_digest *digest, const char *format, ...) WT_PRINTF(2, 3);

/* The warning that `gap` was not reached; `where` completes that clause. */
void wt_digest_missed_gap(wt_digest *digest, double gap, const char *where);

void wt_digest_clear(wt_digest *digest);

#endif
