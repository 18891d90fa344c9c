#include "formats/osm/outlines.h"

#include "base/memory.h"

#include <math.h>

#define METRES_PER_DEGREE 111195.0

enum {
    MOST_PARTS = 2000,    /* joining them takes quadratic time if they are out of order */
    MOST_POINTS = 1000000 /* in one area */
};

typedef struct part {
    const wt_osm_item *way; /* NULL once it is used */
    bool hole;
} part;

typedef struct tracer {
    const wt_osm_extract *extract;
    part *parts;
    size_t part_count;
    wt_point *ring;
    size_t count, capacity;
    bool whole;
    wt_error *error;
} tracer;

/* Appends the way of `p` if it starts or ends at `*node`, and moves that to its other end. */
static bool extend(tracer *t, part *p, int *node) {
    const wt_osm_item *way = p->way;
    bool forward = wt_osm_node_of(t->extract, way, 0) == *node;
    if (!forward && wt_osm_node_of(t->extract, way, way->count - 1) != *node) {
        return true;
    }
    p->way = NULL;
    if (!WT_RESERVE(t->ring, t->capacity, t->count + way->count, t->error)) {
        return false;
    }
    for (uint32_t i = 1; t->whole && i < way->count; i++) {
        *node = wt_osm_node_of(t->extract, way, forward ? i : way->count - 1 - i);
        t->whole = *node >= 0;
        t->ring[t->count++] = wt_osm_point(t->extract, t->whole ? *node : 0);
    }
    return true;
}

static bool trace_ring(tracer *t, size_t first, wt_area *area) {
    int start = wt_osm_node_of(t->extract, t->parts[first].way, 0), node = start;
    t->count = 0;
    t->whole = start >= 0;
    bool ok = !t->whole || extend(t, &t->parts[first], &node);
    for (size_t i = first, idle = 0; ok && t->whole && node != start;) {
        i = (i + 1) % t->part_count;
        size_t before = t->count;
        ok = !t->parts[i].way || extend(t, &t->parts[i], &node);
        idle = t->count > before ? 0 : idle + 1;
        t->whole = t->whole && idle < t->part_count;
    }
    return ok &&
           (!t->whole || wt_area_add_ring(area, t->ring, t->count, t->parts[first].hole, t->error));
}

static void gather_parts(tracer *t, const wt_osm_item *relation) {
    size_t points = 0;
    for (uint32_t i = 0; t->whole && i < relation->count; i++) {
        wt_osm_member member = t->extract->members[relation->first + i];
        if (member.kind == WT_OSM_WAY &&
            (member.role == WT_ROLE_OUTER || member.role == WT_ROLE_INNER)) {
            const wt_osm_item *way = wt_osm_find(t->extract, WT_OSM_WAY, member.id);
            points += way ? way->count : 0;
            t->whole = way && way->count > 1 && t->part_count < MOST_PARTS && points <= MOST_POINTS;
            t->parts[t->part_count++] = (part){way, member.role == WT_ROLE_INNER};
        }
    }
}

bool wt_osm_outline(const wt_osm_extract *extract, wt_osm_kind kind, const wt_osm_item *item,
                    wt_area *area, wt_error *error) {
    tracer t = {.extract = extract, .whole = true, .error = error};
    bool ok = WT_NEW(t.parts, kind == WT_OSM_WAY ? 1 : item->count, error);
    if (ok && kind == WT_OSM_RELATION) {
        gather_parts(&t, item);
    } else if (ok && item->count > 1) {
        t.parts[t.part_count++] = (part){item, false};
    }
    for (size_t i = 0; ok && t.whole && i < t.part_count; i++) {
        ok = !t.parts[i].way || trace_ring(&t, i, area);
    }
    if (!ok || !t.whole || !(area->size > 0)) {
        wt_area_clear(area);
    }
    free(t.parts);
    free(t.ring);
    return ok;
}

double wt_osm_square_metres(const wt_area *area) {
    double latitude = (area->low.y + area->high.y) / 2;
    return area->size * METRES_PER_DEGREE * METRES_PER_DEGREE * cos(latitude * M_PI / 180);
}
