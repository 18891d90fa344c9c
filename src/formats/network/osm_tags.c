#include "formats/network/osm_tags.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"

#include <string.h>

#define KM_PER_MILE 1.609344

/* A walk through the values of a tag. Start with `values_of`. */
typedef struct values {
    const char *rest;
    bool listed;
    const char *separators;
    char item[200]; /* cut short if need be */
} values;

static values values_of(const char *tag, const char *separators) {
    bool listed = tag[0] == '[' && wt_text_ends_with(tag, "]");
    return (values){.rest = tag + listed, .listed = listed, .separators = separators};
}

/* Drops the last character if it is not ASCII, as a cut may have split it. */
static size_t whole_characters(const char *text, size_t length) {
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80) {
        length--;
    }
    return length - (length > 0 && (unsigned char)text[length - 1] >= 0xC0);
}

/* Copies up to the next separator. In a list those are commas outside quotes. */
static void take_item(values *v) {
    size_t length = 0;
    char quote = '\0';
    bool cut = false;
    for (; *v->rest; v->rest++) {
        char c = *v->rest;
        if (strchr(v->separators, c) || (v->listed && !quote && (c == ',' || c == ']'))) {
            v->rest++;
            break;
        }
        if (v->listed && (quote ? c == quote : c == '\'' || c == '"')) {
            quote = (char)(quote ? '\0' : c);
            continue;
        }
        if (quote && c == '\\' && v->rest[1]) {
            c = *++v->rest;
        }
        cut = length == sizeof v->item - 1;
        v->item[length] = c;
        length += !cut;
    }
    v->item[cut ? whole_characters(v->item, length) : length] = '\0';
}

/* The next value that is not blank, or NULL. pandas writes a missing one as "nan". */
static const char *next_value(values *v) {
    while (*v->rest) {
        take_item(v);
        const char *item = wt_text_trim(v->item);
        if (item[0] && !wt_text_equal(item, "nan")) {
            return item;
        }
    }
    return NULL;
}

static bool has_value(const char *tag, const char *const *wanted) {
    values v = values_of(tag, ";|");
    for (const char *item; (item = next_value(&v));) {
        if (wt_text_choice(item, wanted) >= 0) {
            return true;
        }
    }
    return false;
}

bool wt_osm_is_one_way(const char *oneway) {
    return has_value(oneway, (const char *const[]){"true", "yes", "1", "-1", "reverse", NULL});
}

/* A limit that the law of the land implies: "DE:urban", "BE:zone30", "GB:nsl_single". Rural and
 * motorway limits differ too much by country, and are left to the road type. */
static double implied_speed(const char *text) {
    static const struct {
        const char *ending;
        double speed;
    } implied[] = {{"BE-BRU:urban", 30},
                   {"urban", 50},
                   {"walk", 6},
                   {"living_street", 15},
                   {"bicycle_road", 30},
                   {"cyclestreet", 30},
                   {"nsl_restricted", 30 * KM_PER_MILE},
                   {"nsl_single", 60 * KM_PER_MILE},
                   {"nsl_dual", 70 * KM_PER_MILE},
                   {"none", 130}};
    const char *zone = strcasestr(text, "zone");
    double speed;
    if (zone && wt_parse_number(zone + 4 + (zone[4] == ':'), &speed)) {
        bool in_miles = wt_text_starts_with(text, "GB:") || wt_text_starts_with(text, "UK:");
        return in_miles ? speed * KM_PER_MILE : speed;
    }
    for (size_t i = 0; i < WT_COUNT(implied); i++) {
        if (wt_text_ends_with(text, implied[i].ending)) {
            return implied[i].speed;
        }
    }
    return NAN;
}

