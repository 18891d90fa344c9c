#include "formats/results/result.h"

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/results/geojson.h"

#include <math.h>
#include <string.h>

enum {
    BATCH_CELLS = 1 << 16 /* held for the listener at a time */
};

/* A cell as it is held. Its text is a number in the table's `texts`, or -1. */
typedef struct held_cell {
    double number;
    const wt_network *network;
    int link, text;
} held_cell;

/* Long tables repeat a time down a column, and finding its digits is slow. */
typedef struct spelling {
    double number;
    char text[WT_NUMBER_SIZE];
} spelling;

struct wt_result {
    wt_results *results;
    wt_result *older;
    char *name, *csv_name, *map_name;
    wt_column *columns;
    spelling *last_of_column;
    size_t column_count, column_capacity, next_column;
    bool begun, ended, kept, heard;
    wt_csv csv;
    FILE *map;
    size_t feature_count;
    held_cell *cells; /* by row, then column */
    size_t cell_count, cell_capacity;
    wt_names texts;
};

wt_error *wt_results_error(wt_results *results) {
    return results->failure.status == WT_OK ? &results->failure : NULL;
}

bool wt_results_ok(const wt_results *results, wt_error *error) {
    if (results->failure.status != WT_OK && error) {
        *error = results->failure;
    }
    return results->failure.status == WT_OK;
}

/* Where a failure of `table` goes; NULL if there is no point in going on. */
static wt_error *alive(wt_result *table) {
    return table && !table->ended ? wt_results_error(table->results) : NULL;
}

FILE *wt_results_open_file(wt_results *results, const char *name) {
    wt_error *error = wt_results_error(results);
    return error && name && results->output ? wt_output_open(results->output, name, error) : NULL;
}

void wt_results_close_file(wt_results *results, FILE *file, const char *name) {
    if (file) {
        wt_output_close(results->output, file, name, wt_results_error(results));
    }
}

static wt_result *add_table(wt_results *results, const wt_column *columns) {
    wt_error *error = wt_results_error(results);
    wt_result *table = NULL;
    if (error && WT_NEW(table, 1, error)) {
        *table = (wt_result){.results = results, .older = results->newest};
        results->newest = table;
    }
    for (; columns->name; columns++) {
        wt_result_add_column(table, *columns, NULL);
    }
    return table;
}

wt_result *wt_result_start(wt_results *results, const char *name, const wt_column *columns) {
    wt_result *table = add_table(results, columns);
    if (alive(table) && (table->name = wt_text_copy(name, alive(table)))) {
        table->csv_name = wt_text_format(alive(table), "%s.csv", name);
        table->csv.file = wt_results_open_file(results, table->csv_name);
        table->heard = results->listener != NULL;
    }
    return table;
}

wt_result *wt_result_start_in(wt_results *results, FILE *file, const wt_column *columns) {
    wt_result *table = add_table(results, columns);
    if (table) {
        table->csv.file = file;
    }
    return table;
}

void wt_result_add_column(wt_result *table, wt_column column, const char *suffix) {
    wt_error *error = alive(table);
    if (error &&
        WT_RESERVE(table->columns, table->column_capacity, table->column_count + 1, error)) {
        column.name = suffix ? wt_text_format(error, "%s_%s", column.name, suffix)
                             : wt_text_copy(column.name, error);
        column.unit = wt_text_copy(column.unit, error);
        table->columns[table->column_count++] = column;
    }
}

void wt_result_add_each(wt_result *table, wt_column column, const wt_names *names) {
    for (int i = 0; names->count > 1 && i < names->count; i++) {
        wt_result_add_column(table, column, wt_names_at(names, i));
    }
}

void wt_result_keep(wt_result *table) {
    if (table) {
        table->kept = true;
    }
}

/* The first cell, or the end, settles the columns. */
static bool begin(wt_result *table) {
    if (!alive(table) || table->begun) {
        return alive(table) != NULL;
    }
    table->begun = WT_NEW(table->last_of_column, table->column_count, alive(table));
    for (size_t c = 0; table->begun && table->csv.file && c < table->column_count; c++) {
        table->last_of_column[c].number = NAN;
        wt_csv_text(&table->csv, table->columns[c].name);
    }
    if (table->csv.file) {
        wt_csv_end_row(&table->csv);
    }
    return table->begun;
}

