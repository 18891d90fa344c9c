#include "formats/counts/series_file.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/text/time_column.h"

#include <math.h>
#include <string.h>
#include <time.h>

enum {
    HOUR = 3600,
    DAY = 24 * HOUR
};

static const char value_headings[] =
    "count|counts|volume|traffic_volume|traffic|flow|vehicles|value|demand|observed|total";

/* Sums of squares of larger values could overflow. */
static const double largest_value = 1e30;

typedef struct series_row {
    double seconds, value;
    long line;
} series_row;

typedef struct series_reader {
    const wt_series_options *options;
    wt_notes *notes;
    const char *file;
    wt_table *table;
    wt_time_column times;
    int value_column;
    double from, to; /* seconds */
    size_t rows_outside;
    series_row *rows;
    size_t count, capacity;
} series_reader;

static bool is_date(const char *text) {
    wt_timestamp stamp;
    return (wt_parse_timestamp(text, WT_DAY_FIRST, &stamp, NULL) ||
            wt_parse_timestamp(text, WT_MONTH_FIRST, &stamp, NULL)) &&
           stamp.dated;
}

/* A heading may be a number, as a detector's is; but then the first is no time. */
static bool has_header(const wt_table *table) {
    wt_timestamp stamp;
    const char *first = wt_table_heading(table, 0);
    bool timed = wt_is_numeral(first) || wt_parse_timestamp(first, WT_DAY_FIRST, &stamp, NULL);
    bool dated = false;
    for (int c = 0; c < wt_table_width(table); c++) {
        const char *heading = wt_table_heading(table, c);
        dated |= (c == 0 || !wt_is_numeral(heading)) && is_date(heading);
    }
    return wt_heading_rank(first, wt_time_headings) >= 0 ||
           !(dated || (timed && wt_is_numeral(wt_table_heading(table, 1))));
}

/* Punctuation counts first, since it alone tells the detector 1-13 from 11-3. */
static int column_called(wt_table *table, const char *name, wt_error *error) {
    for (int c = 0; *name >= '0' && *name <= '9' && c < wt_table_width(table); c++) {
        if (strcmp(wt_table_heading_id(table, c), name) == 0) {
            return c;
        }
    }
    return wt_table_require(table, name, error);
}

static bool refuse_guess(const series_reader *reader, const char *what, wt_error *error) {
    return wt_refuse(error,
                     "%s: cannot tell which column holds the %ss, among %s; name it with "
                     "--%s-column (in a scenario, %s_column)",
                     reader->file, what, wt_table_headings(reader->table).text, what, what);
}

/* The guesses below look at the first row of data. */
static bool choose_time_column(series_reader *reader, wt_error *error) {
    const char *name = reader->options->time_column;
    wt_time_column *times = &reader->times;
    bool found = wt_time_column_find(times, reader->table);
    if (name != NULL) {
        int column = column_called(reader->table, name, error);
        if (!found || (column != times->column && column != times->second_column)) {
            times->column = column;
            times->second_column = -1;
        }
        return column >= 0;
    }
    int dates = 0;
    for (int c = 0; !found && c < wt_table_width(reader->table); c++) {
        if (is_date(wt_table_peek(reader->table, c))) {
            times->column = c;
            dates++;
        }
    }
    if (!found && dates == 0 && wt_table_width(reader->table) == 2) {
        times->column = 0;
        return true;
    }
    return found || dates == 1 || refuse_guess(reader, "time", error);
}

/* The only column with a usual heading; else the only other one; else the only numeric one. */
static int guess_value_column(const series_reader *reader) {
    int count[3] = {0};
    int last[3] = {0};
    for (int c = 0; c < wt_table_width(reader->table); c++) {
        if (c == reader->times.column || c == reader->times.second_column) {
            continue;
        }
        const char *heading = wt_table_heading(reader->table, c);
        bool named = heading[0] != '\0';
        bool fits[3] = {wt_heading_rank(heading, value_headings) >= 0, named,
                        named && (wt_table_blank(reader->table, c) ||
                                  wt_is_numeral(wt_table_peek(reader->table, c)))};
        for (int rule = 0; rule < 3; rule++) {
            count[rule] += fits[rule];
            last[rule] = fits[rule] ? c : last[rule];
        }
    }
    return count[0] == 1 ? last[0] : count[1] == 1 ? last[1] : count[2] == 1 ? last[2] : -1;
}

