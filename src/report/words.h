/* How summaries, pages and figures put links, changes and times into words. */
#ifndef WT_REPORT_WORDS_H
#define WT_REPORT_WORDS_H

#include "base/number.h"
#include "base/text.h"
#include "network/street_plan.h"
#include "study/road_system.h"

enum {
    WT_LABEL_SIZE = 160,
    WT_SENTENCE_SIZE = 1024
};

/* "12 (Rue de la Loi)" or "12 (5 to 9)", cut short if need be. Returns `text`. */
const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link);

/* What to call the zone at `node`, in a text that lasts to the end of the block. */
#define WT_ZONE_WORDS(plan, node)                                                                  \
    wt_street_zone((char[WT_PLACE_SIZE]){0}, plan, node, wt_zone_name((plan)->network, node))

/* wt_format_readable, in a text that lasts to the end of the block. */
#define WT_READABLE(value) wt_format_readable((char[WT_NUMBER_SIZE]){0}, (double)(value))

/* A number of vehicles or trips: whole from 10 on, and 0 in place of a rounding error. */
const char *wt_format_amount(char text[WT_NUMBER_SIZE], double value);
#define WT_AMOUNT(value) wt_format_amount((char[WT_NUMBER_SIZE]){0}, (double)(value))

/* "1 trip" or "1,250 trips", for a `noun` that takes an s. */
const char *wt_format_counted(char text[WT_LABEL_SIZE], double value, const char *noun);
#define WT_COUNTED(value, noun) wt_format_counted((char[WT_LABEL_SIZE]){0}, (double)(value), noun)

/* In the unit that suits its size: "15 s", "3.7 min", "2.5 h". */
const char *wt_format_duration(char text[WT_LABEL_SIZE], double hours);
#define WT_TIME_TAKEN(hours) wt_format_duration((char[WT_LABEL_SIZE]){0}, hours)

/* Likewise "1,270 vehicle-hours", "25 vehicle-minutes". */
const char *wt_format_vehicle_time(char text[WT_LABEL_SIZE], double hours);
#define WT_VEHICLE_TIME(hours) wt_format_vehicle_time((char[WT_LABEL_SIZE]){0}, hours)

/* Distances are shown in kilometres or miles, whatever the network's `length_unit`. */
typedef struct wt_distance_unit {
    const char *heading, *change_heading;
    double scale;
} wt_distance_unit;

wt_distance_unit wt_distance_unit_of(const char *length_unit);

/* A sentence that is built in parts, and stays empty if there is nothing to say. */
typedef struct wt_sentence {
    char text[WT_SENTENCE_SIZE];
} wt_sentence;

void wt_append(wt_sentence *words, const char *format, ...) WT_PRINTF(2, 3);

/* What comes before item `i` of a list of `count`: "", ", " or " and ". */
const char *wt_list_joint(int i, int count);

/* "+1.2%", "-0.004%", or "n/a" for a rise from 0. Returns `text`. */
const char *wt_format_percent(char text[WT_NUMBER_SIZE], double before, double after);

/* `time_h` without its seconds. */
double wt_whole_minutes(double time_h);

#endif
