#include "formats/text/table.h"

#include "base/csv.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/text/spelling.h"
#include "formats/text/table_layout.h"
#include "formats/text/table_parts.h"

#include <limits.h>
#include <string.h>

static bool read_header(wt_table *table, const char *keys, wt_error *error) {
    table->header.source = &table->source;
    if (!wt_find_header(&table->header, keys, table->notes, error) ||
        !wt_rows_split(&table->header, LONG_MAX, error)) {
        return false;
    }
    table->data = table->header.cursor;
    table->row = (wt_rows){.source = &table->source,
                           .stream = table->header.stream,
                           .source_capacity = table->header.source_capacity,
                           .separator = table->header.separator,
                           .start = table->header.start,
                           .cursor = table->data};
    return WT_NEW(table->columns, table->header.count, error);
}

wt_table *wt_table_from_source(wt_reading *reading, wt_source *source, const char *keys,
                               wt_error *error) {
    wt_table *table = NULL;
    if (!WT_NEW(table, 1, error)) {
        wt_source_clear(source);
        return NULL;
    }
    table->reading = reading;
    table->notes = &reading->notes;
    table->source = *source;
    *source = (wt_source){.place = source->place};
    if (!read_header(table, keys, error)) {
        wt_table_free(table);
        return NULL;
    }
    return table;
}

wt_table *wt_table_open(wt_reading *reading, const char *path, const char *keys, wt_error *error) {
    wt_source source;
    if (!wt_source_read(&source, reading, path, error)) {
        return NULL;
    }
    return wt_table_from_source(reading, &source, keys, error);
}

wt_table *wt_table_from_stream(wt_reading *reading, FILE *stream, const char *name,
                               const char *keys, wt_error *error) {
    wt_table *table = NULL;
    if (!WT_NEW(table, 1, error)) {
        return NULL;
    }
    table->reading = reading;
    table->notes = &reading->notes;
    table->header.stream = &table->stream;
    bool ok = wt_stream_init(&table->stream, reading, stream, name, error);
    table->source.place = table->stream.place;
    if (!ok || !read_header(table, keys, error)) {
        wt_table_free(table);
        return NULL;
    }
    return table;
}

void wt_table_report_columns(const wt_table *table) {
    for (int column = 0; table->columns && column < table->header.count; column++) {
        wt_column_state state = table->columns[column];
        const char *heading = table->header_is_data ? "" : wt_table_heading(table, column);
        char number[16];
        snprintf(number, sizeof number, "%d", column + 1);
        if (*heading || state.has_values) {
            wt_unread_add(table->reading, table->source.place.file, WT_PART_COLUMN,
                          *heading ? heading : number,
                          state.read                               ? WT_PART_READ
                          : state.has_values && !state.passed_over ? WT_PART_UNREAD
                                                                   : WT_PART_HARMLESS);
        }
    }
}

void wt_table_free(wt_table *table) {
    if (table) {
        wt_table_report_columns(table);
        wt_rows_clear(&table->header);
        wt_rows_clear(&table->row);
        wt_stream_clear(&table->stream);
        wt_source_clear(&table->source);
        free(table->columns);
        free(table);
    }
}

int wt_table_width(const wt_table *table) {
    return table->header.count;
}

const char *wt_table_heading(const wt_table *table, int column) {
    return wt_csv_unguard(wt_rows_cell(&table->header, column));
}

static wt_place place_of(const wt_table *table, const wt_rows *rows) {
    return (wt_place){table->source.place.file, rows->start.lines_before + 1};
}

wt_place wt_table_place(const wt_table *table) {
    return place_of(table, &table->row);
}

static void mark_read(const wt_table *table, int column) {
    if (column >= 0 && column < table->header.count) {
        table->columns[column].read = true;
    }
}

const char *wt_table_take_cell(const wt_table *table, int column) {
    mark_read(table, column);
    return wt_rows_cell(&table->row, column);
}

void wt_table_pass_over(wt_table *table, const char *names) {
    for (int column = 0; column < table->header.count; column++) {
        table->columns[column].passed_over |=
            !names || wt_heading_rank(wt_table_heading(table, column), names) >= 0;
    }
}

