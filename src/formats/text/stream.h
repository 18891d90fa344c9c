/* The text layer for a live stream: one line at a time, without waiting for the next. */
#ifndef WT_FORMATS_STREAM_H
#define WT_FORMATS_STREAM_H

#include "formats/text/source.h"

#include <stdio.h>

typedef struct wt_stream {
    FILE *file;
    wt_reading *reading;
    size_t input;             /* its number among the reading's inputs */
    const char *encoding;     /* UTF-16, if it began with that byte-order mark; else NULL */
    struct wt_gunzip *gunzip; /* if it began as gzip does */
    wt_place place;           /* of the line read last */
    bool after_return;        /* that line ended in CR, so an LF may follow */
} wt_stream;

/* Records the stream in `reading` under `name`. Reads nothing yet. */
bool wt_stream_init(wt_stream *stream, wt_reading *reading, FILE *file, const char *name,
                    wt_error *error);

/* Fills `line` with the next line as UTF-8, with its LF; at the end, with empty text. A line that
 * is not text is noted as an error, and comes out blank. Clear `line` in any case. */
bool wt_stream_line(wt_stream *stream, wt_source *line, wt_error *error);

/* Leaves the file open. */
void wt_stream_clear(wt_stream *stream);

#endif
