#include "study/scenario/values.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static const char digits[] = "0123456789";
static const char separators[] = " \t\n\r,";
static const double largest_value = 1e15;
static const double longest_time_h = 1e6;

static const double longest_night_h = 16;
static const char error_topic[] = "errors in the scenario";

WT_PRINTF(5, 0)
static void note(wt_notes *notes, wt_note_level level, const char *topic, wt_place place,
                 const char *format, va_list values) {
    char message[sizeof((wt_error){0}.message)];
    wt_vprint(message, sizeof message, format, values);
    wt_note(notes, level, topic, place, "%s", message);
}

void wt_key_error(const wt_key *key, wt_notes *notes, const char *format, ...) {
    va_list values;
    va_start(values, format);
    note(notes, WT_NOTE_ERROR, error_topic, (wt_place){key->file, key->line}, format, values);
    va_end(values);
}

void wt_section_error(const wt_section *section, wt_notes *notes, const char *format, ...) {
    va_list values;
    va_start(values, format);
    note(notes, WT_NOTE_ERROR, error_topic, (wt_place){section->file, section->line}, format,
         values);
    va_end(values);
}

void wt_key_warning(const wt_key *key, wt_notes *notes, const char *topic, const char *format,
                    ...) {
    va_list values;
    va_start(values, format);
    note(notes, WT_NOTE_WARNING, topic, (wt_place){key->file, key->line}, format, values);
    va_end(values);
}

bool wt_parse_factor(const char *text, double *factor) {
    const char *rest = wt_scan_number(text, factor);
    bool percent = rest && strcmp(rest, "%") == 0;
    *factor /= percent ? 100 : 1;
    return (percent || wt_parse_number(text, factor)) && *factor >= 1 / largest_value;
}

/* A bare 1.15 or 15 could be a factor or a percentage, so only 0 goes without the sign. */
static bool parse_growth(const char *text, double *factor) {
    double percent = 0;
    const char *rest = wt_scan_number(text, &percent);
    if (!rest) {
        return false;
    }
    rest += strspn(rest, " ");
    *factor = (100 + percent) / 100;
    return percent >= -100 && (strcmp(rest, "%") == 0 || (percent == 0 && !*rest));
}

static bool parse_value(const char *text, wt_value_kind kind, double *value) {
    switch (kind) {
    case WT_ANY_NUMBER:
        return wt_parse_number(text, value);
    case WT_NOT_NEGATIVE:
        return wt_parse_number(text, value) && *value >= 0;
    case WT_POSITIVE:
        return wt_parse_number(text, value) && *value >= 1 / largest_value;
    case WT_FACTOR:
        return wt_parse_factor(text, value);
    case WT_COUNTING:
        return wt_parse_number(text, value) && *value >= 1 && *value <= 1e9 &&
               *value == floor(*value);
    case WT_TIME:
        return wt_parse_hours(text, value) && *value >= 0;
    case WT_DURATION:
        return wt_parse_hours(text, value) && *value >= 1e-7;
    case WT_GROWTH:
        return parse_growth(text, value);
    }
    return false;
}

/* Whether `text` starts with digits, a comma and digits, and holds no other comma or point. */
static bool has_decimal_comma(const char *text) {
    text += *text == '-' || *text == '+';
    size_t whole = strspn(text, digits);
    const char *rest = text + whole;
    return whole > 0 && *rest == ',' && strspn(rest + 1, digits) > 0 &&
           strcspn(rest + 1, ",.:") >= strcspn(rest + 1, " \t");
}

static double read_value(const wt_key *key, const char *text, wt_value_kind kind, double fallback,
                         wt_notes *notes) {
    static const char *const wanted[] = {
        [WT_ANY_NUMBER] = "a number",
        [WT_NOT_NEGATIVE] = "a number that is not negative",
        [WT_POSITIVE] = "a number above 0",
        [WT_FACTOR] = "a number above 0, such as 0.5 or 50%",
        [WT_COUNTING] = "a whole number from 1 to 1000000000",
        [WT_TIME] = "a time from midnight, such as 07:30 or 31h",
        [WT_DURATION] = "a duration above 0, such as 15min or 24h",
        [WT_GROWTH] = "a percentage with its sign, such as 15% or -5%, of at least -100%"};
    double value = 0;
    double limit = kind == WT_TIME || kind == WT_DURATION ? longest_time_h : largest_value;
    if (has_decimal_comma(text)) {
        wt_key_error(key, notes,
                     "%s has \"%.60s\"; write a decimal point and no thousands mark, and put a "
                     "space between the items of a list",
                     key->name, text);
    } else if (!parse_value(text, kind, &value)) {
        wt_key_error(key, notes, "%s has \"%.60s\"; give %s", key->name, text, wanted[kind]);
    } else if (fabs(value) > limit) {
        wt_key_error(key, notes, "%s has \"%.60s\"; the limit is %g", key->name, text, limit);
    } else {
        return value;
    }
    return fallback;
}

