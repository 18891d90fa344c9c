#include "formats/tntp/tntp_columns.h"

#include "formats/bearing.h"
#include "formats/text/spelling.h"
#include "network/lengths.h"

#include <stdio.h>
#include <string.h>

enum {
    HEADING_SIZE = WT_TNTP_HEADING_SIZE,
    MAX_WORDS = 4,   /* of one heading: "Free Flow Time (min)" */
    ENOUGH_ROLES = 4 /* to tell a header from prose */
};

static const struct {
    const char *name, *headings;
} roles[WT_TNTP_ROLES] = {
    {"start node", "init node|init|from|from node|from node id|tail|tail node|a node|start node"},
    {"end node", "term node|term|to|to node|to node id|head|head node|b node|end node"},
    {"capacity", "capacity|cap"},
    {"length", "length|len|distance|dist"},
    {"free-flow time", "free flow time|fft|fftt|ftime|ff time|free flow travel time|time|t0"},
    {"B", "b|alpha"},
    {"power", "power|beta"},
    {"speed", "speed|speed limit|free flow speed"},
    {"toll", "toll"},
    {"type", "link type|type"},
};

typedef struct header {
    int count;
    char headings[WT_TNTP_MAX_FIELDS][HEADING_SIZE];
} header;

const char *wt_tntp_role_name(wt_tntp_role role) {
    return roles[role].name;
}

static int role_of(const char *heading) {
    for (int role = 0; role < WT_TNTP_ROLES; role++) {
        if (wt_heading_rank(heading, roles[role].headings) >= 0) {
            return role;
        }
    }
    return -1;
}

static void copy_heading(char heading[HEADING_SIZE], const char *text, const char *end) {
    size_t length = end - text < HEADING_SIZE ? (size_t)(end - text) : HEADING_SIZE - 1;
    memcpy(heading, text, length);
    heading[length] = '\0';
}

/* The end of the word at `text`, with the unit in brackets that may follow it. */
static const char *word_end(const char *text) {
    const char *end = text + strcspn(text, " \t;([");
    const char *next = end + strspn(end, " ");
    if (*next == '(' || *next == '[') {
        end = next + strcspn(next, ")]\t;");
        end += *end == ')' || *end == ']';
    }
    return end;
}

/* Without tabs, a heading is the longest run of words that we know, or else one word. */
static const char *heading_end(const char *text, bool tabs) {
    if (tabs) {
        return text + strcspn(text, "\t;");
    }
    const char *best = word_end(text);
    const char *end = best;
    for (int words = 2; words <= MAX_WORDS && *end == ' ' && !strchr(")]", end[-1]); words++) {
        char heading[HEADING_SIZE];
        end = word_end(end + strspn(end, " "));
        copy_heading(heading, text, end);
        best = role_of(heading) >= 0 ? end : best;
    }
    return best;
}

static void split_header(const char *text, bool tabs, header *names) {
    names->count = 0;
    text = wt_tntp_skip_blanks(text);
    while (*text && *text != ';' && names->count < WT_TNTP_MAX_FIELDS) {
        const char *end = heading_end(text, tabs);
        copy_heading(names->headings[names->count++], text, end);
        text = wt_tntp_skip_blanks(end);
    }
}

/* Returns how many roles were found. */
static int match_roles(const header *names, wt_tntp_columns *columns) {
    int found = 0;
    columns->count = names->count;
    for (int role = 0; role < WT_TNTP_ROLES; role++) {
        columns->of_role[role] = -1;
    }
    for (int column = 0; column < names->count; column++) {
        int role = role_of(names->headings[column]);
        if (role >= 0 && columns->of_role[role] < 0) {
            columns->of_role[role] = column;
            found++;
        }
    }
    return found;
}

/* Whether `text` is a header, under whichever way of splitting it finds more. */
static bool read_header(const char *text, header *names, wt_tntp_columns *columns) {
    split_header(text, false, names);
    int by_words = match_roles(names, columns);
    split_header(text, true, names);
    int found = match_roles(names, columns);
    if (found < by_words) {
        split_header(text, false, names);
        found = match_roles(names, columns);
    }
    bool starts_well = columns->of_role[WT_TNTP_FROM] == 0 || columns->of_role[WT_TNTP_TO] == 1;
    return found >= ENOUGH_ROLES && (starts_well || 2 * found > names->count);
}

