#include "formats/text/time_column.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FULL_HEADINGS "date_time|timestamp|time_h"
#define DATE_HEADINGS "date|count_date|day"
#define TIME_HEADINGS "time|start_time|time_of_day|interval_start|hour|hours"

const char wt_time_headings[] = FULL_HEADINGS "|" DATE_HEADINGS "|" TIME_HEADINGS;

enum {
    HOUR = 3600,
    CELLS_SIZE = 128
};

bool wt_time_column_find(wt_time_column *times, const wt_table *table) {
    int full = wt_table_column(table, FULL_HEADINGS);
    int date = wt_table_column(table, DATE_HEADINGS);
    int time = wt_table_column(table, TIME_HEADINGS);
    times->column = full >= 0 ? full : date >= 0 ? date : time;
    times->second_column = full < 0 && date >= 0 ? time : -1;
    return times->column >= 0;
}

static bool seek_date_order(wt_table *table, void *context) {
    wt_date_order *order = context;
    for (int c = 0; c < wt_table_row_width(table) && *order == WT_ORDER_UNKNOWN; c++) {
        const char *cell = wt_table_peek(table, c);
        *order = cell[strspn(cell, "0123456789")] ? wt_date_order_shown(cell) : WT_ORDER_UNKNOWN;
    }
    return *order == WT_ORDER_UNKNOWN;
}

void wt_time_column_look_ahead(wt_time_column *times, wt_table *table) {
    wt_table_skim(table, seek_date_order, &times->order);
}

/* Of two columns, either may hold the whole time: the other is then a weekday, or says it again. */
static bool parse_cells(const wt_time_column *times, const char *first, const char *second,
                        wt_timestamp *stamp, wt_error *error) {
    if (times->second_column < 0) {
        return wt_parse_timestamp(first, times->order, stamp, error);
    }
    if (wt_parse_timestamp(second, times->order, stamp, NULL) && stamp->dated) {
        return true;
    }
    if (wt_parse_timestamp(first, times->order, stamp, NULL) && stamp->dated &&
        fmod(stamp->seconds, 24 * HOUR) != 0) {
        return true;
    }
    /* A spreadsheet may have given the date a midnight of its own. */
    const char *midnight = strstr(first, "00:00");
    int length =
        midnight != NULL && midnight > first ? (int)(midnight - first) - 1 : CELLS_SIZE / 2;
    char both[CELLS_SIZE];
    snprintf(both, sizeof both, "%.*s %.60s", length, first, second);
    return wt_parse_timestamp(both, times->order, stamp, error);
}

/* A spreadsheet stores a date as days from 1900, which is what a lost format leaves behind. */
static bool is_day_number(const wt_time_column *times, const wt_table *table, wt_timestamp stamp) {
    double number;
    return !stamp.dated && wt_parse_number(wt_table_text(table, times->column), &number) &&
           number > 25000 && number < 80000 &&
           wt_table_column(table, "time_h|hours|hour") != times->column;
}

static bool check_kind(wt_time_column *times, const wt_table *table, wt_timestamp stamp,
                       wt_error *error) {
    const char *text = wt_table_text(table, times->column);
    if (!times->started && is_day_number(times, table, stamp)) {
        return wt_refuse(error,
                         "\"%.60s\" looks like a spreadsheet's day number; format the column as "
                         "dates or, if these are hours, head it time_h",
                         text);
    }
    if (times->started && stamp.dated != times->first.dated) {
        times->unlike_rows++;
        return wt_refuse(error, "\"%.60s\" has %s date, unlike the first row; write all alike",
                         text, stamp.dated ? "a" : "no");
    }
    return true;
}

static double on_local_clock(wt_time_column *times, wt_timestamp stamp, wt_place place,
                             wt_notes *notes) {
    int offset = times->local_zone
                     ? wt_time_zone_offset(times->local_zone, stamp.seconds - stamp.offset)
                     : stamp.offset;
    if (!times->started && offset == 0 && !times->local_zone) {
        wt_note(notes, WT_NOTE_ASSUMED, "times in UTC", place,
                "times are in UTC, which is taken as the local clock");
    }
    if (!times->local_zone && times->first.zoned && abs(offset - times->first.offset) > HOUR) {
        wt_note(notes, WT_NOTE_ASSUMED, "times in another zone", place,
                "a time at UTC%+g is put on the clock of the rows before", (double)offset / HOUR);
        offset = times->offset;
    }
    if (times->started && times->first.zoned && offset != times->offset) {
        wt_note(notes, WT_NOTE_ASSUMED, "clock changes", place,
                "the clock changes from UTC%+g to UTC%+g; traffic is taken to follow it",
                (double)times->offset / HOUR, (double)offset / HOUR);
    }
    times->offset = offset;
    return stamp.seconds - stamp.offset + offset;
}

bool wt_time_column_read(wt_time_column *times, wt_table *table, wt_notes *notes, double *seconds,
                         wt_error *error) {
    wt_place place = wt_table_place(table);
    const char *text = wt_table_text(table, times->column);
    char plain[WT_NUMBER_SIZE];
    double hours;
    if (strchr(text, ',') != NULL && wt_table_number(table, times->column, &hours, NULL)) {
        wt_format_exact(plain, hours);
        text = plain;
    }
    wt_timestamp stamp;
    wt_error cause;
    if (!parse_cells(times, text, wt_table_text(table, times->second_column), &stamp, &cause) ||
        !check_kind(times, table, stamp, &cause)) {
        return wt_refuse(error, "%s:%ld: %s", place.file, place.line, cause.message);
    }
    if (times->order == WT_ORDER_UNKNOWN) {
        times->order = wt_date_order_shown(text);
    }
    if (!times->started) {
        times->first = stamp;
    }
    *seconds = stamp.zoned ? on_local_clock(times, stamp, place, notes) : stamp.seconds;
    times->started = true;
    times->unlike_rows = 0;
    return true;
}