void wt_table_pass_over_column(wt_table *table, int column) {
    table->columns[column].passed_over = true;
}

int wt_table_column(const wt_table *table, const char *names) {
    int best = -1;
    int best_rank = INT_MAX;
    int twin = -1;
    for (int column = 0; column < table->header.count; column++) {
        int rank = wt_heading_rank(wt_table_heading(table, column), names);
        if (rank >= 0 && rank < best_rank) {
            best = column;
            best_rank = rank;
            twin = -1;
        } else if (rank == best_rank) {
            twin = column;
        }
    }
    if (twin >= 0) {
        wt_note(table->notes, WT_NOTE_WARNING, "columns with the same name",
                place_of(table, &table->header),
                "columns %d and %d are both called \"%.60s\"; the first is used", best + 1,
                twin + 1, wt_table_heading(table, best));
    }
    mark_read(table, best);
    return best;
}

wt_name_list wt_table_headings(const wt_table *table) {
    wt_name_list list = {0};
    for (int column = 0; column < table->header.extent; column++) {
        wt_name_list_add(&list, wt_table_heading(table, column));
    }
    return list;
}

int wt_table_require(const wt_table *table, const char *names, wt_error *error) {
    int column = wt_table_column(table, names);
    if (column >= 0) {
        return column;
    }
    wt_place place = place_of(table, &table->header);
    wt_error_set(error, WT_BAD_INPUT, "%s:%ld: there is no column \"%.*s\"; the header has %s",
                 place.file, place.line, (int)strcspn(names, "|"), names,
                 wt_table_headings(table).text);
    return -1;
}

bool wt_table_check_size(wt_table *table, int limit, const char *things, int directed_column,
                         wt_error *error) {
    size_t safe = (size_t)(directed_column < 0 ? limit : limit / 2);
    if (wt_table_count_lines(table, safe) <= safe) {
        return true;
    }
    wt_rows rows = {
        .source = &table->source, .separator = table->row.separator, .cursor = table->data};
    int count = 0;
    while (count <= limit && wt_rows_split(&rows, LONG_MAX, NULL)) {
        bool directed;
        bool two_way = wt_parse_flag(wt_rows_cell(&rows, directed_column), &directed) && !directed;
        count += (rows.filled > 0) + two_way;
    }
    wt_place place = place_of(table, &rows);
    wt_rows_clear(&rows);
    return count <= limit || wt_refuse(error, "%s:%ld: more than %d %s, which is the limit",
                                       place.file, place.line, limit, things);
}

void wt_table_keep_header(wt_table *table) {
    table->row.cursor = table->data = table->header.start;
    table->header_is_data = true;
}

/* "#12,4,100" is data: an id may start with the sign. */
static bool is_comment(const wt_table *table, const char *line) {
    if (*line != '#') {
        return false;
    }
    int cells = 1;
    for (const char *at = line; *at && *at != '\n'; at++) {
        cells += *at == table->row.separator;
    }
    return line[1] == ' ' || cells < table->header.extent;
}

/* Whether the row can be handed out. */
static bool check_width(wt_table *table) {
    const wt_rows *row = &table->row;
    if (row->extent > table->header.count && wt_table_count_is_split(table)) {
        wt_place place = wt_table_place(table);
        return wt_refuse(
            &table->failure,
            "%s:%ld: the row has %d cells but the header has %d, as if a count were "
            "split at a thousands comma; write the counts without commas, or in quotes",
            place.file, place.line, row->extent, table->header.count);
    }
    if (row->extent > table->header.count) {
        wt_note(table->notes, WT_NOTE_ERROR, "rows wider than their header", wt_table_place(table),
                "the row has %d cells but the header has %d; put quotes around cells that hold the "
                "separator%s",
                row->extent, table->header.count,
                row->separator == ',' ? ", such as numbers with a comma" : "");
        return false;
    }
    bool is_short = row->count < table->header.extent;
    if (is_short && row->unfinished && !table->short_rows) {
        wt_note(table->notes, WT_NOTE_ERROR, "files cut short", wt_table_place(table),
                "the file ends in the middle of this row, after %d of %d cells; it seems to have "
                "been cut short",
                row->count, table->header.extent);
        return false;
    }
    table->short_rows |= is_short;
    return true;
}

