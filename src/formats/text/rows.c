#include "formats/text/rows.h"

#include "base/limits.h"
#include "base/memory.h"
#include "formats/text/spelling.h"

#include <string.h>

enum {
    PARSER_BLOCK = 1 << 16, /* libcsv's buffer grows by this much at a time */
    MAX_COLUMNS = 2 * WT_MAX_ZONES
};

static bool append_line(wt_rows *rows, wt_error *error) {
    wt_source *source = rows->source;
    wt_source line;
    bool ok = wt_stream_line(rows->stream, &line, error) &&
              WT_RESERVE(source->text, rows->source_capacity, source->size + line.size + 1, error);
    if (ok) {
        memcpy(source->text + source->size, line.text, line.size + 1);
        source->size += line.size;
    }
    wt_source_clear(&line);
    return ok;
}

bool wt_rows_peek(wt_rows *rows, const char **line, wt_error *error) {
    if (rows->stream && rows->cursor.offset == rows->source->size && !append_line(rows, error)) {
        return false;
    }
    *line = rows->source->text + rows->cursor.offset;
    return true;
}

void wt_rows_skip_line(wt_rows *rows) {
    const char *end = strchrnul(rows->source->text + rows->cursor.offset, '\n');
    rows->unfinished = *end == '\0';
    rows->cursor.offset = (size_t)(end - rows->source->text) + !rows->unfinished;
    rows->cursor.lines_before++;
}

void wt_rows_forget(wt_rows *rows) {
    if (rows->stream && rows->cursor.offset == rows->source->size) {
        rows->cursor.offset = rows->source->size = 0;
    }
}

static void take_cell(void *text, size_t length, void *context) {
    wt_rows *rows = context;
    bool in_gap = length == 0 && rows->separator == ' '; /* a run of spaces is one separator */
    if (in_gap || rows->count > MAX_COLUMNS) {
        return;
    }
    if (!WT_RESERVE(rows->bytes, rows->byte_capacity, rows->byte_count + length + 1, NULL) ||
        !WT_RESERVE(rows->start_of_cell, rows->cell_capacity, rows->count + 1, NULL)) {
        rows->exhausted = true;
        return;
    }
    char *cell = rows->bytes + rows->byte_count;
    memcpy(cell, text, length + 1);
    cell = wt_trim_cell(cell);
    rows->start_of_cell[rows->count++] = (size_t)(cell - rows->bytes);
    rows->byte_count += length + 1;
    if (*cell) {
        rows->filled++;
        rows->extent = rows->count;
    }
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    ((wt_rows *)context)->complete = true;
}

/* libcsv's own test would take a separating tab for padding. */
static int is_padding(unsigned char byte) {
    return byte == ' ';
}

static bool has_quoted_cell(const char *line, size_t length, char separator) {
    const char *end = line + length;
    for (const char *at = line; (at = memchr(at, '"', (size_t)(end - at))) != NULL; at++) {
        const char *start = at;
        while (start > line && start[-1] == ' ') {
            start--;
        }
        if (start == line || start[-1] == separator) {
            return true;
        }
    }
    return false;
}

static void start_row(wt_rows *rows) {
    if (!rows->complete) { /* a new parser, or one that a broken row left halfway */
        csv_free(&rows->parser);
        csv_init(&rows->parser, 0);
        csv_set_blk_size(&rows->parser, PARSER_BLOCK);
        csv_set_space_func(&rows->parser, is_padding);
    }
    csv_set_delim(&rows->parser, (unsigned char)rows->separator);
    rows->start = rows->cursor;
    rows->count = rows->filled = rows->extent = 0;
    rows->byte_count = 0;
    rows->complete = false;
}

static bool parse_line(wt_rows *rows, const char *line, wt_error *error) {
    size_t length = (size_t)(strchrnul(line, '\n') - line);
    if (rows->cursor.offset == rows->start.offset) {
        /* Lenient parsing keeps the quote in 5" pipe, but beside quoted cells it would let a stray
         * quote swallow the rows that follow. */
        int strict = has_quoted_cell(line, length, rows->separator) ? CSV_STRICT : 0;
        csv_set_opts(&rows->parser, (unsigned char)(CSV_APPEND_NULL | CSV_REPALL_NL | strict));
    }
    bool parsed = csv_parse(&rows->parser, line, length, take_cell, end_row, rows) == length &&
                  csv_parse(&rows->parser, "\n", 1, take_cell, end_row, rows) == 1;
    wt_rows_skip_line(rows);
    if (rows->exhausted || (!parsed && csv_error(&rows->parser) != CSV_EPARSE)) {
        return wt_fail(error, "out of memory while reading %s", rows->source->place.file);
    }
    if (rows->count > MAX_COLUMNS) {
        return wt_refuse(error, "%s:%ld: the row has more than %d cells, which is the limit",
                         rows->source->place.file, rows->start.lines_before + 1, MAX_COLUMNS);
    }
    return parsed || wt_refuse(error,
                               "%s:%ld: the quotes in this row do not pair up; within a quoted "
                               "cell, write a quote as \"\"",
                               rows->source->place.file, rows->start.lines_before + 1);
}

bool wt_rows_split(wt_rows *rows, long max_lines, wt_error *error) {
    start_row(rows);
    for (long lines = 0; !rows->complete; lines++) {
        const char *line = "";
        bool within_limits =
            lines < max_lines && rows->cursor.offset - rows->start.offset <= WT_MAX_LINE_BYTES;
        if (within_limits && !wt_rows_peek(rows, &line, error)) {
            return false;
        }
        if (*line == '\0') {
            return wt_refuse(error,
                             "%s:%ld: a quote opens in this row and never closes; close it, or "
                             "see whether the file was cut short",
                             rows->source->place.file, rows->start.lines_before + 1);
        }
        if (!parse_line(rows, line, error)) {
            return false;
        }
    }
    return true;
}

const char *wt_rows_cell(const wt_rows *rows, int column) {
    return column >= 0 && column < rows->count ? rows->bytes + rows->start_of_cell[column] : "";
}

void wt_rows_clear(wt_rows *rows) {
    csv_free(&rows->parser);
    free(rows->bytes);
    free(rows->start_of_cell);
    *rows = (wt_rows){0};
}
