#include "network/street_joins.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/lengths.h"

#include <stdio.h>
#include <string.h>

/* Links of one name are joined if they have ends in the same or in touching squares of this size.
 */
static const double SQUARE_METRES = 250, METRES_A_DEGREE = 111195;

/* Sorting these brings together the links that have something in common. */
typedef struct mark {
    int name, a, b;
    int link;
} mark;

typedef struct joiner {
    const wt_network *network;
    wt_street_joins *joins;
    mark *marks; /* room for two a link */
    size_t count;
} joiner;

static int order(int one, int other) {
    return (one > other) - (one < other);
}

static int compare_places(const void *left, const void *right) {
    const mark *one = left, *other = right;
    return one->name != other->name ? order(one->name, other->name)
           : one->a != other->a     ? order(one->a, other->a)
                                    : order(one->b, other->b);
}

static int compare_marks(const void *left, const void *right) {
    int place = compare_places(left, right);
    return place ? place : order(((const mark *)left)->link, ((const mark *)right)->link);
}

static int leader_of(int *leader, int link) {
    while (leader[link] != link) {
        link = leader[link] = leader[leader[link]];
    }
    return link;
}

static void join(int *leader, int one, int other) {
    one = leader_of(leader, one);
    other = leader_of(leader, other);
    leader[one > other ? one : other] = one > other ? other : one;
}

/* Sorts the marks, and joins the links of those that are alike. */
static void join_alike(joiner *j) {
    qsort(j->marks, j->count, sizeof *j->marks, compare_marks);
    for (size_t i = 1; i < j->count; i++) {
        if (compare_places(&j->marks[i - 1], &j->marks[i]) == 0) {
            join(j->joins->leader, j->marks[i - 1].link, j->marks[i].link);
        }
    }
}

/* Some files let routes pass through their zones. Their connectors show by their type, or by taking
 * no time. A "motorway connector" is a ramp. */
static bool is_connector(const wt_network *network, const wt_link *link, const bool *is_zone) {
    const char *type = wt_names_at(&network->labels, link->type);
    bool timeless = link->latency.kind == WT_BPR && link->latency.free_flow_time == 0;
    return !network->nodes[link->from].through || !network->nodes[link->to].through ||
           wt_text_equal(type, "connector") || strcasestr(type, "centroid") ||
           (timeless && (is_zone[link->from] || is_zone[link->to]));
}

/* Where every link seems a connector, as between two zones alone, they are the roads. */
static bool find_roads(joiner *j, wt_error *error) {
    const wt_network *network = j->network;
    bool *is_zone = NULL, any = false;
    if (!WT_NEW(is_zone, network->node_count, error)) {
        return false;
    }
    for (int zone = 0; zone < network->zone_ids.count; zone++) {
        is_zone[network->node_of_zone[zone]] = true;
    }
    for (int link = 0; link < network->link_count; link++) {
        j->joins->leader[link] = is_connector(network, &network->links[link], is_zone) ? -1 : link;
        any |= j->joins->leader[link] >= 0;
    }
    for (int link = 0; !any && link < network->link_count; link++) {
        j->joins->leader[link] = link;
    }
    free(is_zone);
    return true;
}

static int add_first_part(wt_names *names, const char *label, wt_error *error) {
    char part[200];
    snprintf(part, sizeof part, "%.*s", WT_CUT(label, sizeof part - 1));
    char *end = strstr(part, " / ");
    if (end) {
        *end = '\0';
    }
    return wt_names_add(names, wt_text_trim(part), error);
}

static bool name_links(joiner *j, wt_error *error) {
    wt_street_joins *joins = j->joins;
    long lead = 0;
    bool done = wt_names_add(&joins->names, "", error) == 0;
    for (int link = 0; done && link < j->network->link_count; link++) {
        int label = j->network->links[link].name;
        if (joins->leader[link] >= 0) {
            joins->name[link] =
                add_first_part(&joins->names, wt_names_at(&j->network->labels, label), error);
            lead += joins->name[link] > 0 ? 1 : -1;
            done = joins->name[link] >= 0;
        }
    }
    joins->mostly_named = lead > 0;
    return done;
}