const char *wt_section_text(const wt_section *section, const char *name) {
    const wt_key *key = wt_section_key(section, name);
    return key ? key->value : NULL;
}

double wt_section_value(const wt_section *section, const char *name, wt_value_kind kind,
                        double fallback, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, name);
    return key ? read_value(key, key->value, kind, fallback, notes) : fallback;
}

bool wt_section_flag(const wt_section *section, const char *name, bool fallback, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, name);
    bool flag = fallback;
    if (key && !wt_parse_flag(key->value, &flag)) {
        wt_key_error(key, notes, "%s has \"%.60s\"; give yes or no", name, key->value);
        return fallback;
    }
    return flag;
}

wt_window wt_section_window(const wt_section *section, wt_notes *notes) {
    wt_window window = {wt_section_value(section, "start", WT_TIME, -INFINITY, notes),
                        wt_section_value(section, "end", WT_TIME, INFINITY, notes)};
    const wt_key *duration = wt_section_key(section, "duration");
    if (duration && (!wt_section_key(section, "start") || wt_section_key(section, "end"))) {
        wt_key_error(duration, notes, "a duration needs a start, and takes the place of end");
    } else if (duration) {
        double hours = wt_section_value(section, "duration", WT_DURATION, INFINITY, notes);
        window.end = isfinite(window.start) ? window.start + hours : INFINITY;
    } else if (window.end < window.start && window.start < 24 &&
               window.end + 24 - window.start <= longest_night_h) {
        window.end += 24;
    } else if (window.end <= window.start) {
        wt_key_error(wt_section_key(section, "end"), notes,
                     "[%s] must end after it starts; the clock runs on past midnight, so 02:00 "
                     "the next day is 26:00",
                     section->title);
    }
    return window;
}

bool wt_section_is(const wt_section *section, const char *kind) {
    const char *text = wt_section_text(section, "enabled");
    bool enabled = true;
    return strcmp(section->kind, kind) == 0 && (!text || !wt_parse_flag(text, &enabled) || enabled);
}

/* Copies the next item of a list, and returns what follows it, or NULL at the end. In a list of
 * numbers a decimal comma stays in its item, to be refused rather than read as two numbers. */
static const char *next_item(const char *text, bool numbers, char item[WT_ITEM_SIZE]) {
    bool starts_word = *text != ',' || strspn(text, separators) > 1;
    text += strspn(text, separators);
    if (!*text) {
        return NULL;
    }
    bool quoted = *text == '"';
    text += quoted;
    bool keep_comma = numbers && starts_word && has_decimal_comma(text);
    size_t length = strcspn(text, quoted ? "\"" : keep_comma ? " \t" : separators);
    wt_print(item, WT_ITEM_SIZE, "%.*s", (int)length, text);
    return text + length + (quoted && text[length]);
}

const char *wt_next_item(const char *text, char item[WT_ITEM_SIZE]) {
    return next_item(text, false, item);
}

bool wt_section_values(const wt_section *section, const char *name, wt_value_kind kind,
                       wt_values *values, wt_notes *notes, wt_error *error) {
    const wt_key *key = wt_section_key(section, name);
    size_t capacity = 0;
    char item[WT_ITEM_SIZE];
    *values = (wt_values){0};
    for (const char *rest = key ? key->value : NULL;
         rest && (rest = next_item(rest, true, item));) {
        if (!WT_RESERVE(values->at, capacity, values->count + 1, error)) {
            return false;
        }
        values->at[values->count++] = read_value(key, item, kind, NAN, notes);
    }
    if (key && values->count == 0) {
        wt_key_error(key, notes, "%s lists nothing", name);
    }
    return true;
}

/* The name that `item` is most likely a slip for, or NULL. Numbers get no guess. */
static const char *nearest_name(const char *item, const wt_names *names) {
    const char **choices = NULL;
    if (!item[strspn(item, digits)] || !WT_NEW(choices, names->count + 1, NULL)) {
        return NULL;
    }
    for (int i = 0; i < names->count; i++) {
        choices[i] = wt_names_at(names, i);
    }
    const char *nearest = wt_text_nearest(item, choices);
    free((void *)choices);
    return nearest && *nearest ? nearest : NULL;
}

