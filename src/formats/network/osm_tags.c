#include "formats/network/osm_tags.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/access_tags.h"
#include "network/lengths.h"

#include <string.h>

typedef enum sided_key {
    MAXSPEED,
    LANES,
    PSV_LANES,
    BUS_LANES
} sided_key;

/* Each key by wt_osm_direction. */
static const char *const sided_keys[][3] = {
    {"maxspeed:forward", "maxspeed:backward", "maxspeed"},
    {"lanes:forward", "lanes:backward", "lanes"},
    {"lanes:psv:forward", "lanes:psv:backward", "lanes:psv"},
    {"lanes:bus:forward", "lanes:bus:backward", "lanes:bus"}};

/* Where mappers name the law that sets the limit. */
static const char *const law_keys[] = {"maxspeed:type", "source:maxspeed", "zone:maxspeed", NULL};

static const char *const side_suffixes[] = {":forward", ":backward", NULL};

/* The length of `key` without its ":forward" or ":backward". */
static size_t stem_length(const char *key) {
    const char *colon = strrchr(key, ':');
    return colon && wt_text_choice(colon, side_suffixes) >= 0 ? (size_t)(colon - key) : strlen(key);
}

static bool is_access_key(const char *key) {
    char stem[32];
    wt_print(stem, sizeof stem, "%.*s", (int)stem_length(key), key);
    return wt_uses_of_access_key(stem) != 0;
}

bool wt_osm_reads(const char *key) {
    static const char *const plain[] = {"highway", "oneway",    "junction",        "name",
                                        "ref",     "speed_kph", "lanes:both_ways", NULL};
    bool read =
        wt_text_choice(key, plain) >= 0 || wt_text_choice(key, law_keys) >= 0 || is_access_key(key);
    for (size_t i = 0; i < 3 * WT_COUNT(sided_keys); i++) {
        read = read || strcmp(key, sided_keys[i / 3][i % 3]) == 0;
    }
    return read;
}

/* The tag's text, or empty text if it holds no value. */
static const char *stated(wt_tags tags, const char *key) {
    const char *tag = wt_tag_value(tags, key);
    return wt_text_equal(tag, "nan") ? "" : tag;
}

static bool says(wt_tags tags, const char *key, const char *const *values) {
    return wt_osm_has(wt_tag_value(tags, key), values);
}

wt_osm_direction wt_osm_direction_of(wt_tags tags) {
    if (says(tags, "oneway", (const char *const[]){"-1", "reverse", NULL})) {
        return WT_OSM_BACKWARD;
    }
    bool one_way =
        stated(tags, "oneway")[0]
            ? says(tags, "oneway", (const char *const[]){"true", "yes", "1", NULL})
            : says(tags, "junction", (const char *const[]){"roundabout", "circular", NULL}) ||
                  says(tags, "highway", (const char *const[]){"motorway", NULL});
    return one_way ? WT_OSM_FORWARD : WT_OSM_EITHER;
}

bool wt_osm_differs_by_direction(wt_tags tags) {
    bool differs = false;
    for (size_t i = 0; i < tags.count; i++) {
        const char *key = tags.items[i].key;
        differs = differs || (key[stem_length(key)] && wt_osm_reads(key) && stated(tags, key)[0]);
    }
    return differs;
}

static const char *speed_tag(wt_tags tags, wt_osm_direction direction) {
    const char *const keys[] = {"speed_kph", sided_keys[MAXSPEED][direction], "maxspeed"};
    for (size_t i = 0; i < WT_COUNT(keys); i++) {
        if (stated(tags, keys[i])[0]) {
            return stated(tags, keys[i]);
        }
    }
    for (const char *const *key = law_keys; *key; key++) {
        if (wt_osm_implied_speed(stated(tags, *key)) > 0) {
            return stated(tags, *key);
        }
    }
    return "";
}

