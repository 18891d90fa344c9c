/* The numbers in a table. "1,234" and "1.234" can each be read in two ways, a thousand times apart;
 * the other numbers of the table must settle which is meant. */
#include "base/number.h"
#include "formats/text/table_parts.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

enum sign {
    POINT = 1, /* a number proves that this is the decimal mark */
    COMMA = 2,
    MARKS = POINT | COMMA,
    HUNDREDS = 4,  /* a whole number from 100 to 999 */
    UNGROUPED = 8, /* a larger one, without a mark */
    LAST_ZERO = 16 /* a number with two readings that ends in 0, as 1,250 does */
};

static unsigned signs_of(const char *cell) {
    size_t digits = strspn(cell, DIGITS);
    if (cell[digits] == '\0') {
        return digits < 3 || *cell == '0' ? 0 : digits == 3 ? HUNDREDS : UNGROUPED;
    }
    if (!strpbrk(cell, ".,")) {
        return 0;
    }
    wt_numeral numeral = wt_read_numeral(cell);
    bool point = !isnan(numeral.with_point), comma = !isnan(numeral.with_comma);
    if (point && comma) {
        return cell[strlen(cell) - 1] == '0' ? LAST_ZERO : 0;
    }
    return point ? POINT : comma ? COMMA : 0;
}

void wt_table_collect_signs(wt_table *table, const wt_rows *row) {
    for (int column = 0; column < row->extent && column < table->header.count; column++) {
        unsigned signs = signs_of(wt_rows_cell(row, column));
        table->columns[column].signs |= signs;
        table->signs |= signs;
        table->count_signs |= table->columns[column].counts ? signs : 0;
    }
}

void wt_table_holds_counts(wt_table *table, int column) {
    table->columns[column].counts = true;
    table->count_signs |= table->columns[column].signs;
}

static void survey(wt_table *table) {
    table->surveyed = true;
    char separator = table->row.separator;
    const char *text = table->source.text + table->data.offset;
    bool no_commas = separator != ';' && !strchr(text, separator == ',' ? '"' : ',');
    wt_rows rows = {.source = &table->source, .separator = separator, .cursor = table->data};
    while (!(no_commas && (table->signs & POINT)) && wt_rows_split(&rows, LONG_MAX, NULL)) {
        wt_table_collect_signs(table, &rows);
    }
    wt_rows_clear(&rows);
}

/* Whether the column runs from plain hundreds on into numbers with a mark. Were those decimals,
 * a program that writes 300 without any would not write 1,250 with a last zero. Counts, which are
 * mostly whole, need no such zero to show an unusual mark for what it is. */
static bool shows_thousands(const wt_table *table, int column, bool usual_mark) {
    const wt_column_state *state = &table->columns[column];
    unsigned signs = state->counts ? table->count_signs : state->signs;
    return (signs & HUNDREDS) && !(signs & UNGROUPED) &&
           ((signs & LAST_ZERO) || (state->counts && !usual_mark));
}

/* POINT or COMMA for `text`, which has two readings; anything else if the table does not tell. The
 * column's other numbers decide, or failing that the table's. A point needs no proof, except among
 * semicolons, which go with decimal commas. */
static unsigned decimal_mark(wt_table *table, int column, const char *text) {
    if (!table->surveyed && !table->row.stream) {
        survey(table);
    }
    unsigned own = table->columns[column].signs & MARKS, all = table->signs & MARKS;
    unsigned written = strchr(text, ',') ? COMMA : POINT;
    bool usual = written == (table->row.separator == ';' ? COMMA : POINT);
    if (own || all) {
        return own ? own : all == MARKS && usual && written == POINT ? POINT : all;
    }
    if (!shows_thousands(table, column, usual)) {
        return usual && written == POINT ? POINT : 0;
    }
    if (!usual && !table->told_of_thousands) {
        table->told_of_thousands = true;
        wt_note(table->notes, WT_NOTE_ASSUMED, "thousands marks", wt_table_place(table),
                "the mark in \"%.60s\" is taken to set off thousands, since the smaller numbers of "
                "its kind are whole",
                text);
    }
    return usual ? 0 : MARKS ^ written;
}

static bool refuse_cell(const wt_table *table, int column, const char *cause, wt_error *error) {
    wt_place place = wt_table_place(table);
    const char *heading = table->header_is_data ? "" : wt_table_heading(table, column);
    char name[64];
    if (*heading) {
        snprintf(name, sizeof name, "\"%.60s\"", heading);
    } else {
        snprintf(name, sizeof name, "%d", column + 1);
    }
    const char *text = wt_rows_cell(&table->row, column);
    if (*text == '\0') {
        return wt_refuse(error, "%s:%ld: column %s is empty; fill in a number", place.file,
                         place.line, name);
    }
    return wt_refuse(error, "%s:%ld: \"%.60s\" in column %s %s", place.file, place.line, text, name,
                     cause);
}

bool wt_table_number(wt_table *table, int column, double *value, wt_error *error) {
    const char *text = wt_table_take_cell(table, column);
    const char *end = wt_scan_number(text, value);
    if (end && *end == '\0' && (end - text < 5 || end[-4] != '.')) {
        return true;
    }
    wt_numeral numeral = wt_read_numeral(text);
    *value = isnan(numeral.with_point) ? numeral.with_comma : numeral.with_point;
    if (isnan(*value)) {
        return refuse_cell(table, column, "is not a finite number", error);
    }
    if (isnan(numeral.with_comma) || numeral.with_comma == *value) {
        return true;
    }
    unsigned mark = decimal_mark(table, column, text);
    *value = mark == COMMA ? numeral.with_comma : numeral.with_point;
    return mark == POINT || mark == COMMA ||
           refuse_cell(table, column,
                       "is ambiguous: its mark may set off thousands or decimals; save the table "
                       "without thousands marks, or with other than three decimals",
                       error);
}

double wt_table_number_or(wt_table *table, int column, double fallback) {
    double value = fallback;
    wt_error problem;
    if (!wt_table_blank(table, column) && !wt_table_number(table, column, &value, &problem)) {
        wt_note(table->notes, WT_NOTE_ERROR, "cells that are not numbers", (wt_place){0}, "%s",
                problem.message);
        return fallback;
    }
    return value;
}

/* A stream that has written large counts plainly has no such form: there it is a broken line. */
static bool may_group_counts(const wt_table *table) {
    return !table->row.stream || !(table->count_signs & UNGROUPED);
}

bool wt_table_count_is_obscure(const wt_table *table, int column) {
    const char *text = wt_rows_cell(&table->row, column);
    bool grouped = text[strspn(text, DIGITS ".,' ")] == '\0' && strpbrk(text, DIGITS);
    return may_group_counts(table) && (wt_is_numeral(text) || (grouped && !table->row.stream));
}

bool wt_table_count_is_split(const wt_table *table) {
    const wt_rows *row = &table->row;
    for (int column = 0; row->separator == ',' && column < table->header.count; column++) {
        const char *start = wt_rows_cell(row, column), *rest = wt_rows_cell(row, column + 1);
        size_t digits = strspn(start, DIGITS);
        if (table->columns[column].counts && digits >= 1 && digits <= 2 && !start[digits] &&
            *start != '0' && strspn(rest, DIGITS) == 3) {
            return may_group_counts(table);
        }
    }
    return false;
}