/* The detectors of a wide table are written alike, so the others may settle this one's numbers. */
static void mark_counts(series_reader *reader, bool headed) {
    bool wide = headed && wt_is_numeral(wt_table_heading(reader->table, reader->value_column));
    for (int c = 0; c < wt_table_width(reader->table); c++) {
        if (c == reader->value_column ||
            (wide && wt_is_numeral(wt_table_heading(reader->table, c)))) {
            wt_table_holds_counts(reader->table, c);
        }
    }
}

static bool choose_columns(series_reader *reader, bool headed, wt_error *error) {
    const wt_series_options *options = reader->options;
    if (!choose_time_column(reader, error)) {
        return false;
    }
    if (options->value_column != NULL) {
        reader->value_column = column_called(reader->table, options->value_column, error);
    } else if ((reader->value_column = guess_value_column(reader)) < 0) {
        return refuse_guess(reader, "value", error);
    }
    if (reader->value_column < 0) {
        return false;
    }
    mark_counts(reader, headed);
    wt_table_pass_over(reader->table, NULL);
    wt_place place = {reader->file, 0};
    if (!headed) {
        wt_note(reader->notes, WT_NOTE_ASSUMED, "guessed columns", place,
                "no header: times are taken from column %d and values from column %d",
                reader->times.column + 1, reader->value_column + 1);
    } else if (options->time_column == NULL || options->value_column == NULL) {
        wt_note(reader->notes, WT_NOTE_ASSUMED, "guessed columns", place,
                "times are taken from \"%s\" and values from \"%s\"",
                wt_table_heading(reader->table, reader->times.column),
                wt_table_heading(reader->table, reader->value_column));
    }
    return true;
}

/* Sets `seconds` from `text` unless that is NULL; a date alone counts `within_day` seconds on. */
static bool read_bound(const series_reader *reader, const char *name, const char *text,
                       double within_day, double *seconds, wt_error *error) {
    wt_timestamp stamp;
    wt_error cause;
    if (text == NULL) {
        return true;
    }
    if (!wt_parse_timestamp(text, reader->times.order, &stamp, &cause)) {
        return wt_refuse(error, "%s: %s", name, cause.message);
    }
    if (stamp.dated != reader->times.first.dated) {
        return wt_refuse(error, "%s: \"%s\" is %s date, but the times in %s are %s", name, text,
                         stamp.dated ? "a" : "no", reader->file, stamp.dated ? "hours" : "dates");
    }
    *seconds = stamp.seconds + (stamp.timed ? 0 : within_day);
    return true;
}

static bool read_value(series_reader *reader, double seconds, wt_error *error) {
    wt_place place = wt_table_place(reader->table);
    series_row row = {.seconds = seconds, .line = place.line};
    if (wt_table_blank(reader->table, reader->value_column)) {
        wt_note(reader->notes, WT_NOTE_WARNING, "rows without a value", place,
                "no value; the row counts as a gap");
        return true;
    }
    if (!wt_table_number(reader->table, reader->value_column, &row.value, error)) {
        return false;
    }
    if (fabs(row.value) > largest_value) {
        return wt_refuse(error, "%s:%ld: the value %g is too large; leave a missing value blank",
                         place.file, place.line, row.value);
    }
    if (reader->count == WT_MAX_SAMPLES) {
        return wt_refuse(error, "%s:%ld: more than %d readings; take a part with from and to",
                         place.file, place.line, WT_MAX_SAMPLES);
    }
    if (!WT_RESERVE(reader->rows, reader->capacity, reader->count + 1, error)) {
        return false;
    }
    reader->rows[reader->count++] = row;
    return true;
}

