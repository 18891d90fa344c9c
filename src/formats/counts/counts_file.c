#include "formats/counts/counts_file.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/counts/count_rows.h"

typedef struct row_list {
    wt_count_row *rows;
    size_t count, capacity;
} row_list;

/* The distinct times of a file, found without keeping its rows. */
typedef struct time_census {
    wt_time_column times;
    wt_notes unheeded;
    double *seconds;
    size_t count;
} time_census;

enum {
    CENSUS_ROOM = WT_MAX_SAMPLES + WT_MAX_SAMPLES / 4
};

static int compare_seconds(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Returns whether the distinct times are within the limit. */
static bool drop_repeated_times(time_census *census) {
    qsort(census->seconds, census->count, sizeof *census->seconds, compare_seconds);
    size_t kept = 0;
    for (size_t i = 0; i < census->count; i++) {
        if (kept == 0 || census->seconds[i] != census->seconds[kept - 1]) {
            census->seconds[kept++] = census->seconds[i];
        }
    }
    census->count = kept;
    return kept <= WT_MAX_SAMPLES;
}

static bool count_time(wt_table *table, void *context) {
    time_census *census = context;
    double seconds;
    /* A bare number need only be told from the others. */
    bool timed = (census->times.second_column < 0 &&
                  wt_parse_number(wt_table_peek(table, census->times.column), &seconds)) ||
                 wt_time_column_read(&census->times, table, &census->unheeded, &seconds, NULL);
    if (timed && (census->count == 0 || seconds != census->seconds[census->count - 1])) {
        census->seconds[census->count++] = seconds;
    }
    return census->count < CENSUS_ROOM || drop_repeated_times(census);
}

static bool check_size(wt_count_rows *rows, const char *path, wt_error *error) {
    if (wt_table_count_lines(rows->table, WT_MAX_SAMPLES) <= WT_MAX_SAMPLES) {
        return true;
    }
    time_census census = {.times = rows->times};
    if (!WT_NEW(census.seconds, CENSUS_ROOM, error)) {
        return false;
    }
    wt_table_skim(rows->table, count_time, &census);
    bool within = census.count <= WT_MAX_SAMPLES || drop_repeated_times(&census);
    free(census.seconds);
    wt_notes_clear(&census.unheeded);
    return within || wt_refuse(error, "%s: more than %d times, which is the limit; split the file",
                               path, WT_MAX_SAMPLES);
}

static bool open_table(wt_count_rows *rows, const char *path, wt_error *error) {
    wt_source source;
    if (!wt_source_read(&source, rows->reading, path, error)) {
        return false;
    }
    rows->table = wt_table_from_source(&rows->table_reading, &source, wt_link_headings, error);
    if (rows->table == NULL || !wt_count_rows_start(rows, error)) {
        return false;
    }
    wt_time_column_look_ahead(&rows->times, rows->table);
    return check_size(rows, path, error);
}

static bool list_rows(wt_count_rows *rows, const char *path, row_list *list, wt_error *error) {
    wt_count_row row;
    for (bool usable; wt_count_rows_next(rows, &row, &usable);) {
        if (!WT_RESERVE(list->rows, list->capacity, list->count + 1, error)) {
            return false;
        }
        if (usable) {
            list->rows[list->count++] = row;
        }
    }
    return wt_count_rows_finish(rows, path, error) &&
           (rows->tally.rows_left_out <= rows->tally.rows_used ||
            wt_refuse(error, "%s: most rows cannot be used; the first problem is %s", path,
                      rows->first_problem.message));
}

static int compare_rows(const void *a, const void *b) {
    const wt_count_row *left = a;
    const wt_count_row *right = b;
    if (left->seconds != right->seconds) {
        return left->seconds < right->seconds ? -1 : 1;
    }
    if (left->count.place.line == right->count.place.line) {
        return left->column - right->column;
    }
    return (left->count.place.line > right->count.place.line) -
           (left->count.place.line < right->count.place.line);
}

static bool deliver_steps(wt_count_rows *rows, row_list *list, wt_error *error) {
    if (list->count > 1) {
        qsort(list->rows, list->count, sizeof *list->rows, compare_rows);
    }
    for (size_t i = 0; i < list->count; i++) {
        rows->tally.total_steps += i == 0 || list->rows[i].seconds != list->rows[i - 1].seconds;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!wt_count_rows_gather(rows, list->rows[i], error)) {
            return false;
        }
    }
    return wt_count_rows_deliver(rows, error);
}

bool wt_read_counts(wt_reading *reading, const char *path, const wt_counts_client *client,
                    wt_counts_tally *tally, wt_error *error) {
    wt_count_rows rows;
    row_list list = {0};
    bool ok = wt_count_rows_init(&rows, reading, client, error) && open_table(&rows, path, error) &&
              list_rows(&rows, path, &list, error) && deliver_steps(&rows, &list, error);
    *tally = rows.tally;
    free(list.rows);
    wt_count_rows_clear(&rows);
    return ok;
}
