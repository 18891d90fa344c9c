#include "formats/counts/counts_file.h"

#include "base/limits.h"
#include "base/memory.h"
#include "formats/counts/count_rows.h"

typedef struct row_list {
    wt_count_row *rows;
    size_t count, capacity;
} row_list;

static bool open_table(wt_count_rows *rows, wt_reading *reading, const char *path,
                       wt_error *error) {
    rows->table = wt_time_column_open(&rows->times, reading, &rows->table_reading, path,
                                      wt_link_headings, error);
    return rows->table != NULL && wt_count_rows_start(rows, error);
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
    return (left->count.place.line > right->count.place.line) -
           (left->count.place.line < right->count.place.line);
}

static bool deliver_steps(wt_count_rows *rows, const char *path, row_list *list, wt_error *error) {
    if (list->count > 1) {
        qsort(list->rows, list->count, sizeof *list->rows, compare_rows);
    }
    for (size_t i = 0; i < list->count; i++) {
        rows->tally.total_steps += i == 0 || list->rows[i].seconds != list->rows[i - 1].seconds;
    }
    if (rows->tally.total_steps > WT_MAX_SAMPLES) {
        return wt_refuse(error, "%s: more than %d times, which is the limit; split the file", path,
                         WT_MAX_SAMPLES);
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
    bool ok = wt_count_rows_init(&rows, &reading->notes, client, error) &&
              open_table(&rows, reading, path, error) && list_rows(&rows, path, &list, error) &&
              deliver_steps(&rows, path, &list, error);
    *tally = rows.tally;
    free(list.rows);
    wt_count_rows_clear(&rows);
    return ok;
}
