/* Reads a table row by row, as spreadsheets and people save it: separated by commas, semicolons,
 * tabs, bars, spaces or what a "sep=" line says; with quotes, titles above the header, empty rows,
 * comment rows that start with #, decimal commas and thousands marks.
 *
 *     wt_table *table = wt_table_open(reading, path, "volume|trips", error);
 *     int volume = wt_table_require(table, "volume|trips", error);
 *     while (wt_table_next(table)) { ... wt_table_number(table, volume, &value, &problem) ... }
 *     ok = wt_table_finish(table, error);
 *
 * Column names are given as "name|alias|alias". They match whatever their letter case, spaces,
 * hyphens and underscores, and without a unit in brackets: "Volume (veh/h)" is "volume".
 *
 * A column that was neither found by name nor had a cell taken is reported to formats/unread.h when
 * the table is freed, so the reading must outlive the table. */
#ifndef WT_FORMATS_TABLE_H
#define WT_FORMATS_TABLE_H

#include "formats/text/source.h"
#include "formats/text/spelling.h"

#include <stdio.h>

typedef struct wt_table wt_table;

/* The header is the first row that has one of the column names in `keys`. Failing that, or where
 * `keys` is NULL, it is the first row as wide as the data, which need not be a header at all: see
 * wt_table_keep_header. Refuses a file without rows. */
wt_table *wt_table_open(wt_reading *reading, const char *path, const char *keys, wt_error *error);

/* Likewise for text that was read already. Takes over the text, even on failure. */
wt_table *wt_table_from_source(wt_reading *reading, wt_source *source, const char *keys,
                               wt_error *error);

/* Likewise for a live stream, called `name` in messages. It waits for no more than the header
 * (one row more if that has none of the `keys`), and then for one line at a time. A line that
 * cannot be split into cells is noted as an error and skipped. */
wt_table *wt_table_from_stream(wt_reading *reading, FILE *stream, const char *name,
                               const char *keys, wt_error *error);

void wt_table_free(wt_table *table);

/* Reports the unread columns now, for a table that stays open while results are given. */
void wt_table_report_columns(const wt_table *table);

int wt_table_width(const wt_table *table);

/* The header's cell above `column`, as the file spells it. */
const char *wt_table_heading(const wt_table *table, int column);

/* The same as an id: see wt_table_id. */
const char *wt_table_heading_id(wt_table *table, int column);

/* All of them, for a message. */
wt_name_list wt_table_headings(const wt_table *table);

/* The column with the earliest of `names` that any has, or -1. A name that heads two columns gets
 * a warning, and the first is used. */
int wt_table_column(const wt_table *table, const char *names);

/* Likewise, but -1 comes with a refusal that lists the columns that there are. */
int wt_table_require(const wt_table *table, const char *names, wt_error *error);

/* Says that the columns with any of `names`, or with NULL all, cannot bear on the result if they
 * stay unread. They are still named, but get no warning. */
void wt_table_pass_over(wt_table *table, const char *names);
void wt_table_pass_over_column(wt_table *table, int column);

/* Refuses a file with more than `limit` rows of `things`, before a reader spends memory on them.
 * A row counts twice if its cell in `directed_column`, which may be -1, says false. */
bool wt_table_check_size(wt_table *table, int limit, const char *things, int directed_column,
                         wt_error *error);

/* For a table that turns out to have no header: the next wt_table_next gives that row as data. */
void wt_table_keep_header(wt_table *table);

/* Moves to the next row that is not empty. False at the end, or if the text is broken there. A row
 * with more cells than the header is noted as an error and skipped. */
bool wt_table_next(wt_table *table);

/* Looks ahead in a file, before the first wt_table_next: hands `take_row` each row until it returns
 * false, notes nothing, and goes back to the start. */
void wt_table_skim(wt_table *table, bool (*take_row)(wt_table *table, void *context),
                   void *context);

/* The lines below the header of a file, counted no further than one past `limit`. */
size_t wt_table_count_lines(const wt_table *table, size_t limit);

/* After the last wt_table_next: refuses if it was broken text that ended the rows. */
bool wt_table_finish(const wt_table *table, wt_error *error);

/* Where the current row starts; before the first row, the header. */
wt_place wt_table_place(const wt_table *table);

/* How many cells the current row has, blank ones included. */
int wt_table_row_width(const wt_table *table);

/* Whether the text ends in the current row, without a line end. */
bool wt_table_row_unfinished(const wt_table *table);

/* A cell of the current row, trimmed and without wt_csv_text's apostrophe. "" for column -1 and
 * past the end of a short row. Valid until the next row. */
const char *wt_table_text(const wt_table *table, int column);

/* The same, for a glance after which the column still counts as unread. */
const char *wt_table_peek(const wt_table *table, int column);

/* The same as an id: "110.0", which is how pandas writes 110, gives "110". */
const char *wt_table_id(wt_table *table, int column);

/* Whether the cell is empty, or says so: NA, N/A, NaN, null, None. True for column -1. */
bool wt_table_blank(const wt_table *table, int column);

/* The cell as a finite number. Refuses a blank, other text, and "1,234" or "1.234" where the table
 * does not show which mark is its decimal one. The message starts with the file and the line. */
bool wt_table_number(wt_table *table, int column, double *value, wt_error *error);

/* Says that `column` holds counts of vehicles. Such columns are written alike and mostly whole,
 * which helps to settle "1,234". A row in which one seems split at that comma ends the table with a
 * refusal, since to skip such rows would be to drop just the large counts. */
void wt_table_holds_counts(wt_table *table, int column);

/* Whether a count that wt_table_number refused is a number all the same, in a form that cannot be
 * settled. A reader that leaves out broken cells must refuse the table for this one. */
bool wt_table_count_is_obscure(const wt_table *table, int column);

/* For readers that list all problems at once: gives `fallback` for a blank cell; for one that
 * wt_table_number refuses, notes an error and gives `fallback` too. */
double wt_table_number_or(wt_table *table, int column, double fallback);

/* Likewise for true or false, in the spellings of wt_parse_flag. */
bool wt_table_flag_or(wt_table *table, int column, bool fallback);

#endif