/* In km/h, or NaN. */
static double stated_speed(const char *text) {
    static const char *const metric[] = {"", "km/h", "kmh", "kph", "kmph", "km/hr", NULL};
    double speed;
    const char *unit = wt_scan_number(text, &speed);
    if (!unit) {
        return NAN;
    }
    unit += strspn(unit, " ");
    if (wt_text_equal(unit, "mph")) {
        return speed * KM_PER_MILE;
    }
    if (wt_text_equal(unit, "knots")) {
        return speed * 1.852;
    }
    return wt_text_choice(unit, metric) >= 0 ? speed : NAN;
}

double wt_osm_speed_with_unit(const char *tag) {
    values v = values_of(tag, ";|");
    int count = 0;
    double pace = 0, speed;
    for (const char *item; (item = next_value(&v)); count++) {
        speed = wt_parse_number(item, &speed) ? NAN : stated_speed(item);
        pace += speed > 0 ? 1 / speed : NAN;
    }
    return count > 0 ? count / pace : NAN;
}

/* Several limits count as equal stretches of the link, so their harmonic mean gives its time. */
static double speed_of(const wt_link_record *record, const char *tag, const wt_road_type *road,
                       wt_notes *notes) {
    values v = values_of(tag, ";|");
    int count = 0, read = 0, implied = 0;
    double pace = 0;
    for (const char *item; (item = next_value(&v)); count++) {
        double stated = stated_speed(item), speed = isnan(stated) ? implied_speed(item) : stated;
        if (speed > 0) {
            pace += 1 / speed;
            read++;
            implied += isnan(stated);
        }
    }
    double speed = read > 0 ? read / pace : road->speed;
    const char *topic = NULL;
    if (count == 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "links without a speed limit", record->place,
                "link %s has no maxspeed; %g km/h is used, as for [road %s]", record->id, speed,
                road->name);
    } else if (read < count) {
        topic = "links with a speed limit that gives no number";
    } else if (count > 1) {
        topic = "links with several speed limits";
    } else if (implied > 0) {
        topic = "links with an implied speed limit";
    }
    if (topic) {
        wt_note(notes, WT_NOTE_ASSUMED, topic, record->place,
                "link %s has maxspeed %.60s; %.3g km/h is used", record->id, tag, speed);
    }
    return speed;
}

double wt_osm_fewest(const char *tag, int *count) {
    values v = values_of(tag, ";|");
    double fewest = INFINITY, number;
    *count = 0;
    for (const char *item; (item = next_value(&v)); ++*count) {
        if (wt_parse_number(item, &number) && number > 0) {
            fewest = fmin(fewest, number);
        }
    }
    return fewest;
}

/* In the link's own direction. The narrowest stretch decides. */
static double lanes_of(const wt_link_record *record, const wt_osm_tags *tags,
                       const wt_road_type *road, wt_notes *notes) {
    int count;
    double fewest = wt_osm_fewest(tags->lanes, &count);
    if (isinf(fewest)) {
        wt_note(notes, WT_NOTE_ASSUMED, "links without a number of lanes", record->place,
                "link %s has %s%.60s; %g is used, as for [road %s]", record->id,
                count > 0 ? "lanes " : "no lanes", tags->lanes, road->lanes, road->name);
        return road->lanes;
    }
    double lanes = wt_osm_is_one_way(tags->oneway) ? fewest : fmax(1, fewest / 2);
    if (count > 1) {
        wt_note(notes, WT_NOTE_ASSUMED, "links with several numbers of lanes", record->place,
                "link %s has lanes %.60s; the fewest are used, %g in its direction", record->id,
                tags->lanes, lanes);
    }
    return lanes;
}

/* OSMnx lists types in no fixed order, so ties go by name. */
static bool is_lesser(const wt_road_type *a, const wt_road_type *b) {
    if (a->cars != b->cars) {
        return b->cars;
    }
    return a->capacity != b->capacity ? a->capacity < b->capacity : strcmp(a->name, b->name) < 0;
}

