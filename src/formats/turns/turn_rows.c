#include "formats/turns/turn_rows.h"

#include "base/c_locale.h"
#include "base/text.h"
#include "study/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void wt_turn_row_error(const wt_turn_rows *rows, const char *format, ...) {
    wt_error cause;
    va_list values;
    va_start(values, format);
    wt_vprint(cause.message, sizeof cause.message, format, values);
    va_end(values);
    wt_note(rows->notes, WT_NOTE_ERROR, "turns that cannot be read", wt_table_place(rows->table),
            "%s", cause.message);
}

int wt_turn_row_id(const wt_turn_rows *rows, int column, const wt_names *ids, const char *noun) {
    int number = wt_names_find(ids, wt_table_text(rows->table, column));
    number = number >= 0 ? number : wt_names_find(ids, wt_table_id(rows->table, column));
    if (number < 0) {
        wt_turn_row_error(rows,
                          "%s is \"%.60s\", which is no %s of the network; correct it, or remove "
                          "the row",
                          wt_table_heading(rows->table, column), wt_table_text(rows->table, column),
                          noun);
    }
    return number;
}

static int end_of(const wt_link *link, wt_direction direction) {
    return direction == WT_LEAVING ? link->from : link->to;
}

int wt_link_towards(const wt_network *network, int link, wt_direction direction, int node) {
    if (end_of(&network->links[link], direction) == node) {
        return link;
    }
    char *id = wt_text_format(NULL, "%s-reverse", wt_names_at(&network->link_ids, link));
    int twin = id ? wt_names_find(&network->link_ids, id) : -1;
    free(id);
    return twin >= 0 && end_of(&network->links[twin], direction) == node ? twin : link;
}

/* As in "penalty (min)" or "penalty_min". 0 for a unit that we do not know. */
static double seconds_per_unit(const char *heading) {
    char unit[32];
    const char *suffix = strrchr(heading, '_');
    if (*wt_heading_unit(heading, unit, sizeof unit)) {
        return round(3600 * wt_time_unit_hours(unit));
    }
    return fmax(1, suffix ? round(3600 * wt_time_unit_hours(suffix + 1)) : 1);
}

double wt_turn_row_seconds(const wt_turn_rows *rows) {
    static const char *const bans[] = {"ban", "banned",   "prohibited", "forbidden",
                                       "inf", "infinity", NULL};
    if (wt_table_blank(rows->table, rows->penalty)) {
        return NAN;
    }
    const char *text = wt_table_text(rows->table, rows->penalty);
    const char *heading = wt_table_heading(rows->table, rows->penalty);
    double seconds = 0;
    if (wt_text_choice(text, bans) >= 0) {
        return INFINITY;
    }
    if (wt_is_numeral(text) && seconds_per_unit(heading) == 0) {
        wt_turn_row_error(rows, "the unit of \"%.60s\" is unknown; give s, min or h", heading);
    } else if (wt_is_numeral(text)) {
        seconds = seconds_per_unit(heading) * wt_table_number_or(rows->table, rows->penalty, 0);
    } else if (!wt_parse_seconds(text, &seconds)) {
        wt_turn_row_error(rows, "%s is \"%.60s\"; give seconds, a time such as 0.5min, or \"ban\"",
                          heading, text);
    }
    return seconds;
}
