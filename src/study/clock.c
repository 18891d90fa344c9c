#include "study/clock.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double rounding_h = 1e-9;

static bool scan_two_digits(const char **text, double *value) {
    if (strspn(*text, "0123456789") != 2 || **text > '5') {
        return false;
    }
    *value = 10 * ((*text)[0] - '0') + ((*text)[1] - '0');
    *text += 2;
    return true;
}

/* `rest` is what follows the first colon. */
static bool parse_time_of_day(double whole_hours, const char *rest, double *hours) {
    double minutes = 0, seconds = 0;
    if (signbit(whole_hours) || whole_hours != floor(whole_hours) ||
        !scan_two_digits(&rest, &minutes)) {
        return false;
    }
    if (*rest == ':' && (++rest, !scan_two_digits(&rest, &seconds))) {
        return false;
    }
    *hours = whole_hours + (60 * minutes + seconds) / 3600;
    return rest[strspn(rest, " \t")] == '\0';
}

bool wt_parse_hours(const char *text, double *hours) {
    static const struct {
        const char *names[6];
        double seconds;
    } units[] = {{{"", "h", "hr", "hour", "hours"}, 3600},
                 {{"s", "sec", "second", "seconds"}, 1},
                 {{"min", "m", "mins", "minute", "minutes"}, 60},
                 {{"d", "day", "days"}, 86400},
                 {{"w", "week", "weeks"}, 604800}};
    double number = 0;
    const char *rest = wt_scan_number(text + strspn(text, " \t"), &number);
    if (!rest) {
        return false;
    }
    if (*rest == ':') {
        return parse_time_of_day(number, rest + 1, hours);
    }
    rest += strspn(rest, " \t");
    for (size_t i = 0; i < WT_COUNT(units); i++) {
        if (wt_text_choice(rest, units[i].names) >= 0) {
            *hours = i == 0 ? number : number * units[i].seconds / 3600;
            return isfinite(*hours);
        }
    }
    return false;
}

bool wt_parse_seconds(const char *text, double *seconds) {
    double hours = 0;
    bool read = wt_parse_hours(text, &hours) && (hours == 0 || strpbrk(text, "smhSMH"));
    *seconds = round(hours * 3600e9) / 1e9;
    return read;
}

const char *wt_format_clock(char text[WT_CLOCK_SIZE], double hours) {
    if (!(hours >= 0 && hours < 1e8)) {
        char number[WT_NUMBER_SIZE];
        wt_format_digits(number, hours, 6);
        snprintf(text, WT_CLOCK_SIZE, "%.24s h", number);
        return text;
    }
    long long seconds = llround(hours * 3600);
    int day = seconds == 86400 ? 0 : (int)(seconds / 86400);
    int of_day = (int)(seconds - day * 86400LL);
    int used = day > 0 ? snprintf(text, WT_CLOCK_SIZE, "day %d ", day + 1) : 0;
    used +=
        snprintf(text + used, WT_CLOCK_SIZE - used, "%02d:%02d", of_day / 3600, of_day / 60 % 60);
    if (of_day % 60 != 0) {
        snprintf(text + used, WT_CLOCK_SIZE - used, ":%02d", of_day % 60);
    }
    return text;
}

const char *wt_format_window(char text[WT_WINDOW_SIZE], wt_window window) {
    char start[WT_CLOCK_SIZE], end[WT_CLOCK_SIZE];
    wt_format_clock(start, fmax(window.start, 0));
    wt_format_clock(end, isfinite(window.end) ? window.end : 0);
    if (isfinite(window.start) && isfinite(window.end)) {
        snprintf(text, WT_WINDOW_SIZE, "from %s to %s", start, end);
    } else if (isfinite(window.start)) {
        snprintf(text, WT_WINDOW_SIZE, "from %s on", start);
    } else if (isfinite(window.end)) {
        snprintf(text, WT_WINDOW_SIZE, "until %s", end);
    } else {
        snprintf(text, WT_WINDOW_SIZE, "throughout");
    }
    return text;
}

bool wt_window_holds(wt_window window, double time_h) {
    return time_h + rounding_h >= window.start && time_h + rounding_h < window.end;
}

double wt_window_next_edge(wt_window window, double time_h) {
    time_h += rounding_h;
    return window.start > time_h ? window.start : window.end > time_h ? window.end : INFINITY;
}