/* What the heading of `role` has in brackets, or empty text. */
static const char *unit_of(const header *names, const wt_tntp_columns *columns, wt_tntp_role role,
                           char unit[HEADING_SIZE]) {
    int column = columns->of_role[role];
    return wt_heading_unit(column < 0 ? "" : names->headings[column], unit, HEADING_SIZE);
}

static void read_units(const header *names, const wt_tntp_columns *columns, wt_tntp_units *units) {
    char text[HEADING_SIZE];
    const wt_length_unit *length =
        wt_length_unit_find(unit_of(names, columns, WT_TNTP_LENGTH, text));
    units->length = length ? length->name : units->length;
    double hours = wt_time_unit_hours(unit_of(names, columns, WT_TNTP_TIME, text));
    units->hours = hours > 0 ? hours : units->hours;
}

static bool is_per_lane(const header *names, const wt_tntp_columns *columns) {
    int column = columns->of_role[WT_TNTP_CAPACITY];
    column = column < 0 && names->count > WT_TNTP_CAPACITY ? WT_TNTP_CAPACITY : column;
    return column >= 0 && wt_name_has_words(names->headings[column],
                                            "per lane|h lane|hr lane|hour lane|ln|*phpl|lane cap*");
}

/* The first seven columns are the same in every file that we know of, whatever they are called. */
static void fill_by_position(const header *names, wt_tntp_columns *columns, wt_place place,
                             wt_notes *notes) {
    for (int column = 0; column < names->count; column++) {
        const char *heading = names->headings[column];
        if (role_of(heading) >= 0) {
            continue;
        }
        if (column <= WT_TNTP_POWER && columns->of_role[column] < 0) {
            columns->of_role[column] = column;
            wt_note(notes, WT_NOTE_ASSUMED, "TNTP columns known by position", place,
                    "column %d, \"%s\", is read as the %s", column + 1, heading,
                    roles[column].name);
        }
    }
}

wt_tntp_columns wt_tntp_find_columns(const wt_tntp_preamble *preamble, wt_tntp_units *units,
                                     wt_place place, wt_notes *notes) {
    header names;
    wt_tntp_columns columns = {0};
    bool per_lane = false;
    if (preamble->original_header && read_header(preamble->original_header, &names, &columns)) {
        read_units(&names, &columns, units);
        per_lane = is_per_lane(&names, &columns);
        columns.named = true;
    }
    for (int i = preamble->comment_count - 1; i >= 0; i--) {
        header comment;
        wt_tntp_columns found = {.named = true};
        if (read_header(preamble->comments[i], &comment, &found)) {
            read_units(&comment, &found, units);
            per_lane |= is_per_lane(&comment, &found);
            names = comment;
            columns = found;
            break;
        }
    }
    if (per_lane) {
        wt_note(
            notes, WT_NOTE_WARNING, "capacities per lane", place,
            "the header says that capacity is per lane, but TNTP's is read as that of the whole "
            "link; unless the trips were made to fit it, multiply the column by the lanes");
    }
    if (columns.named) {
        memcpy(columns.headings, names.headings, (size_t)names.count * HEADING_SIZE);
        fill_by_position(&names, &columns, place, notes);
        return columns;
    }
    wt_note(notes, WT_NOTE_ASSUMED, "TNTP columns known by position", place,
            "no comment names the columns, so they are read in the standard order: from, to, "
            "capacity, length, free-flow time, B, power, speed, toll, type");
    columns.count = WT_TNTP_ROLES;
    for (int role = 0; role < WT_TNTP_ROLES; role++) {
        columns.of_role[role] = role;
    }
    return columns;
}

/* The file gives each link's time, so its speeds cannot matter. */
void wt_tntp_report_unread(const wt_tntp_columns *columns, int width, const bool *has_values,
                           const char *path, wt_reading *reading) {
    bool read[WT_TNTP_MAX_FIELDS] = {false};
    for (int role = 0; role < WT_TNTP_ROLES; role++) {
        if (role != WT_TNTP_SPEED && columns->of_role[role] >= 0) {
            read[columns->of_role[role]] = true;
        }
    }
    for (int column = 0; column < width; column++) {
        char number[16];
        snprintf(number, sizeof number, "%d", column + 1);
        const char *heading = columns->headings[column];
        bool harmless = !has_values[column] || wt_name_has_words(heading, "*speed*");
        if (!read[column]) {
            wt_unread_add(reading, path, WT_PART_COLUMN, *heading ? heading : number,
                          harmless ? WT_PART_HARMLESS : WT_PART_UNREAD);
        }
    }
}