/* Parallel links are different roads, so each link pairs with at most one other. */
static void pair_directions(joiner *j) {
    const wt_link *links = j->network->links;
    int *reverse = j->joins->reverse;
    j->count = 0;
    for (int link = 0; link < j->network->link_count; link++) {
        int from = links[link].from, to = links[link].to;
        reverse[link] = -1;
        if (j->joins->leader[link] >= 0) {
            j->marks[j->count++] =
                (mark){j->joins->name[link], from < to ? from : to, from < to ? to : from, link};
        }
    }
    qsort(j->marks, j->count, sizeof *j->marks, compare_marks);
    for (size_t i = 1, waiting = 0; i < j->count; i++) {
        while (waiting < i && (reverse[j->marks[waiting].link] >= 0 ||
                               compare_places(&j->marks[waiting], &j->marks[i]) != 0)) {
            waiting++;
        }
        int one = j->marks[waiting].link, other = j->marks[i].link;
        if (links[one].from != links[other].from) {
            reverse[one] = other;
            reverse[other] = one;
            join(j->joins->leader, one, other);
        }
    }
}

/* Nameless links of one type, such as the ramps of an interchange, are joined only away from named
 * streets. Otherwise they would spread along those. */
static bool join_at_nodes(joiner *j, wt_error *error) {
    const wt_network *network = j->network;
    const wt_street_joins *joins = j->joins;
    bool *on_street = NULL;
    if (!WT_NEW(on_street, network->node_count, error)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        on_street[network->links[link].from] |= joins->name[link] > 0;
        on_street[network->links[link].to] |= joins->name[link] > 0;
    }
    j->count = 0;
    for (int end = 0; end < 2 * network->link_count; end++) {
        const wt_link *road = &network->links[end / 2];
        int node = end % 2 ? road->to : road->from, name = joins->name[end / 2];
        if (name > 0 || (joins->leader[end / 2] >= 0 && joins->mostly_named && !on_street[node])) {
            j->marks[j->count++] = (mark){name, node, name > 0 ? 0 : road->type, end / 2};
        }
    }
    join_alike(j);
    free(on_street);
    return true;
}

static void mark_squares(joiner *j, double side) {
    const wt_network *network = j->network;
    double narrowing = 1;
    j->count = 0;
    for (int end = 0; end < 2 * network->link_count; end++) {
        const wt_link *road = &network->links[end / 2];
        wt_point at = network->nodes[end % 2 ? road->to : road->from].at;
        if (j->count == 0 && network->geographic) {
            narrowing = cos(at.y * M_PI / 180);
        }
        double x = floor(at.x * narrowing / side), y = floor(at.y / side);
        if (j->joins->name[end / 2] > 0 && fabs(x) < 1e9 && fabs(y) < 1e9) {
            j->marks[j->count++] = (mark){j->joins->name[end / 2], (int)x, (int)y, end / 2};
        }
    }
}

/* Where the unit of the coordinates is unknown, a square is two typical links wide. */
static bool join_nearby(joiner *j, wt_error *error) {
    static const int steps[][2] = {{0, 1}, {1, -1}, {1, 0}, {1, 1}};
    double span = NAN;
    if (!j->network->geographic && !wt_link_median(j->network, wt_link_span, &span, error)) {
        return false;
    }
    mark_squares(j, j->network->geographic ? SQUARE_METRES / METRES_A_DEGREE : 2 * span);
    join_alike(j);
    for (size_t i = 0; i < j->count * WT_COUNT(steps); i++) {
        mark beside = j->marks[i / WT_COUNT(steps)];
        beside.a += steps[i % WT_COUNT(steps)][0];
        beside.b += steps[i % WT_COUNT(steps)][1];
        const mark *found = bsearch(&beside, j->marks, j->count, sizeof beside, compare_places);
        if (found) {
            join(j->joins->leader, beside.link, found->link);
        }
    }
    return true;
}

bool wt_street_joins_find(wt_street_joins *joins, const wt_network *network, wt_error *error) {
    joiner j = {.network = network, .joins = joins};
    size_t count = (size_t)network->link_count;
    *joins = (wt_street_joins){0};
    bool done = WT_NEW(joins->name, count, error) && WT_NEW(joins->leader, count, error) &&
                WT_NEW(joins->reverse, count, error) && WT_NEW(j.marks, 2 * count, error) &&
                find_roads(&j, error) && name_links(&j, error);
    if (done) {
        pair_directions(&j);
    }
    done =
        done && (joins->names.count == 1 || (join_at_nodes(&j, error) && join_nearby(&j, error)));
    for (int link = 0; done && link < network->link_count; link++) {
        joins->leader[link] = joins->leader[link] < 0 ? -1 : leader_of(joins->leader, link);
    }
    free(j.marks);
    return done;
}

void wt_street_joins_clear(wt_street_joins *joins) {
    wt_names_clear(&joins->names);
    free(joins->name);
    free(joins->leader);
    free(joins->reverse);
    *joins = (wt_street_joins){0};
}
