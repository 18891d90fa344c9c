#include "study/zoning/clusters.h"

#include "base/memory.h"

enum {
    ROUNDS = 3,
    MOST_PENDING = 64 /* one for each halving of the groups */
};

/* A motorway joins places that are no neighbours, so its length counts this many times. */
static const double barrier = 5;
static const double block_detour = 1100, longest_detour = 2000; /* metres */

static int compare_members(const void *a, const void *b) {
    const wt_member *first = a, *second = b;
    return first->order != second->order ? (first->order < second->order ? -1 : 1)
                                         : first->node - second->node;
}

void wt_sort_members(wt_member *members, int count) {
    for (int i = 0; i < count; i++) {
        members[i].order = members[i].group;
    }
    qsort(members, (size_t)count, sizeof *members, compare_members);
}

int wt_group_size(const wt_member *members, int count) {
    int size = 0;
    while (size < count && members[size].group == members[0].group) {
        size++;
    }
    return size;
}

wt_point wt_centre_of(const wt_ground *ground, const wt_member *members, int count) {
    double x = 0, y = 0, weight = 0;
    for (int i = 0; i < count; i++) {
        x += members[i].weight * wt_ground_at(ground, members[i].node).x;
        y += members[i].weight * wt_ground_at(ground, members[i].node).y;
        weight += members[i].weight;
    }
    return (wt_point){x / weight, y / weight};
}

int wt_middle_member(const wt_ground *ground, const wt_member *members, int count) {
    wt_point centre = wt_centre_of(ground, members, count);
    int best = members[0].node;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        int node = members[i].node;
        double metres = wt_ground_metres(ground, centre, wt_ground_at(ground, node)) +
                        (wt_ground_has(ground, node, WT_JUNCTION) ? 0 : 1e7);
        best = metres < least ? node : best;
        least = fmin(least, metres);
    }
    return best;
}

typedef struct piece {
    wt_member *members;
    int count, first_group, groups;
} piece;

/* Sorts the piece along its longer side. Returns how many members go to the first `groups`. */
static int cut(const wt_ground *ground, piece whole, int groups) {
    wt_point centre = wt_centre_of(ground, whole.members, whole.count);
    double width = 0, height = 0, weight = 0;
    for (int i = 0; i < whole.count; i++) {
        wt_point at = wt_ground_at(ground, whole.members[i].node);
        width += fabs(at.x - centre.x) * ground->scale.x;
        height += fabs(at.y - centre.y) * ground->scale.y;
        weight += whole.members[i].weight;
    }
    for (int i = 0; i < whole.count; i++) {
        wt_point at = wt_ground_at(ground, whole.members[i].node);
        whole.members[i].order = width > height ? at.x : -at.y;
    }
    qsort(whole.members, (size_t)whole.count, sizeof(wt_member), compare_members);
    int taken = 0;
    for (double due = weight * groups / whole.groups;
         taken < groups ||
         (taken < whole.count - (whole.groups - groups) && whole.members[taken].weight < 2 * due);
         taken++) {
        due -= whole.members[taken].weight;
    }
    return taken;
}

void wt_cut_into_groups(const wt_ground *ground, wt_member *members, int count, int groups) {
    piece pending[MOST_PENDING] = {{members, count, 0, groups}};
    for (int waiting = 1; waiting > 0;) {
        piece next = pending[--waiting];
        if (next.groups > 1) {
            int half = next.groups / 2, taken = cut(ground, next, half);
            pending[waiting++] = (piece){next.members, taken, next.first_group, half};
            pending[waiting++] = (piece){next.members + taken, next.count - taken,
                                         next.first_group + half, next.groups - half};
        }
        for (int i = 0; next.groups == 1 && i < next.count; i++) {
            next.members[i].group = next.first_group;
        }
    }
}

static bool regroup(wt_ground *ground, wt_member *members, int count, const double *metres,
                    wt_error *error) {
    wt_search *search = &ground->search;
    bool ok = true;
    wt_search_reset(search, WT_SEARCH_AROUND, metres);
    for (int first = 0, size; ok && first < count; first += size) {
        size = wt_group_size(members + first, count - first);
        ok = wt_search_start(search, wt_middle_member(ground, members + first, size),
                             members[first].group, error);
    }
    ok = ok && wt_search_reach(search, -1, error);
    for (int i = 0; ok && i < count; i++) {
        members[i].group = search->labels[members[i].node].start;
    }
    wt_sort_members(members, count);
    return ok;
}

/* By how much the way round `link` is longer than that round a block. */
static bool measure_detour(wt_ground *ground, double *metres, int link, double *excess,
                           wt_error *error) {
    const wt_link *road = &ground->network->links[link];
    wt_search *search = &ground->search;
    const int *entering = search->stars[WT_ENTERING].first,
              *leaving = search->stars[WT_LEAVING].first;
    double own = metres[link];
    if (road->closed || leaving[road->from + 1] - leaving[road->from] == 1 ||
        entering[road->to + 1] - entering[road->to] == 1) {
        *excess = 0; /* a dead end, or a one-way street without a fork */
        return true;
    }
    metres[link] = INFINITY;
    wt_search_reset(search, WT_SEARCH_FROM, metres);
    search->limit = longest_detour;
    bool ok =
        wt_search_start(search, road->from, 0, error) && wt_search_reach(search, road->to, error);
    *excess = fmax(fmin(search->labels[road->to].cost, longest_detour) - block_detour, 0);
    metres[link] = own;
    return ok;
}

/* How far apart each link keeps its ends. A zone that spanned a bridge would have connectors on
 * both banks, by which its trips could pass the bridge when that is closed. */
static bool measure_separation(wt_ground *ground, double *apart, wt_error *error) {
    const wt_network *network = ground->network;
    double *metres = NULL;
    bool ok = WT_NEW(metres, network->link_count, error);
    for (int i = 0; ok && i < network->link_count; i++) {
        metres[i] = wt_ground_link_metres(ground, &network->links[i]);
    }
    for (int i = 0; ok && i < network->link_count; i++) {
        ok = measure_detour(ground, metres, i, &apart[i], error);
        bool street = wt_road_role_of(ground, &network->links[i]).frontage > 0;
        apart[i] += metres[i] * (street ? 1 : barrier);
    }
    free(metres);
    return ok;
}

bool wt_group_by_road(wt_ground *ground, wt_member *members, int count, int groups,
                      wt_error *error) {
    double *metres = NULL;
    bool ok = WT_NEW(metres, ground->network->link_count, error) &&
              measure_separation(ground, metres, error);
    wt_cut_into_groups(ground, members, count, groups);
    for (int round = 0; ok && round < ROUNDS; round++) {
        ok = regroup(ground, members, count, metres, error);
    }
    free(metres);
    return ok;
}
