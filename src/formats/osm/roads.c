/* Which ways are roads, and what stands at their nodes. */
#include "formats/osm/roads.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

enum {
    KINDS_NAMED = 6
};

typedef struct tally {
    wt_names kinds; /* of ways left out */
    size_t *count_of_kind, capacity;
    size_t left_out, clipped;
} tally;

static bool has(wt_tags tags, const char *key, const char *value) {
    return strcmp(wt_tag_value(tags, key), value) == 0;
}

/* A road that cars may not use stays, closed, for other vehicles and for scenarios. A footway or
 * the like counts only if any car may drive through it. */
static const wt_road_type *type_of(const wt_osm_roads *roads, wt_tags tags) {
    const char *highway = wt_tag_value(tags, "highway");
    const wt_road_type *type = wt_road_table_find(roads->reading->options.roads,
                                                  strcmp(highway, "road") == 0 ? "other" : highway);
    if (!type || type->left_out || has(tags, "area", "yes")) {
        return NULL;
    }
    if (type->cars || !(wt_uses_banned_by_type(type->name, type) & WT_USE_BUS)) {
        return type;
    }
    wt_tagged_access access = wt_osm_access(tags, WT_OSM_EITHER, type);
    return (access.banned | access.no_through) & WT_USE_CAR ? NULL : type;
}

static bool count_left_out(tally *t, const char *kind, wt_error *error) {
    int known = t->kinds.count;
    int number = WT_RESERVE(t->count_of_kind, t->capacity, known + 1, error)
                     ? wt_names_add(&t->kinds, kind, error)
                     : -1;
    if (number >= 0) {
        t->count_of_kind[number] = number == known ? 1 : t->count_of_kind[number] + 1;
        t->left_out++;
    }
    return number >= 0;
}

static void note_left_out(const wt_osm_roads *roads, tally *t) {
    char list[KINDS_NAMED * 64] = "", number[WT_NUMBER_SIZE];
    for (int named = 0, used = 0; named < KINDS_NAMED && named < t->kinds.count; named++) {
        int most = 0;
        for (int kind = 1; kind < t->kinds.count; kind++) {
            most = t->count_of_kind[kind] > t->count_of_kind[most] ? kind : most;
        }
        used += wt_print(list + used, sizeof list - (size_t)used, "%s%s %.24s", named ? ", " : "",
                         wt_format_readable(number, (double)t->count_of_kind[most]),
                         wt_names_at(&t->kinds, most));
        t->count_of_kind[most] = 0;
    }
    if (t->left_out > 0) {
        wt_note(
            &roads->reading->notes, WT_NOTE_ASSUMED, "ways left out",
            (wt_place){roads->extract->path, 0},
            "ways left out as no public roads: %s%s; \"cars = yes\" in [road TYPE] takes a type in",
            list, t->kinds.count > KINDS_NAMED ? " and others" : "");
    }
}

static void count_degrees(wt_osm_roads *roads, const wt_osm_item *way, tally *t) {
    bool clipped = false;
    for (uint32_t i = 0; i < way->count; i++) {
        int node = wt_osm_usable_node(roads, way, i);
        int before = i > 0 ? wt_osm_usable_node(roads, way, i - 1) : -1;
        clipped |= wt_osm_node_of(roads->extract, way, i) < 0;
        if (node >= 0 && before >= 0) {
            roads->degree[node] += roads->degree[node] < UCHAR_MAX;
            roads->degree[before] += roads->degree[before] < UCHAR_MAX;
        } else if (i > 0 && (node >= 0 || before >= 0)) {
            roads->marks[node >= 0 ? node : before] |= WT_MARK_KEEP;
        }
    }
    t->clipped += clipped;
}

/* Of the tags that qualify a road's own, only those that hold at certain times bear on a car. */
static void note_unread_tags(const wt_osm_roads *roads, wt_tags tags, size_t first) {
    for (size_t i = first; i < tags.count; i++) {
        const char *key = tags.items[i].key;
        if (wt_osm_qualifies(key)) {
            wt_unread_add(roads->reading, roads->extract->path, WT_PART_TAG, key,
                          wt_text_ends_with(key, ":conditional") ? WT_PART_UNREAD
                                                                 : WT_PART_HARMLESS);
        }
    }
}