static void end_map(wt_result *table) {
    if (table->map) {
        wt_geojson_end(table->map);
    }
    wt_results_close_file(table->results, table->map, table->map_name);
    free(table->map_name);
    table->map = NULL;
    table->map_name = NULL;
}

void wt_result_map(wt_result *table, const char *stem, const wt_network *network) {
    if (!alive(table)) {
        return;
    }
    end_map(table);
    table->map_name = stem ? wt_text_format(alive(table), "%s.geojson", stem) : NULL;
    table->map = wt_results_open_file(table->results, table->map_name);
    table->feature_count = 0;
    if (table->map) {
        wt_geojson_start(table->map, network, table->results->notes, alive(table));
    }
}

static void add_feature(wt_result *table, const held_cell *row) {
    const held_cell *place = row;
    while (!place->network && place + 1 < row + table->column_count) {
        place++;
    }
    if (!place->network) {
        wt_error_set(alive(table), WT_FAILURE, "a row of %s has no link", table->map_name);
        return;
    }
    wt_geojson_start_feature(table->map, table->feature_count++, place->network, place->link,
                             alive(table));
    for (size_t c = 0; c < table->column_count; c++) {
        const wt_column *column = &table->columns[c];
        const char *text = row[c].text < 0 ? NULL : wt_names_at(&table->texts, row[c].text);
        wt_geojson_property(table->map, column->name, text, row[c].number, alive(table));
    }
    wt_geojson_end_feature(table->map, place->network, place->link, table->results->notes);
}

/* Turns the rows that are held into columns, for the listener. */
static void hand_over(wt_result *table) {
    wt_error *error = alive(table);
    size_t width = table->column_count, rows = wt_result_row_count(table);
    double *numbers = NULL;
    const char **texts = NULL;
    const wt_column **columns = NULL;
    bool ok = error && WT_NEW(numbers, rows * width, error) && WT_NEW(texts, rows * width, error) &&
              WT_NEW(columns, width, error);
    for (size_t c = 0; ok && c < width; c++) {
        wt_column *column = &table->columns[c];
        columns[c] = column;
        column->numbers = column->type == WT_COLUMN_TEXT ? NULL : numbers + c * rows;
        column->texts = column->type == WT_COLUMN_TEXT ? texts + c * rows : NULL;
        for (size_t r = 0; r < rows; r++) {
            const held_cell *cell = &table->cells[r * width + c];
            numbers[c * rows + r] = cell->number;
            texts[c * rows + r] = cell->text < 0 ? "" : wt_names_at(&table->texts, cell->text);
        }
    }
    wt_event event = {WT_EVENT_ROWS, table->name, 0, rows, (int)width, columns};
    if (ok && !table->results->listener(table->results->context, &event)) {
        wt_error_set(error, WT_FAILURE, "the run was cancelled");
    }
    free(numbers);
    free((void *)texts);
    free((void *)columns);
}

static void close_csv(wt_result *table) {
    wt_results_close_file(table->results, table->csv_name ? table->csv.file : NULL,
                          table->csv_name);
    table->csv.file = NULL;
}

static void end_row(wt_result *table) {
    table->next_column = 0;
    if (table->csv.file) {
        wt_csv_end_row(&table->csv);
        if (table->csv_name && ferror_unlocked(table->csv.file)) {
            close_csv(table); /* so that a full disk ends a long run early */
        }
    }
    if (table->map) {
        add_feature(table, table->cells + table->cell_count - table->column_count);
    }
    if (!table->kept && table->cell_count >= BATCH_CELLS) {
        if (table->heard) {
            hand_over(table);
        }
        table->cell_count = 0;
        wt_names_clear(&table->texts);
    }
}

static void write_number(wt_result *table, double value) {
    const wt_column *column = &table->columns[table->next_column];
    spelling *last = &table->last_of_column[table->next_column];
    if (isnan(value) || column->type == WT_COLUMN_FLAG) {
        wt_csv_plain(&table->csv, isnan(value) ? "" : value != 0 ? "yes" : "no");
        return;
    }
    if (value != last->number || signbit(value) != signbit(last->number)) {
        last->number = value;
        column->digits ? wt_format_digits(last->text, value, column->digits)
                       : wt_format_exact(last->text, value);
    }
    wt_csv_plain(&table->csv, last->text);
}