/* Several limits count as equal stretches of the link, so their harmonic mean gives its time. */
static double speed_of(const wt_link_record *record, const char *tag, const wt_road_type *road,
                       wt_notes *notes) {
    wt_osm_values v = wt_osm_values_of(tag);
    int count = 0, read = 0, implied = 0;
    double pace = 0;
    for (const char *item; (item = wt_osm_next(&v)); count++) {
        double given = wt_osm_stated_speed(item);
        double speed = isnan(given) ? wt_osm_implied_speed(item) : given;
        if (speed > 0) {
            pace += 1 / speed;
            read++;
            implied += isnan(given);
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

/* 0 if the tag gives no number. The narrowest stretch decides. */
static double lanes_in(wt_tags tags, const char *key) {
    double fewest = wt_osm_fewest(wt_tag_value(tags, key), NULL);
    return isinf(fewest) ? 0 : fewest;
}

/* The lanes of one kind that run in `direction`: as tagged, or else what the other direction and
 * a shared middle lane leave of the street's, or else half. 0 if the tags do not tell. */
static double lanes_towards(wt_tags tags, sided_key kind, wt_osm_direction direction) {
    const char *const *keys = sided_keys[kind];
    bool known = direction != WT_OSM_EITHER;
    double own = known ? lanes_in(tags, keys[direction]) : 0;
    double other = known ? lanes_in(tags, keys[wt_osm_opposite(direction)]) : 0;
    double all = lanes_in(tags, keys[WT_OSM_EITHER]);
    if (own > 0 || all == 0) {
        return own;
    }
    double left = all - other - (kind == LANES ? lanes_in(tags, "lanes:both_ways") : 0);
    bool shared = other == 0 && wt_osm_direction_of(tags) == WT_OSM_EITHER;
    double lanes = shared ? left / 2 : left;
    return fmax(kind == LANES && (shared || left < all) ? 1 : 0, lanes);
}

/* In the link's own direction, and not counting those kept for buses. */
static double lanes_of(const wt_link_record *record, wt_tags tags, wt_osm_direction direction,
                       const wt_road_type *road, wt_notes *notes) {
    const char *tag = stated(tags, "lanes");
    double lanes = lanes_towards(tags, LANES, direction);
    if (lanes == 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "links without a number of lanes", record->place,
                "link %s has %s%.60s; %g is used, as for [road %s]", record->id,
                tag[0] ? "lanes " : "no lanes", tag, road->lanes, road->name);
        return road->lanes;
    }
    double for_buses =
        fmax(lanes_towards(tags, PSV_LANES, direction), lanes_towards(tags, BUS_LANES, direction));
    lanes = for_buses > 0 ? fmax(1, lanes - for_buses) : lanes;
    int count;
    wt_osm_fewest(tag, &count);
    if (count > 1) {
        wt_note(notes, WT_NOTE_ASSUMED, "links with several numbers of lanes", record->place,
                "link %s has lanes %.60s; the fewest are used, %g in its direction", record->id,
                tag, lanes);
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
    wt_osm_values v = wt_osm_values_of(tag);
    int count = 0;
    for (const char *item; (item = wt_osm_next(&v)); count++) {
        const wt_road_type *road = wt_road_table_find(reading->options.roads, item);
        road = road ? road : other;
        if (!least || (road && is_lesser(road, least))) {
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
    wt_osm_values v = wt_osm_values_of(tag);
    v.separators = "";
    size_t used = 0;
    for (const char *item;
         (item = wt_osm_next(&v)) && used + strlen(item) + 4 < sizeof labels->name;) {
        used += (size_t)wt_print(labels->name + used, sizeof labels->name - used, "%s%s",
                                 used > 0 ? " / " : "", item);
    }
}

typedef struct sided_tags {
    wt_tags tags;
    wt_osm_direction direction;
} sided_tags;

/* A tag for the link's own direction comes before the plain one. */
static const char *look_up(const void *context, const char *key) {
    const sided_tags *s = context;
    size_t length = strlen(key);
    for (size_t i = 0; s->direction != WT_OSM_EITHER && i < s->tags.count; i++) {
        const char *own = s->tags.items[i].key;
        if (strncmp(own, key, length) == 0 &&
            strcmp(own + length, side_suffixes[s->direction]) == 0 && stated(s->tags, own)[0]) {
            return s->tags.items[i].value;
        }
    }
    return wt_tag_value(s->tags, key);
}

wt_tagged_access wt_osm_access(wt_tags tags, wt_osm_direction direction, const wt_road_type *road) {
    static const char *const unbuilt[] = {"construction", "proposed", NULL};
    if (!road->cars && wt_text_choice(road->name, unbuilt) >= 0) {
        return (wt_tagged_access){.banned = WT_USES_ALL}; /* its tags are for when it opens */
    }
    return wt_access_by_tags(wt_uses_banned_by_type(road->name, road), look_up,
                             &(sided_tags){tags, direction});
}

wt_tagged_access wt_osm_barrier_access(wt_tags tags) {
    static const char *const solid[] = {"bollard",
                                        "block",
                                        "jersey_barrier",
                                        "planter",
                                        "chain",
                                        "cycle_barrier",
                                        "motorcycle_barrier",
                                        "fence",
                                        "wall",
                                        "guard_rail",
                                        "debris",
                                        "log",
                                        "stile",
                                        "turnstile",
                                        "kissing_gate",
                                        NULL};
    static const char *const for_buses[] = {"bus_trap", "sump_buster", NULL};
    wt_uses banned = says(tags, "barrier", solid)       ? WT_USES_MOTOR
                     : says(tags, "barrier", for_buses) ? WT_USES_MOTOR & ~WT_USE_BUS
                                                        : 0;
    return wt_access_by_tags(banned, look_up, &(sided_tags){tags, WT_OSM_EITHER});
}

static void set_access(wt_link_record *record, wt_tags tags, wt_osm_direction direction,
                       const wt_road_type *road, wt_notes *notes) {
    const sided_tags own = {tags, direction};
    wt_tagged_access access = wt_osm_access(tags, direction, road);
    record->banned |= access.banned;
    record->no_through |= access.no_through;
    if (access.unknown_key) {
        wt_note(notes, WT_NOTE_WARNING, "links with an access tag that is not understood",
                record->place, "link %s has %s %.60s, which is passed over; check who may use it",
                record->id, access.unknown_key, look_up(&own, access.unknown_key));
    }
    if (access.key && (access.banned | access.no_through) & WT_USE_CAR) {
        bool local = access.no_through & WT_USE_CAR;
        wt_note(notes, WT_NOTE_ASSUMED,
                local ? "links closed to through traffic" : "links closed by their access tag",
                record->place, "link %s is closed%s, as it has %s %.60s", record->id,
                local ? " to through traffic" : "", access.key, look_up(&own, access.key));
    } else if (access.banned & WT_USE_CAR) {
        wt_note(notes, WT_NOTE_ASSUMED, "links closed as not being for cars", record->place,
                "link %s is closed, being a %s; \"cars = yes\" in [road %s] opens it", record->id,
                road->name, road->name);
    }
}

bool wt_osm_complete(wt_link_record *record, wt_tags tags, wt_osm_direction direction,
                     const wt_network *network, wt_osm_labels *labels, wt_reading *reading) {
    wt_notes *notes = &reading->notes;
    labels->name[0] = labels->type[0] = '\0';
    const wt_road_type *road = road_of(record, stated(tags, "highway"), labels, reading);
    join_names(stated(tags, stated(tags, "name")[0] ? "name" : "ref"), labels);
    record->name = labels->name;
    record->type = record->type[0] ? record->type : labels->type;
    set_access(record, tags, direction, road, notes);
    if (direction == WT_OSM_EITHER && wt_osm_differs_by_direction(tags)) {
        wt_note(notes, WT_NOTE_WARNING, "links whose tags by direction were not used",
                record->place,
                "link %s has tags for one direction, but no one value of \"reversed\" to say which "
                "is its own; save the graph without simplifying it, or read the extract itself",
                record->id);
    }
    if (isnan(record->free_flow_time)) {
        const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
        if (isnan(record->length)) {
            wt_note(notes, WT_NOTE_ERROR, "links without a length", record->place,
                    "link %s has no length; give it one, in metres", record->id);
            return false;
        }
        double km = record->length * (unit ? unit->metres : 1) / 1000;
        double speed = speed_of(record, speed_tag(tags, direction), road, notes);
        record->free_flow_time = km / (speed * road->speed_factor) / network->unit_hours;
    }
    record->lanes = lanes_towards(tags, LANES, direction);
    if (wt_link_record_needs_capacity(record)) {
        if (isnan(record->capacity)) {
            record->lanes = lanes_of(record, tags, direction, road, notes);
            record->capacity = record->lanes * road->capacity;
            wt_note(notes, WT_NOTE_ASSUMED, "links with the capacity of their road type",
                    record->place, "link %s gets %g x %g veh/h a lane, as for [road %s]",
                    record->id, record->lanes, road->capacity, road->name);
        }
        wt_link_record_inherit(record, road, notes);
    }
    return true;
}
