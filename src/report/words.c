#include "report/words.h"

#include "base/c_locale.h"
#include "formats/results/outcomes.h"
#include "network/lengths.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link) {
    const wt_link *road = &network->links[link];
    const char *id = wt_names_at(&network->link_ids, link);
    const char *name = wt_names_at(&network->labels, road->name);
    const char *from = wt_names_at(&network->node_ids, road->from);
    const char *to = wt_names_at(&network->node_ids, road->to);
    if (*name) {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s)", wt_fitting_bytes(id, 60), id,
                 wt_fitting_bytes(name, 60), name);
    } else {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s to %.*s)", wt_fitting_bytes(id, 60), id,
                 wt_fitting_bytes(from, 40), from, wt_fitting_bytes(to, 40), to);
    }
    return text;
}

const char *wt_format_amount(char text[WT_NUMBER_SIZE], double value) {
    double scale = fabs(value) >= 10 ? 1 : fabs(value) >= 1 ? 10 : 100;
    return wt_format_readable(text, round(value * scale) / scale + 0.0);
}

const char *wt_format_counted(char text[WT_LABEL_SIZE], double value, const char *noun) {
    const char *amount = WT_AMOUNT(value);
    snprintf(text, WT_LABEL_SIZE, "%s %s%s", amount, noun, strcmp(amount, "1") == 0 ? "" : "s");
    return text;
}

const char *wt_format_duration(char text[WT_LABEL_SIZE], double hours) {
    int step = fabs(hours) >= 2 ? 0 : 60 * fabs(hours) >= 1 ? 1 : 2;
    double value = hours * pow(60, step), scale = step == 2 && fabs(value) >= 1 ? 1 : 10;
    snprintf(text, WT_LABEL_SIZE, "%s %s", WT_READABLE(round(value * scale) / scale + 0.0),
             (const char *[]){"h", "min", "s"}[step]);
    return text;
}

const char *wt_format_vehicle_time(char text[WT_LABEL_SIZE], double hours) {
    static const char *const units[] = {"vehicle-hour", "vehicle-minute", "vehicle-second"};
    int step = fabs(hours) >= 1 || fabs(hours) < 1e-6 ? 0 : 60 * fabs(hours) >= 1 ? 1 : 2;
    return wt_format_counted(text, hours * pow(60, step), units[step]);
}

wt_distance_unit wt_distance_unit_of(const char *length_unit) {
    const wt_length_unit *own = wt_length_unit_find(length_unit);
    if (!own) {
        return (wt_distance_unit){"Vehicle-distance", "Change in vehicle-distance", 1};
    }
    return strcmp(own->name, "mi") == 0 || strcmp(own->name, "ft") == 0
               ? (wt_distance_unit){"Vehicle-miles", "Change in vehicle-miles",
                                    own->metres / wt_length_unit_find("mi")->metres}
               : (wt_distance_unit){"Vehicle-km", "Change in vehicle-km", own->metres / 1000};
}

void wt_append(wt_sentence *words, const char *format, ...) {
    size_t length = strlen(words->text);
    char part[2 * WT_SENTENCE_SIZE];
    va_list values;
    va_start(values, format);
    wt_vprint(part, sizeof part, format, values);
    va_end(values);
    int room = (int)(sizeof words->text - length);
    snprintf(words->text + length, (size_t)room, "%.*s", WT_CUT(part, room - 1));
}

const char *wt_list_joint(int i, int count) {
    return i == 0 ? "" : i + 1 == count ? " and " : ", ";
}

const char *wt_format_percent(char text[WT_NUMBER_SIZE], double before, double after) {
    double percent = before == after ? 0 : wt_percent_change(before, after);
    if (fabs(percent) < 0.0005) {
        snprintf(text, WT_NUMBER_SIZE, "0.0%%");
    } else if (fabs(percent) < 1e15) {
        snprintf(text, WT_NUMBER_SIZE, "%+.*f%%", fabs(percent) < 0.1 ? 3 : 1, percent);
    } else {
        snprintf(text, WT_NUMBER_SIZE, "n/a");
    }
    return text;
}

double wt_whole_minutes(double time_h) {
    return floor(60 * time_h + 1e-6) / 60;
}
