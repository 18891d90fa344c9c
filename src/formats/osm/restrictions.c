/* From relations of the type "restriction" to turn rules. Each is either applied, or needless as
 * the network has no such movement, or counted with the reason why it cannot be applied. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/osm/roads.h"
#include "network/star.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_WAYS = 16 /* in one role */
};

typedef enum outcome {
    APPLIED,
    NEEDLESS,
    INCOMPLETE,
    MALFORMED,
    DISJOINT,
    AMBIGUOUS,
    BLOCKED,
    OFF_NETWORK,
    UNKNOWN,
    TIMED,
    OUTCOMES
} outcome;

static const char *const reasons[OUTCOMES] = {
    [INCOMPLETE] = "the extract lacks one of its members",
    [MALFORMED] = "it does not have one from, one to and a via, or has too many",
    [DISJOINT] = "its members do not meet",
    [AMBIGUOUS] = "one of its ways runs through the junction, so the side is not clear",
    [BLOCKED] = "it prescribes a turn against a one-way street",
    [OFF_NETWORK] = "it prescribes a route that the network does not have",
    [UNKNOWN] = "its kind is not known",
    [TIMED] = "it holds only at certain times or for certain weights"};

typedef struct restriction {
    wt_osm_roads *roads;
    const wt_star *leaving, *entering;
    const wt_osm_item *ways[WT_ROLE_TO + 1][MOST_WAYS]; /* by role */
    int way_count[WT_ROLE_TO + 1];
    int via_node, via_node_count;

    int start, finish;            /* the nodes of the extract where the via begins and ends */
    int links[WT_MAX_TURN_LINKS]; /* from, the via's, to */
    int link_count;
    bool failed; /* for want of memory */
} restriction;

static bool is_restriction(wt_tags tags) {
    return wt_text_starts_with(wt_tag_value(tags, "type"), "restriction");
}

static int end_of(const wt_osm_extract *extract, const wt_osm_item *way, bool last) {
    return way && way->count > 0 ? wt_osm_node_of(extract, way, last ? way->count - 1 : 0) : -1;
}

static void keep(wt_osm_roads *roads, int node) {
    if (node >= 0) {
        roads->marks[node] |= WT_MARK_KEEP;
    }
}

void wt_osm_keep_via_nodes(wt_osm_roads *roads) {
    const wt_osm_extract *extract = roads->extract;
    const wt_osm_items *relations = &extract->items[WT_OSM_RELATION];
    for (size_t i = 0; i < relations->count; i++) {
        const wt_osm_item *relation = &relations->at[i];
        uint32_t count = is_restriction(wt_osm_tags_of(extract, relation)) ? relation->count : 0;
        for (uint32_t j = 0; j < count; j++) {
            wt_osm_member member = extract->members[relation->first + j];
            const wt_osm_item *way =
                member.kind == WT_OSM_WAY ? wt_osm_find(extract, WT_OSM_WAY, member.id) : NULL;
            if (member.role == WT_ROLE_VIA && member.kind == WT_OSM_NODE) {
                keep(roads, wt_osm_find_node(extract, member.id));
            } else if (member.role == WT_ROLE_VIA) {
                keep(roads, end_of(extract, way, false));
                keep(roads, end_of(extract, way, true));
            }
        }
    }
}

static outcome gather_members(restriction *r, const wt_osm_item *relation) {
    const wt_osm_extract *extract = r->roads->extract;
    bool missing = false, odd = false;
    for (uint32_t i = 0; i < relation->count; i++) {
        wt_osm_member member = extract->members[relation->first + i];
        if (member.role == WT_ROLE_VIA && member.kind == WT_OSM_NODE) {
            r->via_node = wt_osm_find_node(extract, member.id);
            r->via_node_count++;
            missing |= r->via_node < 0;
        } else if (member.role <= WT_ROLE_TO &&
                   (member.kind != WT_OSM_WAY || r->way_count[member.role] == MOST_WAYS)) {
            odd = true;
        } else if (member.role <= WT_ROLE_TO) {
            const wt_osm_item *way = wt_osm_find(extract, WT_OSM_WAY, member.id);
            r->ways[member.role][r->way_count[member.role]++] = way;
            missing |= !way;
        }
    }
    odd |= r->way_count[WT_ROLE_FROM] == 0 || r->way_count[WT_ROLE_TO] == 0 ||
           r->via_node_count + (r->way_count[WT_ROLE_VIA] > 0) != 1;
    return odd ? MALFORMED : missing ? INCOMPLETE : APPLIED;
}

