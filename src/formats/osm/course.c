#include "formats/osm/course.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "network/lengths.h"

#include <inttypes.h>
#include <string.h>

#define JUNCTION_METRES 30 /* signals that are closer than this belong to one junction */

enum {
    ID_SIZE = 24,
    KEYS_TRIED = 100
};

typedef struct course {
    wt_osm_roads *roads;
    const wt_osm_step *steps;
    size_t count;
    wt_tags tags;
    wt_link_record record;
} course;

static wt_point point_at(const course *c, size_t step) {
    return wt_osm_point(c->roads->extract, c->steps[step].node);
}

static double metres_to(const course *c, size_t step) {
    return wt_distance(c->roads->network, point_at(c, step - 1), point_at(c, step));
}

/* Its number in the network, or -1. */
static int add_node(const course *c, size_t step) {
    wt_osm_roads *roads = c->roads;
    int node = c->steps[step].node;
    if (roads->number[node] == 0) {
        char id[ID_SIZE];
        wt_print(id, sizeof id, "%" PRId64, roads->extract->nodes[node].id);
        roads->number[node] = 1 + wt_network_add_node(roads->network, id, roads->error);
        if (roads->number[node] > 0) {
            roads->network->nodes[roads->number[node] - 1].at = point_at(c, step);
        }
    }
    return roads->number[node] - 1;
}

/* FROM-TO-KEY, as in OSMnx: the key tells parallel links apart. */
static void make_id(const course *c, char id[3 * ID_SIZE]) {
    const wt_network *network = c->roads->network;
    for (int key = 0; key <= KEYS_TRIED; key++) {
        wt_print(id, (size_t)3 * ID_SIZE, "%s-%s-%d",
                 wt_names_at(&network->node_ids, c->record.from),
                 wt_names_at(&network->node_ids, c->record.to),
                 key < KEYS_TRIED ? key : network->link_count);
        if (wt_names_find(&network->link_ids, id) < 0) {
            return;
        }
    }
}

/* A new string. */
static char *list_ways(const course *c) {
    size_t size = ID_SIZE, used = 0;
    for (size_t i = 1; i < c->count; i++) {
        size += c->steps[i].way != c->steps[i - 1].way ? ID_SIZE : 0;
    }
    char *list = wt_alloc(size, 1, c->roads->error);
    for (size_t i = 0; list && i < c->count; i++) {
        if (i == 0 || c->steps[i].way != c->steps[i - 1].way) {
            used += (size_t)wt_print(list + used, size - used, "%s%" PRId64, i ? " " : "",
                                     c->steps[i].way->id);
        }
    }
    return list;
}

/* Signals are mapped either on the junction's node or on each road just before it. One of the
 * second kind, on a two-way road and without a direction, is not for those who drive away. */
static bool is_for_the_way_in(const course *c, unsigned marks, double metres) {
    const unsigned char *degree = c->roads->degree;
    return (marks & WT_MARK_SIGNAL) == WT_MARK_SIGNAL && metres < JUNCTION_METRES &&
           degree[c->steps[0].node] > 2 && wt_osm_direction_of(c->tags) == WT_OSM_EITHER &&
           (2 * metres < c->record.length || degree[c->steps[c->count - 1].node] == 2);
}

static int count_signals(const course *c) {
    const unsigned char *marks = c->roads->marks;
    int count = 0;
    double metres = 0, last = marks[c->steps[0].node] & WT_MARK_SIGNAL ? 0 : -INFINITY;
    size_t measured = 0;
    for (size_t i = 1; i < c->count; i++) {
        unsigned own = marks[c->steps[i].node];
        if (own & (c->steps[i].forward ? WT_MARK_SIGNAL_FORWARD : WT_MARK_SIGNAL_BACKWARD)) {
            while (measured < i) {
                metres += metres_to(c, ++measured);
            }
            count += metres - last >= JUNCTION_METRES && !is_for_the_way_in(c, own, metres);
            last = metres;
        }
    }
    return count;
}

