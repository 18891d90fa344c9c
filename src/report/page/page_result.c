/* Showing part of a result as a table of the page. */
#include "base/memory.h"
#include "report/page/page_items.h"
#include "report/words.h"

#include <math.h>
#include <string.h>

static bool is_shown(const wt_result *table, const wt_view *view, size_t row) {
    return (!view->scenario ||
            strcmp(wt_result_cell(table, row, "scenario").text, view->scenario) == 0) &&
           (!view->flag || wt_result_cell(table, row, view->flag).number == 1);
}

static double weight_of(const wt_result *table, const wt_view *view, size_t row) {
    double value = view->by ? wt_result_cell(table, row, view->by).number : 1;
    return view->sign ? view->sign * value : fabs(value);
}

/* Rows that differ only by rounding keep their order. */
int wt_view_rows(const wt_result *table, const wt_view *view, size_t *rows) {
    int count = 0, limit = view->most_rows > 0 ? view->most_rows : (int)wt_result_row_count(table);
    for (size_t row = 0; row < wt_result_row_count(table); row++) {
        double weight = is_shown(table, view, row) ? weight_of(table, view, row) : 0;
        int at = count;
        while (at > 0 && weight > weight_of(table, view, rows[at - 1]) * (1 + 1e-9)) {
            at--;
        }
        if (weight > 0 && at < limit) {
            count += count < limit;
            memmove(rows + at + 1, rows + at, (size_t)(count - 1 - at) * sizeof *rows);
            rows[at] = row;
        }
    }
    return count;
}

static double value_of(const wt_result *table, size_t row, const wt_shown_column *shown) {
    double less = shown->less ? wt_result_cell(table, row, shown->less).number : 0;
    return (wt_result_cell(table, row, shown->column).number - less) *
           (shown->scale != 0 ? shown->scale : 1);
}

/* Enough for the column's largest number to have two or three digits. */
static int decimals_of(const wt_result *table, const wt_shown_column *shown, const size_t *rows,
                       int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, fabs(value_of(table, rows[i], shown)));
    }
    return shown->ratio                       ? 2
           : largest >= 100 || largest < 5e-4 ? 0
           : largest >= 10                    ? 1
           : largest >= 0.1                   ? 2
                                              : 3;
}

static void show_evenly(wt_page *page, double value, int decimals, bool change) {
    double scale = pow(10, decimals), rounded = round(value * scale) / scale + 0.0;
    if (!isfinite(value) || fabs(value) >= 1000) {
        (change ? wt_page_change : wt_page_number)(page, value);
    } else {
        wt_page_cell(page, change && rounded != 0 ? "%+.*f" : "%.*f", decimals, rounded);
    }
}

static void show_cell(wt_page *page, const wt_result *table, size_t row,
                      const wt_shown_column *shown, int decimals) {
    wt_cell cell = wt_result_cell(table, row, shown->column);
    char label[WT_LABEL_SIZE];
    bool change = shown->change || shown->less;
    if (cell.text) {
        wt_page_cell(page, "%s",
                     cell.network ? wt_link_label(label, cell.network, cell.link) : cell.text);
    } else if (decimals >= 0) {
        show_evenly(page, value_of(table, row, shown), decimals, change);
    } else {
        (change ? wt_page_change : wt_page_number)(page, value_of(table, row, shown));
    }
}

void wt_page_result(wt_page *page, const wt_result *table, const wt_view *view) {
    const char *headings[WT_MOST_COLUMNS + 1] = {NULL};
    const wt_shown_column *columns[WT_MOST_COLUMNS];
    int decimals[WT_MOST_COLUMNS], width = 0;
    size_t *rows = NULL;
    if (!WT_NEW(rows, wt_result_row_count(table), NULL)) {
        page->out_of_memory = true;
        return;
    }
    int count = wt_view_rows(table, view, rows);
    for (const wt_shown_column *shown = view->columns; shown->heading; shown++) {
        if (*shown->heading && width < WT_MOST_COLUMNS) {
            headings[width] = shown->heading;
            decimals[width] = view->even ? decimals_of(table, shown, rows, count) : -1;
            columns[width++] = shown;
        }
    }
    wt_page_table(page, view->title, headings, view->note);
    for (int i = 0; i < count * width; i++) {
        show_cell(page, table, rows[i / width], columns[i % width], decimals[i % width]);
    }
    free(rows);
}
