#include "formats/network/osm_speeds.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/network/osm_values.h"

#include <math.h>
#include <string.h>

#define KM_PER_MILE 1.609344
#define MPH(speed) ((speed)*KM_PER_MILE)

static const char *const kinds_of_road[] = {"urban", "rural", "trunk", "motorway", NULL};

/* A car's limit on those kinds of road. 0 where the law gives no one number. */
static const struct {
    const char *prefix;
    double speeds[4];
} countries[] = {{"AT:", {50, 100, 100, 130}},
                 {"BE-BRU:", {30, 70, 0, 120}},
                 {"BE-VLG:", {50, 70, 0, 120}},
                 {"BE-WAL:", {50, 90, 0, 120}},
                 {"BE:", {50, 0, 0, 120}},
                 {"BG:", {50, 90, 0, 140}},
                 {"BY:", {60, 90, 0, 110}},
                 {"CH:", {50, 80, 100, 120}},
                 {"CZ:", {50, 90, 110, 130}},
                 {"DE:", {50, 100, 0, 130}},
                 {"DK:", {50, 80, 0, 130}},
                 {"EE:", {50, 90, 0, 0}},
                 {"ES:", {50, 90, 0, 120}},
                 {"FI:", {50, 80, 0, 120}},
                 {"FR:", {50, 80, 110, 130}},
                 {"GR:", {50, 90, 110, 130}},
                 {"HR:", {50, 90, 110, 130}},
                 {"HU:", {50, 90, 110, 130}},
                 {"IT:", {50, 90, 110, 130}},
                 {"KZ:", {60, 90, 0, 110}},
                 {"LT:", {50, 90, 0, 130}},
                 {"LU:", {50, 90, 0, 130}},
                 {"LV:", {50, 90, 0, 0}},
                 {"NL:", {50, 80, 100, 0}},
                 {"NO:", {50, 80, 0, 0}},
                 {"PL:", {50, 90, 120, 140}},
                 {"PT:", {50, 90, 100, 120}},
                 {"RO:", {50, 90, 100, 130}},
                 {"RS:", {50, 80, 100, 130}},
                 {"RU:", {60, 90, 0, 110}},
                 {"SE:", {50, 70, 0, 110}},
                 {"SI:", {50, 90, 110, 130}},
                 {"SK:", {50, 90, 0, 130}},
                 {"TR:", {50, 90, 110, 120}},
                 {"UA:", {50, 90, 110, 130}},
                 {"ZA:", {60, 100, 0, 120}},
                 {"GB:", {MPH(30), MPH(60), 0, MPH(70)}},
                 {"UK:", {MPH(30), MPH(60), 0, MPH(70)}}};

/* What holds in any other country. */
static const struct {
    const char *ending;
    double speed;
} anywhere[] = {{"urban", 50},           {"walk", 6},           {"living_street", 15},
                {"bicycle_road", 30},    {"cyclestreet", 30},   {"nsl_restricted", MPH(30)},
                {"nsl_single", MPH(60)}, {"nsl_dual", MPH(70)}, {"none", 130}};

double wt_osm_implied_speed(const char *value) {
    const char *zone = strcasestr(value, "zone"), *colon = strchr(value, ':');
    const char *number = zone ? zone + 4 + (zone[4] == ':') : colon ? colon + 1 : "";
    double speed;
    if (wt_parse_number(number, &speed)) {
        bool in_miles = wt_text_starts_with(value, "GB:") || wt_text_starts_with(value, "UK:");
        return in_miles ? MPH(speed) : speed;
    }
    int kind = colon ? wt_text_choice(colon + 1, kinds_of_road) : -1;
    for (size_t i = 0; kind >= 0 && i < WT_COUNT(countries); i++) {
        if (wt_text_starts_with(value, countries[i].prefix) && countries[i].speeds[kind] > 0) {
            return countries[i].speeds[kind];
        }
    }
    for (size_t i = 0; i < WT_COUNT(anywhere); i++) {
        if (wt_text_ends_with(value, anywhere[i].ending)) {
            return anywhere[i].speed;
        }
    }
    return NAN;
}

double wt_osm_stated_speed(const char *value) {
    static const char *const metric[] = {"", "km/h", "kmh", "kph", "kmph", "km/hr", NULL};
    double speed;
    const char *unit = wt_scan_number(value, &speed);
    if (!unit) {
        return NAN;
    }
    unit += strspn(unit, " ");
    if (wt_text_equal(unit, "mph")) {
        return MPH(speed);
    }
    if (wt_text_equal(unit, "knots")) {
        return speed * 1.852;
    }
    return wt_text_choice(unit, metric) >= 0 ? speed : NAN;
}

double wt_osm_speed_with_unit(const char *tag) {
    wt_osm_values v = wt_osm_values_of(tag);
    int count = 0;
    double pace = 0, speed;
    for (const char *item; (item = wt_osm_next(&v)); count++) {
        speed = wt_parse_number(item, &speed) ? NAN : wt_osm_stated_speed(item);
        pace += speed > 0 ? 1 / speed : NAN;
    }
    return count > 0 ? count / pace : NAN;
}
