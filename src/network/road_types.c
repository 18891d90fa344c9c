#include "network/road_types.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

/* Webster's mean wait in light traffic, for a cycle of 80 s that is green half of the time. */
#define SIGNAL_SECONDS 10

#define ROW(name, speed, lanes, capacity, cars, left_out)                                          \
    { name, speed, lanes, capacity, 1, SIGNAL_SECONDS, NAN, NAN, WT_BPR, cars, left_out }
#define ROAD(name, speed, lanes, capacity) ROW(name, speed, lanes, capacity, true, false)
#define MINOR(name, speed, lanes, capacity) ROW(name, speed, lanes, capacity, true, true)
#define NO_CARS(name) ROW(name, 20, 1, 300, false, false)

/* Capacities below motorway allow for junctions: a lane at a signal has green for part of the hour.
 */
static const wt_road_type built_in[] = {
    ROAD("motorway", 110, 2, 2000),
    ROAD("motorway_link", 60, 1, 1500),
    ROAD("trunk", 80, 2, 1800),
    ROAD("trunk_link", 50, 1, 1400),
    ROAD("primary", 50, 1, 1200),
    ROAD("primary_link", 40, 1, 1100),
    ROAD("secondary", 50, 1, 1000),
    ROAD("secondary_link", 40, 1, 900),
    ROAD("tertiary", 40, 1, 800),
    ROAD("tertiary_link", 30, 1, 700),
    ROAD("unclassified", 40, 1, 600),
    ROAD("residential", 30, 1, 600),
    ROAD("living_street", 15, 1, 300),
    MINOR("service", 20, 1, 300),
    MINOR("track", 15, 1, 150),
    ROAD("other", 30, 1, 600),
    NO_CARS("busway"),
    NO_CARS("bus_guideway"),
    NO_CARS("pedestrian"),
    NO_CARS("footway"),
    NO_CARS("cycleway"),
    NO_CARS("bridleway"),
    NO_CARS("path"),
    NO_CARS("steps"),
    NO_CARS("corridor"),
    NO_CARS("elevator"),
    NO_CARS("platform"),
    NO_CARS("construction"),
    NO_CARS("proposed"),
};

enum {
    SPEED,
    LANES,
    CAPACITY,
    SPEED_FACTOR,
    ALPHA,
    BETA,
    SIGNAL_DELAY,
    LATENCY,
    CARS
};

const char *const wt_road_keys[] = {"speed", "lanes",        "capacity", "speed_factor", "alpha",
                                    "beta",  "signal_delay", "latency",  "cars",         NULL};

const wt_road_type *wt_road_table_find(const wt_road_table *table, const char *type) {
    bool changed = table && table->count > 0;
    const wt_road_type *types = changed ? table->types : built_in;
    size_t count = changed ? table->count : WT_COUNT(built_in);
    for (size_t i = 0; i < count; i++) {
        if (wt_text_equal(types[i].name, type)) {
            return &types[i];
        }
    }
    return NULL;
}

static bool set_number(wt_road_type *type, int key, const char *value, wt_error *error) {
    double number;
    bool may_be_zero = key == ALPHA || key == BETA || key == SIGNAL_DELAY;
    const char *rest = wt_scan_number(value, &number);
    bool with_unit = key == SIGNAL_DELAY && rest && strcmp(rest + strspn(rest, " "), "s") == 0;
    if ((!with_unit && !wt_parse_number(value, &number)) || number < 0 ||
        (number == 0 && !may_be_zero)) {
        return wt_refuse(error, "%s is \"%s\"; give a number %s", wt_road_keys[key], value,
                         may_be_zero ? "of 0 or more" : "above 0");
    }
    double *numbers[] = {&type->speed, &type->lanes, &type->capacity,    &type->speed_factor,
                         &type->alpha, &type->beta,  &type->signal_delay};
    *numbers[key] = number;
    return true;
}

static bool set_key(wt_road_type *type, int key, const char *value, wt_error *error) {
    if (key == CARS) {
        type->left_out = false;
        return wt_parse_flag(value, &type->cars) ||
               wt_refuse(error, "cars is \"%s\"; give yes or no", value);
    }
    if (key == LATENCY) {
        int kind = wt_text_choice(value, wt_latency_names);
        if (kind < WT_BPR) {
            return wt_refuse(error, "latency is \"%s\"; give bpr, bpr2, conical, akcelik or inrets",
                             value);
        }
        type->latency = (wt_latency_kind)kind;
        return true;
    }
    return set_number(type, key, value, error);
}

/* Makes the table its own copy of the built-in one, with a row for `name` unless that is NULL. */
static bool prepare(wt_road_table *table, const char *name, wt_error *error) {
    if (!table->types) {
        table->types = wt_clone(built_in, WT_COUNT(built_in), sizeof built_in[0], error);
        if (!table->types) {
            return false;
        }
        table->count = table->capacity = WT_COUNT(built_in);
    }
    if (!name || wt_road_table_find(table, name)) {
        return true;
    }
    wt_road_type added = *wt_road_table_find(table, "other");
    size_t length = strlen(name);
    if (length == 0 || length >= sizeof added.name) {
        return wt_refuse(error, "the road type is \"%s\"; give one such as [road primary]", name);
    }
    memcpy(added.name, name, length + 1);
    if (!WT_RESERVE(table->types, table->capacity, table->count + 1, error)) {
        return false;
    }
    table->types[table->count++] = added;
    return true;
}

bool wt_road_table_set(wt_road_table *table, const char *type, const char *key, const char *value,
                       wt_error *error) {
    int number = wt_text_choice(key, wt_road_keys);
    if (number < 0) {
        const char *nearest = wt_text_nearest(key, wt_road_keys);
        return wt_refuse(error, "unknown key \"%s\" in [road %s]; did you mean \"%s\"?", key, type,
                         nearest ? nearest : wt_road_keys[CAPACITY]);
    }
    bool all = wt_text_equal(type, "all");
    bool ok = prepare(table, all ? NULL : type, error);
    for (size_t i = 0; ok && i < table->count; i++) {
        if (all || wt_text_equal(table->types[i].name, type)) {
            ok = set_key(&table->types[i], number, value, error);
        }
    }
    return ok;
}

void wt_road_table_clear(wt_road_table *table) {
    free(table->types);
    *table = (wt_road_table){0};
}