void wt_key_unknown_item(const wt_key *key, const char *item, const wt_names *names,
                         const char *noun, wt_notes *notes) {
    const char *nearest = notes->error_count < WT_NOTE_EXAMPLES ? nearest_name(item, names) : NULL;
    if (nearest) {
        wt_key_error(key, notes, "unknown %s \"%.80s\" in %s; did you mean \"%s\"?", noun, item,
                     key->name, nearest);
    } else if (names->count > 0 && *wt_names_at(names, names->count - 1)) {
        wt_key_error(key, notes, "unknown %s \"%.80s\" in %s; a known one is \"%s\"", noun, item,
                     key->name, wt_names_at(names, names->count - 1));
    } else {
        wt_key_error(key, notes, "unknown %s \"%.80s\" in %s; there are none", noun, item,
                     key->name);
    }
}

static bool add_member(wt_members *members, int number, wt_error *error) {
    if (!WT_RESERVE(members->at, members->capacity, members->count + 1, error)) {
        return false;
    }
    members->at[members->count++] = number;
    return true;
}

bool wt_parse_range(const char *item, long long *first, long long *last) {
    size_t length = strspn(item, digits);
    if (length == 0 || length > 15 || item[length] != '-') {
        return false;
    }
    *first = strtoll(item, NULL, 10);
    return wt_parse_integer(item + length + 1, last) && *last >= *first;
}

static bool add_item(const wt_key *key, char item[WT_ITEM_SIZE], const wt_names *names,
                     const char *noun, wt_members *members, wt_notes *notes, wt_error *error) {
    long long first = 0, last = 0;
    bool range = wt_names_find(names, item) < 0 && wt_parse_range(item, &first, &last);
    do {
        if (range) {
            wt_print(item, WT_ITEM_SIZE, "%lld", first);
        }
        int number = wt_names_find(names, item);
        if (number < 0 || !*item) {
            wt_key_unknown_item(key, item, names, noun, notes);
            return true;
        }
        if (!add_member(members, number, error)) {
            return false;
        }
    } while (range && first++ < last);
    return true;
}

bool wt_key_members(const wt_key *key, const wt_names *names, const char *noun, wt_members *members,
                    wt_notes *notes, wt_error *error) {
    int whole = key ? wt_names_find(names, key->value) : -1;
    if (whole >= 0) {
        return add_member(members, whole, error);
    }
    char item[WT_ITEM_SIZE];
    if (key && strchr(key->value, ' ') && next_item(key->value, false, item) &&
        wt_names_find(names, item) < 0 && item[strspn(item, "0123456789-")] &&
        nearest_name(key->value, names)) {
        wt_key_unknown_item(key, key->value, names, noun, notes); /* one name of several words */
        return true;
    }
    size_t before = members->count;
    for (const char *rest = key ? key->value : ""; (rest = next_item(rest, false, item));) {
        if (!add_item(key, item, names, noun, members, notes, error)) {
            return false;
        }
        if (members->count - before > (size_t)names->count) {
            wt_key_error(key, notes, "%s names a %s more than once", key->name, noun);
            break;
        }
    }
    return true;
}

static const char *type_of(const wt_network *network, int link) {
    return wt_names_at(&network->labels, network->links[link].type);
}

bool wt_key_types(const wt_key *key, const wt_network *network, bool *chosen, wt_notes *notes,
                  wt_error *error) {
    if (!key) {
        return true;
    }
    wt_names labels = {0};
    wt_members listed = {0};
    bool *wanted = NULL;
    bool done = wt_names_add(&labels, "", error) >= 0;
    for (int link = 0; done && link < network->link_count; link++) {
        done = wt_names_add(&labels, type_of(network, link), error) >= 0;
    }
    done = done && WT_NEW(wanted, labels.count, error) &&
           wt_key_members(key, &labels, "link type", &listed, notes, error);
    for (size_t i = 0; done && i < listed.count; i++) {
        wanted[listed.at[i]] = true;
    }
    for (int link = 0; done && link < network->link_count; link++) {
        chosen[link] |= wanted[wt_names_find(&labels, type_of(network, link))];
    }
    free(wanted);
    free(listed.at);
    wt_names_clear(&labels);
    return done;
}