static bool touches(const restriction *r, const wt_osm_item *way, int node) {
    for (uint32_t i = 0; node >= 0 && i < way->count; i++) {
        if (wt_osm_node_of(r->roads->extract, way, i) == node) {
            return true;
        }
    }
    return false;
}

/* Appends the link of `way` that arrives at `node`, or that leaves it in `direction`. */
static outcome add_link_at(restriction *r, int node, const wt_osm_item *way, bool arrives,
                           wt_osm_direction direction) {
    const wt_star *star = arrives ? r->entering : r->leaving;
    int number = r->roads->number[node] - 1, found = 0;
    if (r->link_count == WT_MAX_TURN_LINKS) {
        return MALFORMED;
    }
    for (int i = number < 0 ? 0 : star->first[number]; number >= 0 && i < star->first[number + 1];
         i++) {
        const wt_osm_link_ends *ends = &r->roads->ends_of_link[star->link[i]];
        if ((arrives ? ends->last : ends->first) == way &&
            direction != (ends->starts_forward ? WT_OSM_BACKWARD : WT_OSM_FORWARD)) {
            r->links[r->link_count] = star->link[i];
            found++;
        }
    }
    r->link_count += found == 1;
    return found == 1 ? APPLIED : found == 0 ? NEEDLESS : AMBIGUOUS;
}

/* Puts the via ways in the order in which they follow from `node`, and returns the node where they
 * end, or -1. Relations do not always list them in order. */
static int order_via_ways(restriction *r, int node) {
    const wt_osm_extract *extract = r->roads->extract;
    const wt_osm_item **ways = r->ways[WT_ROLE_VIA];
    int count = r->way_count[WT_ROLE_VIA];
    for (int i = 0; node >= 0 && i < count; i++) {
        int next = i;
        while (next < count && end_of(extract, ways[next], false) != node &&
               end_of(extract, ways[next], true) != node) {
            next++;
        }
        if (next == count) {
            return -1;
        }
        const wt_osm_item *way = ways[next];
        ways[next] = ways[i];
        ways[i] = way;
        node = end_of(extract, way, end_of(extract, way, false) == node);
    }
    return node;
}

/* Sets `start` and `finish`. False if the members do not meet. */
static bool find_via(restriction *r, const wt_osm_item *from, const wt_osm_item *to) {
    if (r->via_node_count > 0) {
        r->start = r->finish = r->via_node;
        return touches(r, from, r->start) && touches(r, to, r->finish);
    }
    const wt_osm_item *listed[MOST_WAYS];
    memcpy(listed, r->ways[WT_ROLE_VIA], sizeof listed);
    for (int end = 0; end < 2 * r->way_count[WT_ROLE_VIA]; end++) {
        r->start = end_of(r->roads->extract, listed[end / 2], end % 2);
        r->finish = touches(r, from, r->start) ? order_via_ways(r, r->start) : -1;
        if (touches(r, to, r->finish)) {
            return true;
        }
    }
    return false;
}

static outcome add_via_links(restriction *r) {
    const wt_osm_extract *extract = r->roads->extract;
    const wt_network *network = r->roads->network;
    outcome result = APPLIED;
    for (int i = 0, node = r->start; result == APPLIED && i < r->way_count[WT_ROLE_VIA]; i++) {
        const wt_osm_item *way = r->ways[WT_ROLE_VIA][i];
        bool forward = end_of(extract, way, false) == node;
        for (uint32_t j = 0; way && result == APPLIED && j + 1 < way->count; j++) {
            int at = wt_osm_node_of(extract, way, forward ? j : way->count - 1 - j);
            if (at < 0) {
                result = INCOMPLETE;
            } else if (r->roads->number[at] - 1 == network->links[r->links[r->link_count - 1]].to) {
                result = add_link_at(r, at, way, false, forward ? WT_OSM_FORWARD : WT_OSM_BACKWARD);
            }
        }
        node = end_of(extract, way, forward);
    }
    return result;
}

