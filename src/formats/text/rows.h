/* Splits text into rows of cells, with libcsv. It knows of quotes, not of headers: readers use
 * formats/text/table.h, which is built on this. */
#ifndef WT_FORMATS_ROWS_H
#define WT_FORMATS_ROWS_H

#include "formats/text/stream.h"

#include <csv.h>

/* A place in the text, which can be saved and returned to. */
typedef struct wt_cursor {
    size_t offset;
    long lines_before;
} wt_cursor;

/* Set `source`, `separator` and perhaps `stream`, and leave the rest zeroed. */
typedef struct wt_rows {
    wt_source *source; /* borrowed and left unchanged, unless a stream feeds it */
    wt_stream *stream; /* appends lines to the source as they are needed; or NULL */
    char separator;
    wt_cursor cursor;

    wt_cursor start; /* of the current row */
    int count;       /* its cells */
    int filled;      /* those that are not empty */
    int extent;      /* the cells up to the last that is not empty */
    bool unfinished; /* the text ends in it, without a line end */

    struct csv_parser parser;
    bool complete, exhausted; /* set by the parser's callbacks: the row ended; memory ran out */
    char *bytes;
    size_t *start_of_cell;
    size_t byte_count, byte_capacity, cell_capacity, source_capacity;
} wt_rows;

/* Points `line` at the line under the cursor, which ends at an LF or a NUL. It is "" at the end of
 * the text, and holds until the next call. */
bool wt_rows_peek(wt_rows *rows, const char **line, wt_error *error);

/* Moves past the line that was just peeked at. */
void wt_rows_skip_line(wt_rows *rows);

/* Splits the row under the cursor and moves past it. Quoted cells may take it over `max_lines`
 * lines. Refuses quotes that do not pair up. */
bool wt_rows_split(wt_rows *rows, long max_lines, wt_error *error);

/* A trimmed cell of the current row, or "" if it has no such column. */
const char *wt_rows_cell(const wt_rows *rows, int column);

/* Drops the text before the cursor, if a stream supplied it and nothing is waiting. */
void wt_rows_forget(wt_rows *rows);

/* Frees the contents, but not the source. */
void wt_rows_clear(wt_rows *rows);

#endif
