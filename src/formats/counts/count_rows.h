/* The rows of a table of detector counts, one at a time, and their gathering into time steps. A
 * row that cannot be used is noted as a warning and passed over. */
#ifndef WT_FORMATS_COUNT_ROWS_H
#define WT_FORMATS_COUNT_ROWS_H

#include "formats/counts/counts_file.h"
#include "formats/text/time_column.h"

typedef struct wt_count_row {
    double seconds; /* as in wt_timestamp */
    wt_count count;
    int column; /* of the count */
} wt_count_row;

/* The headings of the column of links, for wt_table_open. */
extern const char wt_link_headings[];

typedef struct wt_count_rows {
    const wt_counts_client *client;
    wt_reading *reading;
    wt_notes *notes;
    wt_reading table_reading; /* what the table notes there is passed on, errors as warnings */
    wt_table *table;          /* the caller opens it on `table_reading` */
    wt_time_column times;
    int link_column, count_column;
    int *link_of_column; /* of a wide table, or -1; NULL for a long one */
    int wide_count;      /* its columns of counts */
    double row_seconds;  /* the time of its current row, once read; else NaN */
    wt_error refusal;    /* that ended the rows */
    wt_counts_tally tally;
    wt_error first_problem;

    double step_seconds; /* of the step being gathered or, if that is empty, of the last one */
    bool goes_back;      /* as in wt_count_step */
    int gathered;
    wt_count *counts;
    int *slot_of_link; /* its position in `counts` plus 1, or 0 */
} wt_count_rows;

/* Clear `rows` afterwards in any case. */
bool wt_count_rows_init(wt_count_rows *rows, wt_reading *reading, const wt_counts_client *client,
                        wt_error *error);
void wt_count_rows_clear(wt_count_rows *rows);

/* Finds the columns of the open table. */
bool wt_count_rows_start(wt_count_rows *rows, wt_error *error);

/* Moves on by one row, or in a wide table by one cell; false at the end. Sets `usable` if it could
 * fill `row`. */
bool wt_count_rows_next(wt_count_rows *rows, wt_count_row *row, bool *usable);

/* After the last row: refuses broken text, and a table without one usable row. */
bool wt_count_rows_finish(const wt_count_rows *rows, const char *file, wt_error *error);

/* Whether `row` is of the step being gathered, or of the last one. */
bool wt_count_rows_in_step(const wt_count_rows *rows, wt_count_row row);

/* Adds `row` to its step, after handing the client the step before if that has another time. */
bool wt_count_rows_gather(wt_count_rows *rows, wt_count_row row, wt_error *error);

/* Hands the client the step being gathered, unless that is empty. */
bool wt_count_rows_deliver(wt_count_rows *rows, wt_error *error);

/* Empties the step being gathered. */
void wt_count_rows_forget_step(wt_count_rows *rows);

#endif