/* A row of totals, or one of units under the header. */
static bool is_decoration(const series_reader *reader) {
    const char *digits = "0123456789";
    return wt_text_starts_with(wt_table_peek(reader->table, 0), "total") ||
           (!reader->times.started &&
            strpbrk(wt_table_text(reader->table, reader->times.column), digits) == NULL &&
            strpbrk(wt_table_text(reader->table, reader->value_column), digits) == NULL);
}

static bool read_row(series_reader *reader, wt_error *error) {
    const wt_series_options *options = reader->options;
    if (is_decoration(reader)) {
        wt_note(reader->notes, WT_NOTE_ASSUMED, "rows of units or totals",
                wt_table_place(reader->table), "a row of units or totals is left out");
        return true;
    }
    bool first = !reader->times.started;
    double seconds;
    if (!wt_time_column_read(&reader->times, reader->table, reader->notes, &seconds, error)) {
        return false;
    }
    if (first && (!read_bound(reader, "from", options->from, 0, &reader->from, error) ||
                  !read_bound(reader, "to", options->to, DAY - 1e-3, &reader->to, error))) {
        return false;
    }
    if (seconds < reader->from || seconds > reader->to) {
        reader->rows_outside++;
        return true;
    }
    return read_value(reader, seconds, error);
}

static bool read_rows(series_reader *reader, wt_error *error) {
    bool headed = has_header(reader->table);
    if (!headed) {
        wt_table_keep_header(reader->table);
    }
    wt_time_column_look_ahead(&reader->times, reader->table);
    for (bool first = true; wt_table_next(reader->table); first = false) {
        if ((first && !choose_columns(reader, headed, error)) || !read_row(reader, error)) {
            return false;
        }
    }
    if (!wt_table_finish(reader->table, error)) {
        return false;
    }
    if (reader->count == 0 && reader->rows_outside > 0) {
        char first[WT_TIMESTAMP_SIZE];
        wt_format_timestamp(first, reader->times.first.seconds, reader->times.first.dated);
        return wt_refuse(error,
                         "%s: no reading lies in the span asked for (the file starts at %s); "
                         "change from and to",
                         reader->file, first);
    }
    return reader->count > 0 || wt_refuse(error, "%s: there are no readings", reader->file);
}

static int compare_rows(const void *a, const void *b) {
    const series_row *left = a;
    const series_row *right = b;
    if (left->seconds != right->seconds) {
        return left->seconds < right->seconds ? -1 : 1;
    }
    return (left->line > right->line) - (left->line < right->line);
}

/* In most countries clocks change in the small hours of a Sunday in spring or autumn. */
static bool may_be_clock_change(const series_reader *reader, double seconds) {
    time_t whole = (time_t)seconds;
    struct tm at;
    return reader->times.first.dated && gmtime_r(&whole, &at) != NULL && at.tm_wday == 0 &&
           at.tm_hour >= 1 && at.tm_hour <= 3 &&
           (at.tm_mon == 2 || at.tm_mon == 3 || (at.tm_mon >= 8 && at.tm_mon <= 10));
}

static void note_repeat(const series_reader *reader, series_row kept, series_row row) {
    wt_place place = {reader->file, row.line};
    char time[WT_TIMESTAMP_SIZE];
    wt_format_timestamp(time, row.seconds, reader->times.first.dated);
    if (row.value == kept.value) {
        wt_note(reader->notes, WT_NOTE_ASSUMED, "repeated timestamps", place,
                "%s is repeated with the same value, and counts once", time);
    } else if (may_be_clock_change(reader, row.seconds)) {
        wt_note(reader->notes, WT_NOTE_ASSUMED, "clock changes", place,
                "%s comes twice, as when clocks go back; the first reading is kept", time);
    } else {
        wt_note(reader->notes, WT_NOTE_WARNING, "repeated timestamps with different values", place,
                "%s has %g here and %g on line %ld, which is kept", time, row.value, kept.value,
                kept.line);
    }
}

