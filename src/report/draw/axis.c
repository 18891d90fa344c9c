#include "report/draw/axis.h"

#include "base/memory.h"
#include "base/number.h"
#include "report/draw/script.h"

#include <math.h>
#include <string.h>

enum {
    MOST_DECADES = 24,
    MOST_TICS = 64,
    DAY_SECONDS = 86400
};

/* Values are held within these sizes, so that no span or step overflows or vanishes. */
static const double largest = 1e250, smallest = 1e-250;

wt_range wt_range_empty(wt_scale scale) {
    return (wt_range){.scale = scale, .low = INFINITY, .high = -INFINITY, .least = INFINITY};
}

void wt_range_include(wt_range *range, double value) {
    if (!isfinite(value)) {
        return;
    }
    value = fabs(value) < smallest ? 0 : fmax(-largest, fmin(value, largest));
    range->least = fmin(range->least, value);
    if (range->scale != WT_SCALE_LOG || value > 0) {
        range->low = fmin(range->low, value);
        range->high = fmax(range->high, value);
    }
}

double wt_round_step(double value) {
    double power = pow(10, floor(log10(value)));
    double leading = value / power * (1 - 1e-12);
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static double clock_step(double hours) {
    static const double minutes[] = {1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440};
    for (size_t i = 0; i < WT_COUNT(minutes); i++) {
        if (hours * 60 <= 12 * minutes[i]) {
            return minutes[i] / 60;
        }
    }
    return 24 * wt_round_step(hours / 24 / 10);
}

static void fit_decades(wt_range *range) {
    if (range->low > range->high) {
        range->low = 1e-16;
        range->high = 1;
    }
    double top = ceil(log10(range->high)), bottom = floor(log10(range->low));
    if (range->least <= 0 || bottom == top) {
        bottom--;
    }
    bottom = fmax(bottom, top - MOST_DECADES);
    range->step = ceil((top - bottom) / 8);
    range->low = pow(10, floor(bottom / range->step) * range->step);
    range->high = pow(10, top);
}

static bool is_flat(const wt_range *range) {
    return range->high - range->low <= 1e-9 * fmax(fabs(range->low), fabs(range->high));
}

void wt_range_fit(wt_range *range) {
    if (range->scale == WT_SCALE_LOG) {
        fit_decades(range);
        return;
    }
    if (range->low > range->high) {
        range->low = 0;
        range->high = 1;
    }
    if (is_flat(range)) {
        double margin = fmax(range->scale == WT_SCALE_CALENDAR ? 3600 : 1, 1e-6 * fabs(range->low));
        range->low -= margin;
        range->high += margin;
    }
    double span = range->high - range->low;
    range->step = range->scale == WT_SCALE_CLOCK ? clock_step(span) : wt_round_step(span / 10);
}

void wt_range_round(wt_range *range) {
    if (range->scale == WT_SCALE_LOG) {
        fit_decades(range);
        return;
    }
    if (range->low > range->high || (range->low == 0 && range->high == 0)) {
        range->low = 0;
        range->high = 1;
    }
    bool flat = is_flat(range);
    if (range->low > 0 && (flat || range->low < 0.4 * range->high)) {
        range->low = 0;
    } else if (range->high < 0 && (flat || range->high > 0.4 * range->low)) {
        range->high = 0;
    }
    double span = range->high - range->low, step = wt_round_step(span / 7);
    double low = floor(range->low / step) * step, high = ceil(range->high / step) * step;
    /* A slight overshoot of a tic does not earn a whole step of empty room. */
    double margin = 0.03 * span;
    range->low = range->low - low > 0.8 * step ? range->low - margin : low + 0.0;
    range->high = range->high == 0                  ? 0
                  : high - range->high > 0.8 * step ? range->high + margin
                                                    : fmax(high, range->high + margin);
    range->step = step;
}

/* Whether tics are whole numbers long enough to want commas. */
static bool wants_commas(const wt_range *range) {
    double size = fmax(fabs(range->low), fabs(range->high));
    return range->step >= 1 && size >= 1000 && size < 1e12;
}

/* Tic number `index` from the low end; false past the high end. */
static bool tic_at(const wt_range *range, int index, double *value) {
    *value = (ceil(range->low / range->step - 1e-9) + index) * range->step + 0.0;
    return index < MOST_TICS && *value <= range->high + 1e-9 * range->step;
}

static void format_tic(char text[WT_NUMBER_SIZE], const wt_range *range, double value) {
    if (range->scale == WT_SCALE_CLOCK && fabs(value) < 1e8) {
        long long minutes = llround(value * 60);
        int day = (int)floor((double)minutes / 1440), minute = (int)(minutes - day * 1440LL);
        if (range->step >= 24) {
            snprintf(text, WT_NUMBER_SIZE, "day %d", day + 1);
        } else if (minute == 0 && range->high > 24) {
            snprintf(text, WT_NUMBER_SIZE, "00:00\\nday %d", day + 1);
        } else {
            minute = minutes == 1440 ? 1440 : minute;
            snprintf(text, WT_NUMBER_SIZE, "%02d:%02d", minute / 60, minute % 60);
        }
    } else if (wants_commas(range)) {
        wt_format_readable(text, value);
    } else {
        wt_format_digits(text, value, 12);
    }
}

int wt_range_label_width(const wt_range *range) {
    if (range->scale == WT_SCALE_LOG) {
        return 5;
    }
    size_t longest = 1;
    double value = 0;
    for (int i = 0; tic_at(range, i, &value); i++) {
        char text[WT_NUMBER_SIZE];
        format_tic(text, range, value);
        longest = strlen(text) > longest ? strlen(text) : longest;
    }
    return (int)longest;
}

static void write_calendar_tics(FILE *file, const wt_range *range) {
    double days = (range->high - range->low) / DAY_SECONDS;
    const char *format = days <= 3 ? "%H:%M\\n%d %b %Y" : days <= 200 ? "%a %d %b\\n%Y" : "%b\\n%Y";
    wt_script_write(file, "set xtics time autofreq format \"%s\"\n", format);
    if (days <= 200) {
        double step = days <= 3    ? 3600 * clock_step(days * 24 * 1.5)
                      : days <= 27 ? DAY_SECONDS * ceil(days / 9)
                                   : DAY_SECONDS * 7 * ceil(days / 63);
        /* The fifth day of 1970 was a Monday. */
        double monday = 4 * DAY_SECONDS;
        wt_script_write(file, "set xtics %g, %g\n",
                        monday + floor((range->low - monday) / step) * step, step);
    }
}

void wt_range_write(FILE *file, const char *axis, const wt_range *range) {
    wt_script_write(file, "unset logscale %s\nset %srange [%g:%g]\n", axis, axis, range->low,
                    range->high);
    if (range->scale == WT_SCALE_LOG) {
        wt_script_write(file, "set logscale %s\nset %stics %g, %g format \"10^{%%L}\"\n", axis,
                        axis, range->low, pow(10, range->step));
    } else if (range->scale == WT_SCALE_CALENDAR) {
        write_calendar_tics(file, range);
    } else if (range->scale == WT_SCALE_LINEAR && !wants_commas(range)) {
        wt_script_write(file, "set %stics autofreq\nset %stics %g format \"%%.12g\"\n", axis, axis,
                        range->step);
    } else {
        double value = 0;
        wt_script_write(file, "set %stics (", axis);
        for (int i = 0; tic_at(range, i, &value); i++) {
            char text[WT_NUMBER_SIZE];
            format_tic(text, range, value);
            wt_script_write(file, "%s\"%s\" %g", i > 0 ? ", " : "", text, value);
        }
        fputs(")\n", file);
    }
}