/* The prescribed way is a service road, say, or leaves the map. All others stay banned. */
static void ban_every_exit(restriction *r, const wt_turn *ban) {
    wt_network *network = r->roads->network;
    int node = network->links[r->links[0]].to;
    for (int i = r->leaving->first[node]; !r->failed && i < r->leaving->first[node + 1]; i++) {
        r->failed = !wt_network_add_turn(network, (int[]){r->links[0], r->leaving->link[i]}, 2, ban,
                                         r->roads->error);
    }
}

static outcome apply(restriction *r, const wt_osm_item *from, const wt_osm_item *to, bool only,
                     const wt_turn *ban) {
    wt_osm_roads *roads = r->roads;
    r->link_count = 0;
    if (!from || !to) {
        return INCOMPLETE;
    }
    if (!find_via(r, from, to)) {
        return DISJOINT;
    }
    outcome result = add_link_at(r, r->start, from, true, WT_OSM_EITHER);
    if (result != APPLIED) {
        return result;
    }
    result = add_via_links(r);
    if (result == APPLIED &&
        roads->number[r->finish] - 1 != roads->network->links[r->links[r->link_count - 1]].to) {
        result = NEEDLESS; /* the area to clip to cuts the via */
    }
    result = result == APPLIED ? add_link_at(r, r->finish, to, false, WT_OSM_EITHER) : result;
    if (result == NEEDLESS && only) {
        wt_osm_direction allowed = wt_osm_direction_of(wt_osm_tags_of(roads->extract, to));
        bool arrives = allowed != WT_OSM_EITHER &&
                       end_of(roads->extract, to, allowed == WT_OSM_FORWARD) == r->finish;
        if (arrives || r->via_node_count == 0) {
            return arrives ? BLOCKED : OFF_NETWORK;
        }
        ban_every_exit(r, ban);
        return APPLIED;
    }
    r->failed =
        result == APPLIED &&
        !(only ? wt_network_add_only_turn(roads->network, r->leaving, r->links, r->link_count, ban,
                                          roads->error)
               : wt_network_add_turn(roads->network, r->links, r->link_count, ban, roads->error));
    return result;
}

/* A fault outweighs a success, and that a rule that is needless. */
static outcome worse(outcome a, outcome b) {
    return a == NEEDLESS ? b : b == NEEDLESS || a > b ? a : b;
}

/* The uses that the suffix of a key, as in "restriction:hgv", picks out. */
static wt_uses uses_after(const char *key) {
    const char *colon = strchr(key, ':');
    return colon ? wt_uses_of_access_key(colon + 1) : WT_USES_ALL;
}

static wt_uses uses_of(wt_tags tags, const char *key) {
    wt_uses uses = uses_after(key) & uses_after(wt_tag_value(tags, "type")) & WT_USES_MOTOR;
    wt_osm_values except = wt_osm_values_of(wt_tag_value(tags, "except"));
    except.separators = ";,";
    for (const char *name; (name = wt_osm_next(&except));) {
        uses &= ~wt_uses_of_access_key(name);
    }
    return uses;
}

static outcome apply_tag(restriction *r, wt_tags tags, wt_tag tag) {
    wt_uses uses = uses_of(tags, tag.key);
    bool only = wt_text_starts_with(tag.value, "only_");
    if (wt_text_ends_with(tag.key, ":conditional")) {
        return TIMED;
    }
    if (uses == 0 || wt_text_ends_with(tag.value, "_on_red")) {
        return NEEDLESS;
    }
    if (!only && !wt_text_starts_with(tag.value, "no_")) {
        return UNKNOWN;
    }
    if (only && r->way_count[WT_ROLE_TO] > 1) {
        return MALFORMED;
    }
    wt_turn ban = {.seconds = INFINITY,
                   .exempt_uses = uses == WT_USES_MOTOR ? 0 : WT_USES_ALL & ~uses};
    outcome result = NEEDLESS;
    for (int i = 0; i < r->way_count[WT_ROLE_FROM]; i++) {
        for (int j = 0; !r->failed && j < r->way_count[WT_ROLE_TO]; j++) {
            result = worse(result,
                           apply(r, r->ways[WT_ROLE_FROM][i], r->ways[WT_ROLE_TO][j], only, &ban));
        }
    }
    return result;
}

