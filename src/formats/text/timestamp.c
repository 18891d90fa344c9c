#include "formats/text/timestamp.h"

#include "base/number.h"
#include "base/text.h"
#include "study/clock.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

typedef struct calendar_date {
    int year, month, day;
    bool either_order; /* written as two numbers and a year: `day` holds the first */
} calendar_date;

/* One of a date's three parts. A month's name has no digits. */
typedef struct date_part {
    int value, digits;
} date_part;

static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                     "june",     "july",     "august", "september", "october",
                                     "november", "december", NULL};
static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday",    NULL};

/* Each take_ function moves `*at` past what it recognises. */
static bool take_text(const char **at, const char *text) {
    bool found = wt_text_starts_with(*at, text);
    *at += found ? strlen(text) : 0;
    return found;
}

/* Spreadsheets put a no-break space, or a narrow one, before AM and PM. */
static void take_blanks(const char **at) {
    while (take_text(at, " ") || take_text(at, "\u00a0") || take_text(at, "\u202f")) {
    }
}

static int take_digits(const char **at, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && **at >= '0' && **at <= '9'; count++, (*at)++) {
        *value = *value * 10 + (**at - '0');
    }
    return count;
}

/* The position, from 1, of the name that is there in full or cut to three letters or more; or 0. */
static int take_name(const char **at, const char *const *names) {
    for (int i = 0; names[i] != NULL; i++) {
        size_t length = 0;
        while (names[i][length] != '\0' && ((*at)[length] | 0x20) == names[i][length]) {
            length++;
        }
        if (length >= 3) {
            *at += length;
            return i + 1;
        }
    }
    return 0;
}

static bool take_part(const char **at, date_part *part) {
    *part = (date_part){.value = take_name(at, months)};
    if (part->value > 0) {
        return true;
    }
    part->digits = take_digits(at, 4, &part->value);
    (void)(take_text(at, "st") || take_text(at, "nd") || take_text(at, "rd") ||
           take_text(at, "th"));
    return part->digits > 0 && part->digits != 3;
}

static bool take_compact_date(const char **at, calendar_date *date) {
    size_t digits = strspn(*at, "0123456789");
    if (digits != 8 && digits != 12 && digits != 14) {
        return false;
    }
    take_digits(at, 4, &date->year);
    take_digits(at, 2, &date->month);
    take_digits(at, 2, &date->day);
    return true;
}

static bool take_date(const char **at, calendar_date *date) {
    *date = (calendar_date){0};
    if (take_name(at, weekdays) > 0) {
        *at += strspn(*at, "., ");
    }
    if (take_compact_date(at, date)) {
        return true;
    }
    date_part parts[3];
    bool dotted = false;
    for (int i = 0; i < 3; i++) {
        size_t marks = i == 0 ? 0 : strspn(*at, "-/., ");
        dotted = marks > 0 && **at == '.';
        *at += marks;
        if (!take_part(at, &parts[i]) ||
            (i > 0 && marks == 0 && parts[i].digits > 0 && parts[i - 1].digits > 0)) {
            return false;
        }
    }
    if (parts[0].digits == 4) {
        *date = (calendar_date){parts[0].value, parts[1].value, parts[2].value, false};
        return parts[2].digits > 0;
    }
    int year = parts[2].value;
    year += parts[2].digits == 4 ? 0 : year < 70 ? 2000 : 1900;
    int month = parts[0].digits == 0 ? 0 : 1;
    *date = (calendar_date){year, parts[month].value, parts[1 - month].value,
                            parts[0].digits > 0 && parts[1].digits > 0 && !dotted};
    return parts[2].digits >= 2 && parts[1 - month].digits > 0;
}

static double take_fraction(const char **at) {
    double fraction = 0;
    if (take_text(at, ".") || take_text(at, ",")) {
        double unit = 1;
        for (int digit; take_digits(at, 1, &digit) == 1;) {
            unit /= 10;
            fraction += digit * unit;
        }
    }
    return fraction;
}

/* One of the two-digit fields after the hour, or 0 if the time stops before it. */
static int take_sixtieths(const char **at) {
    const char *next = *at + (**at == ':' || **at == '.' || **at == 'h');
    int value;
    if (take_digits(&next, 2, &value) < 2) {
        return 0;
    }
    *at = next;
    return value;
}

static bool take_time(const char **at, double *seconds) {
    int hour;
    if (take_digits(at, strspn(*at, "0123456789") == 3 ? 1 : 2, &hour) == 0) {
        return false;
    }
    int minute = take_sixtieths(at);
    const char *before_seconds = *at;
    double second = take_sixtieths(at);
    second += *at == before_seconds ? 0 : take_fraction(at);
    take_blanks(at);
    bool morning = take_text(at, "am") || take_text(at, "a.m.");
    if (morning || take_text(at, "pm") || take_text(at, "p.m.")) {
        if (hour > 12) {
            return false;
        }
        hour = hour % 12 + (morning ? 0 : 12);
    }
    *seconds = hour * 3600.0 + minute * 60.0 + second;
    return minute < 60 && second < 61 && *seconds <= 86400;
}

