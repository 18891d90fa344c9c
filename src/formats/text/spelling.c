#include "formats/text/spelling.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"
#define NARROW_SPACE "\xE2\x80\xAF"
#define THIN_SPACE "\xE2\x80\x89"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define CURLY_APOSTROPHE "\xE2\x80\x99"
#define MINUS_SIGN "\xE2\x88\x92"
#define WIDE_BRACKET "\xEF\xBC\x88"
#define DIGITS "0123456789"

enum {
    MAX_NUMERAL = 96,
    MAX_SHOWN = 60,    /* bytes of a name in a list */
    MAX_ID_DIGITS = 15 /* as many as a double holds */
};

/* The length of the one of the NULL-terminated `starts` that `text` starts with, or 0. */
static size_t start_length(const char *text, const char *const *starts) {
    for (; *starts; starts++) {
        if (**starts == *text && strncmp(text, *starts, strlen(*starts)) == 0) {
            return strlen(*starts);
        }
    }
    return 0;
}

static size_t blank_length(const char *text) {
    static const char *const wide[] = {NO_BREAK_SPACE, NARROW_SPACE, THIN_SPACE, BYTE_ORDER_MARK,
                                       NULL};
    if ((unsigned char)*text >= 0x80) {
        return start_length(text, wide);
    }
    return *text == ' ' || *text == '\t' || *text == '\n';
}

char *wt_trim_cell(char *text) {
    while (blank_length(text) > 0) {
        text += blank_length(text);
    }
    char *end = text;
    for (char *at = text; *at;) {
        size_t blank = blank_length(at);
        at += blank > 0 ? blank : 1;
        end = blank > 0 ? end : at;
    }
    *end = '\0';
    return text;
}

void wt_trim_id(char *id) {
    char *end = id + strspn(id, DIGITS);
    /* Not "1.000", which may be a thousand. */
    if (end > id && (*end == '.' || *end == ',') &&
        (strcmp(end + 1, "0") == 0 || strcmp(end + 1, "00") == 0)) {
        *end = '\0';
    }
}

bool wt_ids_are_numbers(const wt_names *ids) {
    for (int i = 0; i < ids->count; i++) {
        const char *id = wt_names_at(ids, i);
        size_t digits = strspn(id, DIGITS);
        if (digits == 0 || digits > MAX_ID_DIGITS || id[digits] || (*id == '0' && digits > 1)) {
            return false;
        }
    }
    return true;
}

/* The next character of a name that counts, in lower case, or 0 at its end or at `stop`. */
static int next_letter(const char **text, char stop) {
    static const char *const brackets[] = {"(", "[", WIDE_BRACKET, NULL};
    while (**text && **text != stop && start_length(*text, brackets) == 0) {
        size_t blank = blank_length(*text);
        int letter = (unsigned char)**text;
        *text += blank > 0 ? blank : 1;
        if (letter >= 'A' && letter <= 'Z') {
            return letter - 'A' + 'a';
        }
        if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
            (letter >= 0x80 && blank == 0)) {
            return letter;
        }
    }
    return 0;
}

static bool same_name(const char *heading, const char *name) {
    for (bool begun = false;; begun = true) {
        int letter = next_letter(&heading, '\0');
        if (letter != next_letter(&name, '|')) {
            return false;
        }
        if (letter == 0) {
            return begun;
        }
    }
}

int wt_heading_rank(const char *heading, const char *names) {
    for (int rank = 0; names; rank++) {
        if (same_name(heading, names)) {
            return rank;
        }
        const char *bar = strchr(names, '|');
        names = bar ? bar + 1 : NULL;
    }
    return -1;
}

const char *wt_heading_unit(const char *heading, char *unit, size_t size) {
    const char *bracket = strpbrk(heading, "([");
    const char *start = bracket ? bracket + 1 : "";
    snprintf(unit, size, "%.*s", (int)strcspn(start, ")]"), start);
    return unit;
}

double wt_time_unit_hours(const char *text) {
    return wt_heading_rank(text, "s|sec|second|seconds") >= 0      ? 1.0 / 3600
           : wt_heading_rank(text, "min|mins|minute|minutes") >= 0 ? 1.0 / 60
           : wt_heading_rank(text, "h|hr|hrs|hour|hours") >= 0     ? 1
                                                                   : 0;
}

bool wt_read_flag(const char *text, const char *name, bool fallback, wt_place place,
                  wt_notes *notes) {
    if (text[0] && !wt_parse_flag(text, &fallback)) {
        wt_note(notes, WT_NOTE_ERROR, "values that are not true or false", place,
                "%.60s is \"%.40s\"; give true or false", name, text);
    }
    return fallback;
}

/* The length of the thousands mark at `text`, if exactly three digits follow it; else 0. */
static size_t group_mark_length(const char *text, char decimal_mark) {
    static const char *const marks[] = {
        ".", ",", " ", "'", NO_BREAK_SPACE, NARROW_SPACE, THIN_SPACE, CURLY_APOSTROPHE, NULL};
    size_t length = *text == decimal_mark ? 0 : start_length(text, marks);
    return length > 0 && strspn(text + length, DIGITS) == 3 ? length : 0;
}

/* Respells the number with a decimal point and no thousands marks, and parses that. */
static double read_with(const char *text, char decimal_mark) {
    char plain[MAX_NUMERAL];
    char *to = plain;
    if (strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
        *to++ = '-';
        text += strlen(MINUS_SIGN);
    } else if (*text == '-' || *text == '+') {
        *to++ = *text++;
    }
    size_t digits = strspn(text, DIGITS);
    bool may_group = digits >= 1 && digits <= 3 && *text != '0';
    const char *first_mark = text + digits;
    for (;; digits = 3) {
        to = mempcpy(to, text, digits);
        text += digits;
        size_t mark = may_group && *text == *first_mark ? group_mark_length(text, decimal_mark) : 0;
        if (mark == 0) {
            break;
        }
        text += mark;
    }
    if (*text == decimal_mark) {
        *to++ = '.';
        text++;
    }
    memcpy(to, text, strlen(text) + 1);
    double value = NAN;
    return !strchr(text, '.') && wt_parse_number(plain, &value) ? value : NAN;
}

wt_numeral wt_read_numeral(const char *text) {
    if (strlen(text) >= MAX_NUMERAL) {
        double value = NAN;
        return (wt_numeral){wt_parse_number(text, &value) ? value : NAN, NAN};
    }
    return (wt_numeral){read_with(text, '.'), read_with(text, ',')};
}

bool wt_is_numeral(const char *text) {
    wt_numeral numeral = wt_read_numeral(text);
    return !isnan(numeral.with_point) || !isnan(numeral.with_comma);
}

bool wt_is_blank(const char *text) {
    static const char *const words[] = {"na", "n/a", "#n/a", "nan", "null", "none", NULL};
    bool digit = *text >= '0' && *text <= '9';
    return *text == '\0' || (!digit && wt_text_choice(text, words) >= 0);
}

void wt_name_list_add(wt_name_list *list, const char *name) {
    char *end = list->text + list->length;
    size_t room = sizeof list->text - list->length;
    if (room < MAX_SHOWN + sizeof ", \"\", ...") {
        snprintf(end, room, ", ...");
    } else {
        list->length += (size_t)snprintf(end, room, list->bare ? "%s%.*s" : "%s\"%.*s\"",
                                         list->length > 0 ? ", " : "", MAX_SHOWN, name);
    }
}