static bool choose_way(wt_osm_roads *roads, const wt_osm_item *way, const wt_road_type **type,
                       tally *t) {
    wt_tags tags = wt_osm_tags_of(roads->extract, way);
    const char *kind = wt_tag_value(tags, "highway");
    *type = kind[0] ? type_of(roads, tags) : NULL;
    if (*type) {
        count_degrees(roads, way, t);
        note_unread_tags(roads, tags, way->road_tag_count);
        return true;
    }
    if (has(tags, "route", "ferry") &&
        (has(tags, "motor_vehicle", "yes") || has(tags, "motorcar", "yes"))) {
        wt_note(&roads->reading->notes, WT_NOTE_WARNING, "car ferries left out",
                (wt_place){roads->extract->path, way->line},
                "way %" PRId64 " is a car ferry, and is left out; a scenario can add it as a link",
                way->id);
    }
    for (int end = 0; kind[0] && way->count > 0 && end < 2; end++) {
        int node = wt_osm_node_of(roads->extract, way, end ? way->count - 1 : 0);
        if (node >= 0) {
            roads->marks[node] |= WT_MARK_GOES_ON;
        }
    }
    return !kind[0] || count_left_out(t, has(tags, "area", "yes") ? "areas" : kind, roads->error);
}

static unsigned marks_of(wt_tags tags, int degree) {
    static const char *const dead_ends[] = {"turning_circle", "turning_loop", NULL};
    unsigned marks = wt_tag_value(tags, "barrier")[0] && degree > 1 ? WT_MARK_BARRIER : 0;
    if (has(tags, "noexit", "yes") ||
        wt_text_choice(wt_tag_value(tags, "highway"), dead_ends) >= 0) {
        marks |= WT_MARK_GOES_ON;
    }
    if (has(tags, "highway", "traffic_signals")) {
        const char *own = wt_tag_value(tags, "traffic_signals:direction");
        const char *facing = degree > 2 ? "" : own[0] ? own : wt_tag_value(tags, "direction");
        marks |= strcmp(facing, "forward") == 0    ? WT_MARK_SIGNAL_FORWARD
                 : strcmp(facing, "backward") == 0 ? WT_MARK_SIGNAL_BACKWARD
                                                   : WT_MARK_SIGNAL;
    }
    return marks;
}

bool wt_osm_choose_roads(wt_osm_roads *roads) {
    const wt_osm_extract *extract = roads->extract;
    const wt_osm_items *ways = &extract->items[WT_OSM_WAY], *nodes = &extract->items[WT_OSM_NODE];
    tally t = {0};
    bool ok = WT_NEW(roads->type_of_way, ways->count, roads->error) &&
              WT_NEW(roads->marks, extract->node_count, roads->error) &&
              WT_NEW(roads->degree, extract->node_count, roads->error) &&
              WT_NEW(roads->number, extract->node_count, roads->error);
    for (int node = 0; ok && roads->clip && node < (int)extract->node_count; node++) {
        roads->marks[node] =
            wt_area_contains(roads->clip, wt_osm_point(extract, node)) ? 0 : WT_MARK_OUTSIDE;
    }
    for (size_t i = 0; ok && i < ways->count; i++) {
        ok = choose_way(roads, &ways->at[i], &roads->type_of_way[i], &t);
    }
    for (size_t i = 0; ok && i < nodes->count; i++) {
        int node = wt_osm_find_node(extract, nodes->at[i].id);
        roads->marks[node] |= marks_of(wt_osm_tags_of(extract, &nodes->at[i]), roads->degree[node]);
    }
    note_left_out(roads, &t);
    if (t.clipped > 0) {
        char number[WT_NUMBER_SIZE];
        wt_note(&roads->reading->notes, WT_NOTE_ASSUMED, "clipped roads",
                (wt_place){extract->path, 0},
                "roads with nodes that the extract lacks, which end where it does: %s",
                wt_format_readable(number, (double)t.clipped));
    }
    wt_names_clear(&t.kinds);
    free(t.count_of_kind);
    return ok;
}

void wt_osm_roads_clear(wt_osm_roads *roads) {
    free(roads->type_of_way);
    free(roads->marks);
    free(roads->degree);
    free(roads->number);
    free(roads->ends_of_link);
    *roads = (wt_osm_roads){0};
}