/* A live stream must outlast a broken line, so there a row is one line, and a bad one is skipped.
 */
static bool split_row(wt_table *table) {
    wt_rows *row = &table->row;
    bool ok = wt_rows_split(row, row->stream ? 1 : LONG_MAX, &table->failure);
    if (row->stream && table->failure.status == WT_BAD_INPUT) {
        wt_note(table->notes, WT_NOTE_ERROR, "unreadable lines", (wt_place){0}, "%s",
                table->failure.message);
        table->failure.status = WT_OK;
    }
    return ok;
}

static void watch_unread_columns(wt_table *table) {
    for (int column = 0; column < table->row.extent; column++) {
        wt_column_state *state = &table->columns[column];
        if (!state->read && !state->has_values) {
            state->has_values = !wt_is_idle_value(wt_rows_cell(&table->row, column));
        }
    }
}

bool wt_table_next(wt_table *table) {
    wt_rows *row = &table->row;
    const char *line = NULL;
    wt_rows_forget(row);
    while (table->failure.status == WT_OK && wt_rows_peek(row, &line, &table->failure) && *line) {
        if (is_comment(table, line)) {
            wt_rows_skip_line(row);
            wt_note(table->notes, WT_NOTE_READ, "comment lines in a table",
                    (wt_place){table->source.place.file, row->cursor.lines_before},
                    "passed over as a comment");
        } else if (split_row(table) && row->filled > 0 && check_width(table)) {
            if (row->stream) {
                wt_table_collect_signs(table, row);
            }
            watch_unread_columns(table);
            return true;
        }
    }
    return false;
}

void wt_table_skim(wt_table *table, bool (*take_row)(wt_table *table, void *context),
                   void *context) {
    wt_notes *notes = table->notes, unheeded = {0};
    wt_cursor start = table->row.start;
    table->notes = &unheeded;
    while (wt_table_next(table) && take_row(table, context)) {
    }
    wt_notes_clear(&unheeded);
    table->notes = notes;
    table->row.start = start;
    table->row.cursor = table->data;
    table->row.count = table->row.filled = table->row.extent = 0;
    table->short_rows = table->told_of_thousands = false;
    table->failure = (wt_error){0};
}

size_t wt_table_count_lines(const wt_table *table, size_t limit) {
    return wt_count_lines(table->source.text + table->data.offset, limit);
}

bool wt_table_finish(const wt_table *table, wt_error *error) {
    if (table->failure.status != WT_OK && error) {
        *error = table->failure;
    }
    return table->failure.status == WT_OK;
}

int wt_table_row_width(const wt_table *table) {
    return table->row.count;
}

bool wt_table_row_unfinished(const wt_table *table) {
    return table->row.unfinished;
}

const char *wt_table_text(const wt_table *table, int column) {
    return wt_csv_unguard(wt_table_take_cell(table, column));
}

const char *wt_table_peek(const wt_table *table, int column) {
    return wt_csv_unguard(wt_rows_cell(&table->row, column));
}

static const char *id_in(wt_rows *rows, int column) {
    const char *text = wt_csv_unguard(wt_rows_cell(rows, column));
    if (*text) {
        wt_trim_id(rows->bytes + (text - rows->bytes));
    }
    return text;
}

const char *wt_table_id(wt_table *table, int column) {
    mark_read(table, column);
    return id_in(&table->row, column);
}

const char *wt_table_heading_id(wt_table *table, int column) {
    return id_in(&table->header, column);
}

bool wt_table_blank(const wt_table *table, int column) {
    return wt_is_blank(wt_rows_cell(&table->row, column));
}

bool wt_table_flag_or(wt_table *table, int column, bool fallback) {
    const char *text = wt_table_blank(table, column) ? "" : wt_table_id(table, column);
    return wt_read_flag(text, wt_table_heading(table, column), fallback, wt_table_place(table),
                        table->notes);
}