/* The least of the link's types decides, and goes in `labels`. */
static const wt_road_type *road_of(const wt_link_record *record, const char *tag,
                                   wt_osm_labels *labels, wt_reading *reading) {
    const wt_road_type *other = wt_road_table_find(reading->options.roads, "other"), *least = NULL;
    values v = values_of(tag, ";|");
    int count = 0;
    for (const char *item; (item = next_value(&v)); count++) {
        const wt_road_type *road = wt_road_table_find(reading->options.roads, item);
        road = road ? road : other;
        if (!least || is_lesser(road, least)) {
            least = road;
            bool fits = road == other && strlen(item) < sizeof labels->type;
            wt_print(labels->type, sizeof labels->type, "%s", fits ? item : road->name);
        }
    }
    if (!least || least == other) {
        wt_note(&reading->notes, WT_NOTE_ASSUMED, "links of an unknown road type", record->place,
                "link %s has highway \"%.60s\"; [road other] is used", record->id, tag);
        return other;
    }
    if (count > 1) {
        wt_note(&reading->notes, WT_NOTE_ASSUMED, "links of several road types", record->place,
                "link %s has highway %.60s; the least, %s, is used", record->id, tag, least->name);
    }
    return least;
}

static void join_names(const char *tag, wt_osm_labels *labels) {
    values v = values_of(tag, "");
    size_t used = 0;
    for (const char *item;
         (item = next_value(&v)) && used + strlen(item) + 4 < sizeof labels->name;) {
        used += (size_t)wt_print(labels->name + used, sizeof labels->name - used, "%s%s",
                                 used > 0 ? " / " : "", item);
    }
}

static void close_unless_for_cars(wt_link_record *record, const wt_osm_tags *tags,
                                  const wt_road_type *road, wt_notes *notes) {
    static const char *const barring[] = {"no", "psv", "bus", "emergency", NULL};
    bool specific = tags->motor_vehicle[0] && !wt_text_equal(tags->motor_vehicle, "nan");
    const char *access = specific ? tags->motor_vehicle : tags->access;
    if (!road->cars) {
        record->closed = true;
        wt_note(notes, WT_NOTE_ASSUMED, "links closed as not being for cars", record->place,
                "link %s is closed, being a %s; \"cars = yes\" in [road %s] opens it", record->id,
                road->name, road->name);
    } else if (has_value(access, barring)) {
        record->closed = true;
        wt_note(notes, WT_NOTE_ASSUMED, "links closed by their access tag", record->place,
                "link %s is closed, as it has %s %.60s", record->id,
                specific ? "motor_vehicle" : "access", access);
    }
}

bool wt_osm_complete(wt_link_record *record, const wt_osm_tags *tags, const wt_network *network,
                     wt_osm_labels *labels, wt_reading *reading) {
    wt_notes *notes = &reading->notes;
    labels->name[0] = labels->type[0] = '\0';
    const wt_road_type *road = road_of(record, tags->highway, labels, reading);
    join_names(tags->name[0] ? tags->name : tags->ref, labels);
    record->name = labels->name;
    record->type = record->type[0] ? record->type : labels->type;
    close_unless_for_cars(record, tags, road, notes);
    if (isnan(record->free_flow_time)) {
        const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
        if (isnan(record->length)) {
            wt_note(notes, WT_NOTE_ERROR, "links without a length", record->place,
                    "link %s has no length; give it one, in metres", record->id);
            return false;
        }
        double km = record->length * (unit ? unit->metres : 1) / 1000;
        double speed =
            speed_of(record, tags->speed_kph[0] ? tags->speed_kph : tags->maxspeed, road, notes);
        record->free_flow_time = km / (speed * road->speed_factor) / network->unit_hours;
    }
    if (wt_link_record_needs_capacity(record)) {
        if (isnan(record->capacity)) {
            double lanes = lanes_of(record, tags, road, notes);
            record->capacity = lanes * road->capacity;
            wt_note(notes, WT_NOTE_ASSUMED, "links with the capacity of their road type",
                    record->place, "link %s gets %g x %g veh/h a lane, as for [road %s]",
                    record->id, lanes, road->capacity, road->name);
        }
        wt_link_record_inherit(record, road, notes);
    }
    return true;
}