static void add_signals(course *c) {
    int count = count_signals(c);
    double seconds = count * wt_osm_type_of(c->roads, c->steps[0].way)->signal_delay;
    if (seconds > 0) {
        c->record.signal_time = seconds / (3600 * c->roads->network->unit_hours);
        c->record.free_flow_time += c->record.signal_time;
        wt_note(&c->roads->reading->notes, WT_NOTE_ASSUMED, "links with a delay at signals",
                c->record.place,
                "link %s gets %g s for waiting at signals; signal_delay in [road TYPE] sets that",
                c->record.id, seconds);
    }
}

/* A barrier closes the link that passes it or arrives at it. */
static void add_barriers(course *c) {
    const wt_osm_extract *extract = c->roads->extract;
    for (size_t i = 1; i < c->count; i++) {
        int node = c->steps[i].node;
        if (!(c->roads->marks[node] & WT_MARK_BARRIER)) {
            continue;
        }
        wt_tags tags =
            wt_osm_tags_of(extract, wt_osm_find(extract, WT_OSM_NODE, extract->nodes[node].id));
        wt_tagged_access access = wt_osm_barrier_access(tags);
        if ((access.banned | access.no_through) & ~(c->record.banned | c->record.no_through) &
            WT_USE_CAR) {
            wt_note(&c->roads->reading->notes, WT_NOTE_ASSUMED, "links closed by a barrier",
                    c->record.place, "link %s is closed%s by the %.40s at node %" PRId64,
                    c->record.id, access.banned & WT_USE_CAR ? "" : " to through traffic",
                    wt_tag_value(tags, "barrier"), extract->nodes[node].id);
        }
        c->record.banned |= access.banned;
        c->record.no_through = (c->record.no_through | access.no_through) & ~c->record.banned;
    }
}

static void add_special_cases(course *c) {
    static const char *const for_parking[] = {"parking_aisle", "driveway", "drive-through", NULL};
    wt_notes *notes = &c->roads->reading->notes;
    if (wt_text_choice(wt_tag_value(c->tags, "service"), for_parking) >= 0) {
        c->record.no_through = WT_USES_ALL & ~c->record.banned;
    }
    if (strcmp(wt_tag_value(c->tags, "oneway"), "reversible") == 0) {
        c->record.closed = true;
        wt_note(notes, WT_NOTE_WARNING, "reversible links", c->record.place,
                "link %s changes its direction during the day, and is closed; a scenario can open "
                "it for its hours",
                c->record.id);
    }
    if (strcmp(wt_tag_value(c->tags, "toll"), "yes") == 0) {
        wt_link_record_note_toll(&c->record, "yes", notes);
    }
}

static bool add_to_network(course *c) {
    wt_osm_roads *roads = c->roads;
    int number = roads->network->link_count;
    char *ways = list_ways(c);
    c->record.osm_ways = ways;
    bool ok = ways &&
              wt_link_record_add(&c->record, roads->network, &roads->reading->notes, roads->error);
    free(ways);
    for (size_t i = 1; ok && roads->network->link_count > number && i + 1 < c->count; i++) {
        ok = wt_network_add_bend(roads->network, point_at(c, i), roads->error);
    }
    roads->ends_of_link[number] =
        (wt_osm_link_ends){c->steps[0].way, c->steps[c->count - 1].way, c->steps[0].forward};
    return ok;
}

bool wt_osm_add_course(wt_osm_roads *roads, const wt_osm_step *steps, size_t count) {
    wt_tags tags = wt_osm_tags_of(roads->extract, steps[0].way);
    wt_osm_direction direction = steps[0].forward ? WT_OSM_FORWARD : WT_OSM_BACKWARD;
    if (wt_osm_direction_of(tags) == wt_osm_opposite(direction)) {
        return true;
    }
    course c = {roads, steps, count, tags,
                wt_link_record_blank((wt_place){roads->extract->path, steps[0].way->line})};
    c.record.from = add_node(&c, 0);
    c.record.to = c.record.from < 0 ? -1 : add_node(&c, count - 1);
    if (c.record.to < 0) {
        return false;
    }
    char id[3 * ID_SIZE];
    make_id(&c, id);
    c.record.id = id;
    c.record.length = 0;
    for (size_t i = 1; i < count; i++) {
        c.record.length += metres_to(&c, i);
    }
    wt_osm_labels labels;
    wt_osm_complete(&c.record, tags, direction, roads->network, &labels, roads->reading);
    add_signals(&c);
    add_barriers(&c);
    add_special_cases(&c);
    return add_to_network(&c);
}