static bool take_zone(const char **at, wt_timestamp *stamp) {
    take_blanks(at);
    stamp->zoned = take_text(at, "z") || take_text(at, "utc") || take_text(at, "gmt");
    int sign = take_text(at, "+") ? 1 : take_text(at, "-") ? -1 : 0;
    if (sign == 0) {
        return true;
    }
    int hours;
    int digits = take_digits(at, 2, &hours);
    int minutes = take_sixtieths(at);
    stamp->zoned = true;
    stamp->offset = sign * (hours * 3600 + minutes * 60);
    return digits > 0 && hours <= 14 && minutes < 60;
}

/* All that follows the date. */
static bool read_time_of_day(const char *at, wt_timestamp *stamp) {
    if (*at == '\0') {
        return true;
    }
    at += strspn(at, "Tt_, ");
    stamp->timed = true;
    return take_time(&at, &stamp->seconds) && take_zone(&at, stamp) && *at == '\0';
}

static bool add_date(calendar_date date, wt_timestamp *stamp) {
    struct tm parts = {.tm_year = date.year - 1900, .tm_mon = date.month - 1, .tm_mday = date.day};
    stamp->seconds += (double)timegm(&parts);
    stamp->dated = true;
    return date.year >= 1000 && parts.tm_mon == date.month - 1 && parts.tm_mday == date.day;
}

static wt_date_order order_shown(calendar_date date) {
    if (!date.either_order || (date.day > 12) == (date.month > 12)) {
        return WT_ORDER_UNKNOWN;
    }
    return date.day > 12 ? WT_DAY_FIRST : WT_MONTH_FIRST;
}

wt_date_order wt_date_order_shown(const char *text) {
    calendar_date date;
    return take_date(&text, &date) ? order_shown(date) : WT_ORDER_UNKNOWN;
}

bool wt_parse_date_order(const char *text, wt_date_order *order, wt_error *error) {
    static const char *const names[] = {"dmy", "mdy", NULL};
    *order = text == NULL ? WT_ORDER_UNKNOWN : (wt_date_order)(wt_text_choice(text, names) + 1);
    return text == NULL || *order != WT_ORDER_UNKNOWN ||
           wt_refuse(error, "the date order \"%s\" is neither dmy nor mdy", text);
}

/* Unix time in seconds or milliseconds, from 1973 to 2286; a time of day; or hours. */
static bool read_without_date(const char *text, wt_timestamp *stamp) {
    *stamp = (wt_timestamp){.timed = true};
    double number;
    if (wt_parse_number(text, &number) && number >= 1e8) {
        stamp->seconds = number >= 1e12 ? number / 1000 : number;
        stamp->dated = stamp->zoned = true;
        return stamp->seconds < 1e10;
    }
    if (wt_parse_hours(text, &number)) {
        stamp->seconds = number * 3600;
        return number >= 0 && number < 1e7;
    }
    return take_time(&text, &stamp->seconds) && *text == '\0';
}

bool wt_parse_timestamp(const char *text, wt_date_order order, wt_timestamp *stamp,
                        wt_error *error) {
    *stamp = (wt_timestamp){0};
    const char *at = text;
    calendar_date date;
    if (!take_date(&at, &date) || !read_time_of_day(at, stamp)) {
        return read_without_date(text, stamp) ||
               wt_refuse(error, "\"%.60s\" is not a time; write it like 2024-03-17 08:15", text);
    }
    order = order == WT_ORDER_UNKNOWN ? order_shown(date) : order;
    if (date.either_order && order == WT_ORDER_UNKNOWN && date.day <= 12 &&
        date.day != date.month) {
        return wt_refuse(error,
                         "\"%.60s\" may have the day or the month first; give the date order "
                         "(--date-order dmy or mdy), or write dates like 2024-03-17",
                         text);
    }
    if (date.either_order && order == WT_MONTH_FIRST) {
        date = (calendar_date){.year = date.year, .month = date.day, .day = date.month};
    }
    return add_date(date, stamp) ||
           wt_refuse(error, "\"%.60s\" is no date: there is no day %d of month %d in %d", text,
                     date.day, date.month, date.year);
}

const char *wt_format_timestamp(char text[WT_TIMESTAMP_SIZE], double seconds, bool dated) {
    if (!dated) {
        wt_format_digits(text, seconds / 3600, 12);
        return text;
    }
    time_t whole = (time_t)floor(seconds + 0.0005);
    struct tm parts;
    size_t length = strftime(text, WT_TIMESTAMP_SIZE, "%Y-%m-%d %T", gmtime_r(&whole, &parts));
    long milliseconds = lround((seconds - (double)whole) * 1000);
    if (milliseconds > 0) {
        snprintf(text + length, WT_TIMESTAMP_SIZE - length, ".%03d", (int)(milliseconds % 1000));
    }
    return text;
}
