/* The results of a run, as tables of named, typed columns.
 *
 * A run fills each table cell by cell, and a row ends with its last column. Every row goes at once
 * to all who read the table: NAME.csv, a GeoJSON layer, the listener of wardrop.h and the report.
 * So a long table takes no memory.
 *
 * No call here reports a failure. The first one is kept for wt_results_ok, later calls do nothing,
 * and a table that could not be started is NULL, which they all accept. */
#ifndef WT_FORMATS_RESULT_H
#define WT_FORMATS_RESULT_H

#include "base/notes.h"
#include "base/output.h"
#include "network/network.h"

typedef struct wt_result wt_result;

/* Set the first four fields and zero the rest. */
typedef struct wt_results {
    wt_output *output;     /* NULL writes no files */
    wt_listener *listener; /* is handed the rows, unless NULL */
    void *context;
    wt_notes *notes;
    wt_result *newest;
    wt_error failure;
} wt_results;

/* Entries for a list of columns, which ends with {0}. */
/* clang-format off */
#define WT_TEXT(name) {name, "", WT_COLUMN_TEXT, 0, NULL, NULL}
#define WT_FLAG(name) {name, "", WT_COLUMN_FLAG, 0, NULL, NULL}
#define WT_ROUNDED(name, unit, digits) {name, unit, WT_COLUMN_NUMBER, digits, NULL, NULL}
#define WT_EXACT(name, unit) WT_ROUNDED(name, unit, 0)
#define WT_LINK_COLUMNS WT_TEXT("link"), WT_TEXT("from"), WT_TEXT("to")
/* clang-format on */

/* Starts the table `name`. It copies `columns`, with their names and units. The table
 * lasts as long as `results`. */
wt_result *wt_result_start(wt_results *results, const char *name, const wt_column *columns);

/* Likewise, but the rows go only to `file`, as CSV: the answers to a live stream. */
wt_result *wt_result_start_in(wt_results *results, FILE *file, const wt_column *columns);

/* These three come before the first cell. The first adds `column`, called NAME_SUFFIX if there is a
 * `suffix`. The second adds it for each of `names`, unless there is only one: "flow_lorry". The
 * third keeps the rows of a short table in memory, for the report. */
void wt_result_add_column(wt_result *table, wt_column column, const char *suffix);
void wt_result_add_each(wt_result *table, wt_column column, const wt_names *names);
void wt_result_keep(wt_result *table);

/* The rows that follow, each of which has a link, are also the features of STEM.geojson. Another
 * call ends that file. `network` is that of the links. */
void wt_result_map(wt_result *table, const char *stem, const wt_network *network);

void wt_result_text(wt_result *table, const char *text);
void wt_result_number(wt_result *table, double value); /* NaN is a blank; a flag is 0 or 1 */
void wt_result_numbers(wt_result *table, const double *values, size_t count);
#define WT_RESULT_NUMBERS(table, ...)                                                              \
    wt_result_numbers(table, (const double[]){__VA_ARGS__},                                        \
                      sizeof((const double[]){__VA_ARGS__}) / sizeof(double))

/* The first cell of WT_LINK_COLUMNS, or all three. A kept table borrows `network`. */
void wt_result_link_id(wt_result *table, const wt_network *network, int link);
void wt_result_link(wt_result *table, const wt_network *network, int link);

/* Closes the table's files. Needed only where a run has a great many tables. */
void wt_result_end(wt_result *table);

/* Opens a result that is no table, such as a scenario. NULL after a failure, or if no files are
 * written. wt_results_close_file accepts that. */
FILE *wt_results_open_file(wt_results *results, const char *name);
void wt_results_close_file(wt_results *results, FILE *file, const char *name);

/* Where to record a failure of the caller's own; NULL if there is one already. */
wt_error *wt_results_error(wt_results *results);

/* False, with the first failure, once anything has failed. A long run asks as it goes. */
bool wt_results_ok(const wt_results *results, wt_error *error);

/* Ends all tables, and is then like wt_results_ok. */
bool wt_results_end(wt_results *results, wt_error *error);

/* Frees the tables, whether they have ended or not. */
void wt_results_clear(wt_results *results);

/* ---- Reading a table that was kept ---- */

typedef struct wt_cell {
    const char *text; /* NULL for a number */
    double number;
    const wt_network *network; /* with `link`, in the first of WT_LINK_COLUMNS; else NULL */
    int link;
} wt_cell;

/* The table called `name`, or NULL, which has no rows. */
const wt_result *wt_results_find(const wt_results *results, const char *name);
size_t wt_result_row_count(const wt_result *table);

/* NaN if there is no such column. */
wt_cell wt_result_cell(const wt_result *table, size_t row, const char *column);

#endif