static void add_cell(wt_result *table, const char *text, held_cell cell) {
    if (!begin(table)) {
        return;
    }
    const wt_column *column = &table->columns[table->next_column];
    wt_error *error = alive(table);
    if ((column->type == WT_COLUMN_TEXT) != (text != NULL)) {
        wt_error_set(error, WT_FAILURE, "a cell of the wrong type for the column %s", column->name);
        return;
    }
    if (table->csv.file) {
        text ? wt_csv_text(&table->csv, text) : write_number(table, cell.number);
    }
    if (table->kept || table->heard || table->map) {
        cell.text = text ? wt_names_add(&table->texts, text, error) : -1;
        if (!WT_RESERVE(table->cells, table->cell_capacity, table->cell_count + 1, error)) {
            return;
        }
        table->cells[table->cell_count++] = cell;
    }
    if (++table->next_column == table->column_count) {
        end_row(table);
    }
}

void wt_result_text(wt_result *table, const char *text) {
    add_cell(table, text, (held_cell){.number = NAN});
}

void wt_result_number(wt_result *table, double value) {
    add_cell(table, NULL, (held_cell){.number = value});
}

void wt_result_numbers(wt_result *table, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        wt_result_number(table, values[i]);
    }
}

void wt_result_link_id(wt_result *table, const wt_network *network, int link) {
    add_cell(table, wt_names_at(&network->link_ids, link), (held_cell){NAN, network, link, -1});
}

void wt_result_link(wt_result *table, const wt_network *network, int link) {
    wt_result_link_id(table, network, link);
    wt_result_text(table, wt_names_at(&network->node_ids, network->links[link].from));
    wt_result_text(table, wt_names_at(&network->node_ids, network->links[link].to));
}

void wt_result_end(wt_result *table) {
    if (!table || table->ended) {
        return;
    }
    if (begin(table) && table->next_column != 0) {
        wt_error_set(alive(table), WT_FAILURE, "the last row of %s is not whole", table->name);
    }
    if (table->heard) {
        hand_over(table);
    }
    close_csv(table);
    end_map(table);
    table->ended = true;
}

/* The list runs from the newest, and listeners expect tables in the order started. */
bool wt_results_end(wt_results *results, wt_error *error) {
    for (const wt_result *last = NULL; last != results->newest;) {
        wt_result *table = results->newest;
        while (table->older != last) {
            table = table->older;
        }
        wt_result_end(table);
        last = table;
    }
    return wt_results_ok(results, error);
}

void wt_results_clear(wt_results *results) {
    wt_error_set(wt_results_error(results), WT_FAILURE, "the run has ended");
    for (wt_result *table; (table = results->newest);) {
        results->newest = table->older;
        wt_result_end(table);
        for (size_t c = 0; c < table->column_count; c++) {
            free((void *)table->columns[c].name);
            free((void *)table->columns[c].unit);
        }
        free(table->columns);
        free(table->last_of_column);
        free(table->cells);
        free(table->name);
        free(table->csv_name);
        wt_names_clear(&table->texts);
        free(table);
    }
}

const wt_result *wt_results_find(const wt_results *results, const char *name) {
    const wt_result *table = results->newest;
    while (table && !(table->name && strcmp(table->name, name) == 0)) {
        table = table->older;
    }
    return table;
}

size_t wt_result_row_count(const wt_result *table) {
    return table && table->cell_count ? table->cell_count / table->column_count : 0;
}

wt_cell wt_result_cell(const wt_result *table, size_t row, const char *column) {
    for (size_t c = 0; c < table->column_count; c++) {
        if (strcmp(table->columns[c].name, column) == 0) {
            const held_cell *cell = &table->cells[row * table->column_count + c];
            return (wt_cell){cell->text < 0 ? NULL : wt_names_at(&table->texts, cell->text),
                             cell->number, cell->network, cell->link};
        }
    }
    return (wt_cell){.number = NAN};
}
