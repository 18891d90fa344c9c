/* Cuts the ways at their junctions, and joins the stretches that meet end to end with the same
 * tags. Where the tags change, as at a new speed limit or a lane less, a new link begins. */
#include "base/limits.h"
#include "base/memory.h"
#include "formats/osm/course.h"

#include <string.h>

/* A part of a way that has no junction inside it. End 2 s is the start of stretch s, and end
 * 2 s + 1 its finish. */
typedef struct stretch {
    const wt_osm_item *way;
    uint32_t index[2]; /* of its ends among the way's nodes */
    int mate[2];       /* the end of the stretch that carries on, or -1 */
    bool seen;
} stretch;

typedef struct builder {
    wt_osm_roads *roads;
    stretch *stretches;
    size_t count, capacity;
    wt_osm_step *steps;
    size_t step_count, step_capacity;
} builder;

static bool is_junction(const wt_osm_roads *roads, int node) {
    return roads->degree[node] != 2 || roads->marks[node] & WT_MARK_KEEP;
}

static bool cut_way(builder *b, const wt_osm_item *way) {
    const wt_osm_roads *roads = b->roads;
    for (uint32_t start = 0, i = 1; i < way->count; i++) {
        int node = wt_osm_usable_node(roads, way, i);
        if (node < 0 || wt_osm_usable_node(roads, way, start) < 0) {
            start = i;
        } else if (i + 1 == way->count || is_junction(roads, node)) {
            if (!WT_RESERVE(b->stretches, b->capacity, b->count + 1, roads->error)) {
                return false;
            }
            b->stretches[b->count++] = (stretch){way, {start, i}, {-1, -1}, false};
            start = i;
        }
    }
    return true;
}

static bool is_two_way(wt_tags tags) {
    return wt_osm_direction_of(tags) == WT_OSM_EITHER;
}

/* Equal texts of an extract are the same text, so their addresses tell. */
static bool carries_on(const builder *b, int end, int other) {
    const wt_osm_item *first = b->stretches[end / 2].way, *second = b->stretches[other / 2].way;
    wt_tags tags = wt_osm_tags_of(b->roads->extract, first),
            others = wt_osm_tags_of(b->roads->extract, second);
    return first->road_tag_count == second->road_tag_count &&
           memcmp(tags.items, others.items, first->road_tag_count * sizeof(wt_tag)) == 0 &&
           (end % 2 != other % 2 || (is_two_way(tags) && !wt_osm_differs_by_direction(tags)));
}

static bool join_stretches(builder *b) {
    const wt_osm_roads *roads = b->roads;
    int *end_at_node; /* the first that was seen, plus 1 */
    if (!WT_NEW(end_at_node, roads->extract->node_count, roads->error)) {
        return false;
    }
    for (int end = 0; end < 2 * (int)b->count; end++) {
        stretch *own = &b->stretches[end / 2];
        int node = wt_osm_node_of(roads->extract, own->way, own->index[end % 2]);
        int other = end_at_node[node] - 1;
        end_at_node[node] = end + 1;
        if (other >= 0 && !is_junction(roads, node) && carries_on(b, end, other)) {
            own->mate[end % 2] = other;
            b->stretches[other / 2].mate[other % 2] = end;
        }
    }
    free(end_at_node);
    return true;
}

static int mate_of(const builder *b, int end) {
    return b->stretches[end / 2].mate[end % 2];
}

/* A ring of stretches with no junction on it is opened where it is first met. */
static void open_rings(builder *b) {
    for (int first = 0; first < (int)b->count; first++) {
        if (b->stretches[first].seen) {
            continue;
        }
        int end = 2 * first, last = end + 1;
        for (; end >= 0 && !b->stretches[end / 2].seen; end = mate_of(b, last)) {
            b->stretches[end / 2].seen = true;
            last = end ^ 1;
        }
        if (end == 2 * first) {
            b->stretches[first].mate[0] = b->stretches[last / 2].mate[last % 2] = -1;
        }
    }
}

/* Makes room in the empty network for just the links and bends to come, as they are most of its
 * size. */
static bool reserve_links(builder *b) {
    wt_osm_roads *roads = b->roads;
    size_t ends = 0, steps = 0;
    for (size_t i = 0; i < b->count; i++) {
        const stretch *s = &b->stretches[i];
        size_t loose = (size_t)(s->mate[0] < 0) + (size_t)(s->mate[1] < 0);
        size_t directions = 1 + is_two_way(wt_osm_tags_of(roads->extract, s->way));
        ends += directions * loose;
        steps += directions * (s->index[1] - s->index[0]);
    }
    if (ends / 2 > WT_MAX_LINKS) {
        return wt_refuse(roads->error,
                         "%s: more than %d links, one a direction, which is the limit; keep a part "
                         "of the map with --clip",
                         roads->extract->path, WT_MAX_LINKS);
    }
    wt_network *network = roads->network;
    network->link_capacity = ends / 2;
    network->bend_capacity = steps - ends / 2;
    return WT_NEW(roads->ends_of_link, ends / 2 + 1, roads->error) &&
           WT_NEW(network->links, network->link_capacity, roads->error) &&
           WT_NEW(network->bends, network->bend_capacity, roads->error);
}

/* Fills `steps` from `end` to the other end of its chain. */
static bool follow_chain(builder *b, int end) {
    b->step_count = 0;
    for (; end >= 0; end = mate_of(b, end ^ 1)) {
        const stretch *s = &b->stretches[end / 2];
        bool forward = end % 2 == 0;
        uint32_t length = s->index[1] - s->index[0];
        if (!WT_RESERVE(b->steps, b->step_capacity, b->step_count + length + 1, b->roads->error)) {
            return false;
        }
        for (uint32_t i = b->step_count > 0; i <= length; i++) {
            int node = wt_osm_node_of(b->roads->extract, s->way,
                                      forward ? s->index[0] + i : s->index[1] - i);
            b->steps[b->step_count++] = (wt_osm_step){node, forward, s->way};
        }
    }
    return true;
}

bool wt_osm_add_links(wt_osm_roads *roads) {
    const wt_osm_items *ways = &roads->extract->items[WT_OSM_WAY];
    builder b = {.roads = roads};
    bool ok = true;
    for (size_t i = 0; ok && i < ways->count; i++) {
        ok = !roads->type_of_way[i] || cut_way(&b, &ways->at[i]);
    }
    ok = ok && join_stretches(&b);
    open_rings(&b);
    ok = ok && reserve_links(&b);
    for (int start = 0; ok && start < 2 * (int)b.count; start++) {
        ok = mate_of(&b, start) >= 0 ||
             (follow_chain(&b, start) && wt_osm_add_course(roads, b.steps, b.step_count));
    }
    free(b.stretches);
    free(b.steps);
    return ok;
}