/* Whether it starts on a road of the network, as far as can be told. */
static bool may_matter(const restriction *r) {
    bool matters = r->way_count[WT_ROLE_FROM] == 0;
    for (int i = 0; i < r->way_count[WT_ROLE_FROM]; i++) {
        const wt_osm_item *way = r->ways[WT_ROLE_FROM][i];
        matters = matters || !way || wt_osm_type_of(r->roads, way);
    }
    return matters && !(r->via_node >= 0 && r->roads->marks[r->via_node] & WT_MARK_OUTSIDE);
}

static outcome apply_relation(restriction *r, const wt_osm_item *relation) {
    wt_tags tags = wt_osm_tags_of(r->roads->extract, relation);
    outcome members = gather_members(r, relation), result = NEEDLESS;
    if (members != APPLIED || !may_matter(r)) {
        return may_matter(r) ? members : NEEDLESS;
    }
    bool has_kind = false;
    for (size_t i = 0; !r->failed && i < tags.count; i++) {
        if (wt_text_starts_with(tags.items[i].key, "restriction")) {
            has_kind = true;
            result = worse(result, apply_tag(r, tags, tags.items[i]));
        }
    }
    if (result == APPLIED && (wt_tag_value(tags, "hour_on")[0] || wt_tag_value(tags, "day_on")[0] ||
                              wt_tag_value(tags, "time")[0])) {
        wt_note(&r->roads->reading->notes, WT_NOTE_ASSUMED,
                "turn restrictions taken to hold all day",
                (wt_place){r->roads->extract->path, relation->line},
                "relation %" PRId64 " restricts a turn at certain times; it is applied all day",
                relation->id);
    }
    return has_kind ? result : UNKNOWN;
}

static void note_totals(wt_osm_roads *roads, size_t all, size_t applied, size_t needless) {
    char numbers[3][WT_NUMBER_SIZE];
    wt_place place = {roads->extract->path, 0};
    wt_note(&roads->reading->notes, WT_NOTE_ASSUMED, "turn restrictions", place,
            "turn restrictions: %s applied, %s needless, %s that cannot be applied",

            wt_format_readable(numbers[1], (double)applied),
            wt_format_readable(numbers[2], (double)needless),
            wt_format_readable(numbers[0], (double)(all - applied - needless)));
}

bool wt_osm_add_restrictions(wt_osm_roads *roads) {
    const wt_osm_extract *extract = roads->extract;
    const wt_osm_items *relations = &extract->items[WT_OSM_RELATION];
    wt_star leaving = {0}, entering = {0};
    size_t all = 0, counts[OUTCOMES] = {0};
    bool ok = wt_star_build(&leaving, roads->network, WT_LEAVING, roads->error) &&
              wt_star_build(&entering, roads->network, WT_ENTERING, roads->error);
    for (size_t i = 0; ok && i < relations->count; i++) {
        const wt_osm_item *relation = &relations->at[i];
        if (!is_restriction(wt_osm_tags_of(extract, relation))) {
            continue;
        }
        restriction r = {
            .roads = roads, .leaving = &leaving, .entering = &entering, .via_node = -1};
        outcome result = apply_relation(&r, relation);
        ok = !r.failed;
        all++;
        counts[result]++;
        if (reasons[result]) {
            wt_note(&roads->reading->notes, WT_NOTE_WARNING,
                    "turn restrictions that cannot be applied",
                    (wt_place){extract->path, relation->line},
                    "turn restriction %" PRId64
                    " cannot be applied, as %s; a [turn] section can state it",
                    relation->id, reasons[result]);
        }
    }
    note_totals(roads, all, counts[APPLIED], counts[NEEDLESS]);
    wt_star_clear(&leaving);
    wt_star_clear(&entering);
    return ok;
}