static bool drop_repeats(series_reader *reader, wt_error *error) {
    size_t kept = 1;
    size_t conflicts = 0;
    long conflict_line = 0;
    for (size_t i = 1; i < reader->count; i++) {
        series_row row = reader->rows[i];
        series_row last = reader->rows[kept - 1];
        if (row.seconds - last.seconds > 2 * WT_SAME_TIME * HOUR) {
            reader->rows[kept++] = row;
            continue;
        }
        note_repeat(reader, last, row);
        if (row.value != last.value && conflicts++ == 0) {
            conflict_line = row.line;
        }
    }
    reader->count = kept;
    return conflicts < 10 || conflicts < kept / 2 ||
           wt_refuse(error,
                     "%s:%ld: this and %zu more rows repeat a time with another value, as if "
                     "there were several series; keep the rows of one, and give times in full",
                     reader->file, conflict_line, conflicts - 1);
}

static void note_gaps(const series_reader *reader, double interval) {
    for (size_t i = 1; i < reader->count; i++) {
        double missing = reader->rows[i].seconds - reader->rows[i - 1].seconds - interval;
        if (missing < interval / 2) {
            continue;
        }
        double start = reader->rows[i - 1].seconds + interval;
        bool change = missing == HOUR && may_be_clock_change(reader, start);
        char time[WT_TIMESTAMP_SIZE];
        wt_note(reader->notes, WT_NOTE_ASSUMED, change ? "clock changes" : "gaps",
                (wt_place){reader->file, reader->rows[i].line}, "no reading for %g h from %s%s",
                missing / HOUR, wt_format_timestamp(time, start, reader->times.first.dated),
                change ? ", as when clocks go forward" : "");
    }
}

/* A few among many are more likely codes for "missing" than measurements. */
static void note_stray_negatives(const series_reader *reader) {
    size_t negatives = 0;
    for (size_t i = 0; i < reader->count; i++) {
        negatives += reader->rows[i].value < 0;
    }
    for (size_t i = 0; negatives < reader->count / 20 && i < reader->count; i++) {
        if (reader->rows[i].value < 0) {
            wt_note(reader->notes, WT_NOTE_WARNING, "negative values",
                    (wt_place){reader->file, reader->rows[i].line},
                    "%g is taken as it stands; if it means \"missing\", leave it blank",
                    reader->rows[i].value);
        }
    }
}

static bool make_series(series_reader *reader, wt_series *series, wt_error *error) {
    qsort(reader->rows, reader->count, sizeof *reader->rows, compare_rows);
    if (!drop_repeats(reader, error)) {
        return false;
    }
    series->dated = reader->times.first.dated;
    series->origin_day = series->dated ? (long)floor(reader->rows[0].seconds / DAY) : 0;
    for (size_t i = 0; i < reader->count; i++) {
        double hours = (reader->rows[i].seconds - (double)series->origin_day * DAY) / HOUR;
        if (!wt_series_add(series, (wt_observation){hours, reader->rows[i].value}, error)) {
            return false;
        }
    }
    double interval;
    if (!wt_series_interval(series, series->count, &interval, error)) {
        return false;
    }
    note_gaps(reader, round(interval * HOUR * 1000) / 1000);
    note_stray_negatives(reader);
    wt_note(reader->notes, WT_NOTE_READ, "series", (wt_place){reader->file, 0},
            "%zu readings, usually %g h apart", series->count, interval);
    return true;
}

bool wt_read_series(wt_reading *reading, const char *path, const wt_series_options *options,
                    wt_series *series, wt_error *error) {
    series_reader reader = {.options = options,
                            .notes = &reading->notes,
                            .times.local_zone = options->local_zone,
                            .from = -INFINITY,
                            .to = INFINITY};
    const char *keys = options->time_column != NULL ? options->time_column : wt_time_headings;
    size_t earlier_errors = reading->notes.error_count;
    if (!wt_parse_date_order(options->date_order, &reader.times.order, error)) {
        return false;
    }
    reader.table = wt_table_open(reading, path, keys, error);
    reader.file = reader.table ? wt_table_place(reader.table).file : NULL;
    bool ok =
        reader.table != NULL && read_rows(&reader, error) &&
        (reading->notes.error_count == earlier_errors || wt_notes_pass(&reading->notes, error)) &&
        make_series(&reader, series, error);
    if (!ok) {
        wt_series_clear(series);
    }
    wt_table_free(reader.table);
    free(reader.rows);
    return ok;
}
