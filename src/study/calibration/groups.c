#include "study/calibration/groups.h"

#include "base/memory.h"
#include "network/lengths.h"

/* One end of a link. */
typedef struct arm {
    int node, name, type, far_node, link;
} arm;

static int compare_arms(const void *a, const void *b) {
    const arm *x = a, *y = b;
    return x->node != y->node           ? x->node - y->node
           : x->type != y->type         ? x->type - y->type
           : x->name != y->name         ? x->name - y->name
           : x->far_node != y->far_node ? x->far_node - y->far_node
                                        : x->link - y->link;
}

static int root_of(int *parent, int link) {
    while (parent[link] != link) {
        link = parent[link] = parent[parent[link]];
    }
    return link;
}

static void join(int *parent, int a, int b) {
    a = root_of(parent, a);
    b = root_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

/* The arms from `first` to `end` are those of one node, name and type. */
static void join_arms(const arm *arms, int first, int end, bool may_go_on, int *parent) {
    int ways = 1;
    for (int i = first + 1; i < end; i++) {
        ways += arms[i].far_node != arms[i - 1].far_node;
    }
    for (int i = first + 1; i < end; i++) {
        if (arms[i].far_node == arms[i - 1].far_node || (ways == 2 && may_go_on)) {
            join(parent, arms[i].link, arms[i - 1].link);
        }
    }
}

int wt_group_roads(const wt_network *network, bool through_junctions, int *road_of_link,
                   wt_error *error) {
    int count = 2 * network->link_count, roads = 0, *parent = NULL;
    arm *arms = NULL;
    if (!WT_NEW(arms, count, error) || !WT_NEW(parent, network->link_count, error)) {
        free(arms);
        return -1;
    }
    for (int i = 0; i < count; i++) {
        const wt_link *l = &network->links[i / 2];
        arms[i] = (arm){i % 2 ? l->to : l->from, l->name, l->type, i % 2 ? l->from : l->to, i / 2};
        parent[i / 2] = i / 2;
    }
    qsort(arms, (size_t)count, sizeof *arms, compare_arms);
    for (int first = 0, end = 0; first < count; first = end) {
        const arm *a = &arms[first];
        while (end < count && arms[end].node == a->node && arms[end].type == a->type &&
               arms[end].name == a->name) {
            end++;
        }
        bool alone = (first == 0 || arms[first - 1].node != a->node) &&
                     (end == count || arms[end].node != a->node);
        join_arms(arms, first, end, network->nodes[a->node].through && (alone || through_junctions),
                  parent);
    }
    for (int link = 0; link < network->link_count; link++) {
        int root = root_of(parent, link);
        road_of_link[link] = root == link ? roads++ : road_of_link[root];
    }
    free(arms);
    free(parent);
    return roads;
}

typedef struct place {
    wt_point at;
    double key;
    int item;
} place;

static int compare_places(const void *a, const void *b) {
    const place *x = a, *y = b;
    return x->key != y->key ? (x->key < y->key ? -1 : 1) : x->item - y->item;
}

static void sort_along_longer_side(const wt_network *network, place *places, int count) {
    wt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < count; i++) {
        low = (wt_point){fmin(low.x, places[i].at.x), fmin(low.y, places[i].at.y)};
        high = (wt_point){fmax(high.x, places[i].at.x), fmax(high.y, places[i].at.y)};
    }
    bool wide = wt_distance(network, low, (wt_point){high.x, low.y}) >
                wt_distance(network, low, (wt_point){low.x, high.y});
    for (int i = 0; i < count; i++) {
        places[i].key = !wt_point_known(places[i].at) ? INFINITY
                        : wide                        ? places[i].at.x
                                                      : places[i].at.y;
    }
    qsort(places, (size_t)count, sizeof *places, compare_places);
}

bool wt_group_districts(const wt_network *network, const int *nodes, int count, int halvings,
                        int *district, wt_error *error) {
    place *places;
    if (!WT_NEW(places, count, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        places[i] = (place){.at = network->nodes[nodes[i]].at, .item = i};
    }
    for (int level = 0; level <= halvings; level++) {
        for (int part = 0; part < 1 << level; part++) {
            int first = (int)((long)count * part >> level);
            int end = (int)((long)count * (part + 1) >> level);
            sort_along_longer_side(network, places + first, end - first);
            for (int i = first; i < end; i++) {
                district[places[i].item] = part;
            }
        }
    }
    free(places);
    return true;
}
