#include "network/snap.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "network/lengths.h"
#include "network/parts.h"

#include <string.h>

typedef struct candidate {
    wt_point at;
    int node;
} candidate;

struct wt_snapper {
    const wt_network *network;
    candidate *candidates; /* from south to north */
    int count;
    double extent; /* the diagonal of the box around them */
};

static int compare_candidates(const void *a, const void *b) {
    const candidate *first = a, *second = b;
    if (first->at.y != second->at.y) {
        return first->at.y < second->at.y ? -1 : 1;
    }
    return first->node - second->node;
}

static bool find_core(wt_parts *parts, const wt_network *network, wt_error *error) {
    if (!wt_parts_find(parts, network, WT_BOTH_WAYS, error)) {
        return false;
    }
    int size = parts->size_of_part[parts->largest];
    if (size > 1 && 2 * size >= network->node_count) {
        return true;
    }
    wt_parts_clear(parts);
    return wt_parts_find(parts, network, WT_JOINED, error);
}

static bool gather(wt_snapper *snapper, const bool *allowed, wt_error *error) {
    const wt_network *network = snapper->network;
    wt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int node = 0; node < network->node_count; node++) {
        wt_point at = network->nodes[node].at;
        if (allowed[node] && wt_point_known(at)) {
            snapper->candidates[snapper->count++] = (candidate){at, node};
            low = (wt_point){fmin(low.x, at.x), fmin(low.y, at.y)};
            high = (wt_point){fmax(high.x, at.x), fmax(high.y, at.y)};
        }
    }
    snapper->extent = wt_distance(network, low, high);
    qsort(snapper->candidates, (size_t)snapper->count, sizeof(candidate), compare_candidates);
    return snapper->count > 0 ||
           wt_refuse(error, "the network's nodes have no coordinates, so a point cannot be placed "
                            "on it; give origins and destinations as node ids");
}

wt_snapper *wt_snapper_among(const wt_network *network, const bool *allowed, wt_error *error) {
    wt_snapper *snapper;
    if (!WT_NEW(snapper, 1, error)) {
        return NULL;
    }
    snapper->network = network;
    if (!WT_NEW(snapper->candidates, network->node_count, error) ||
        !gather(snapper, allowed, error)) {
        wt_snapper_free(snapper);
        snapper = NULL;
    }
    return snapper;
}

wt_snapper *wt_snapper_create(const wt_network *network, wt_error *error) {
    wt_parts core = {0};
    bool *in_core = NULL;
    bool ok = WT_NEW(in_core, network->node_count, error) && find_core(&core, network, error);
    for (int node = 0; ok && node < network->node_count; node++) {
        in_core[node] = core.part_of_node[node] == core.largest;
    }
    wt_snapper *snapper = ok ? wt_snapper_among(network, in_core, error) : NULL;
    wt_parts_clear(&core);
    free(in_core);
    return snapper;
}

void wt_snapper_free(wt_snapper *snapper) {
    if (snapper) {
        free(snapper->candidates);
        free(snapper);
    }
}

static int first_north_of(const wt_snapper *snapper, double y) {
    int low = 0, high = snapper->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (snapper->candidates[middle].at.y < y) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

typedef struct match {
    int node;
    double distance;
} match;

/* Scans north, then south, each until the difference in y alone exceeds the best distance. */
static match nearest(const wt_snapper *snapper, wt_point point) {
    match best = {-1, INFINITY};
    int start = first_north_of(snapper, point.y);
    for (int step = 1; step >= -1; step -= 2) {
        for (int i = start - (step < 0); i >= 0 && i < snapper->count; i += step) {
            const candidate *next = &snapper->candidates[i];
            wt_point abreast = {point.x, next->at.y};
            if (wt_distance(snapper->network, point, abreast) > best.distance) {
                break;
            }
            double distance = wt_distance(snapper->network, point, next->at);
            if (distance < best.distance || (distance == best.distance && next->node < best.node)) {
                best = (match){next->node, distance};
            }
        }
    }
    return best;
}

int wt_snap(const wt_snapper *snapper, wt_point point, wt_place place, wt_notes *notes) {
    const wt_network *network = snapper->network;
    double outside = fmax(snapper->extent, network->geographic ? 5000 : 0);
    double far = network->geographic ? 500 : snapper->extent / 20;
    match best = nearest(snapper, point);
    char where[160], number[WT_NUMBER_SIZE];
    bool in_km = network->geographic && best.distance >= 10000;
    wt_print(where, sizeof where, "x = %.9g, y = %.9g is %s %s from", point.x, point.y,
             wt_format_readable(number, in_km ? best.distance / 1000 : best.distance),
             in_km ? "km" : (network->geographic ? "m" : "units"));
    if (best.node < 0 || best.distance > outside) {
        bool swapped = nearest(snapper, (wt_point){point.y, point.x}).distance <= outside;
        wt_note(notes, WT_NOTE_ERROR, "points outside the network", place,
                "the point %s the network; %s", where,
                swapped ? "swap the two numbers: x is the longitude or easting"
                        : "give it in the coordinates that the nodes have");
        return -1;
    }
    bool is_far = best.distance > far;
    wt_note(notes, is_far ? WT_NOTE_WARNING : WT_NOTE_ASSUMED,
            is_far ? "points far from the nearest connected node"
                   : "points moved to the nearest connected node",
            place, "the point %s node %s", where, wt_names_at(&network->node_ids, best.node));
    return best.node;
}

int wt_snap_silently(const wt_snapper *snapper, wt_point point) {
    return nearest(snapper, point).node;
}

bool wt_parse_point(const char *text, wt_point *point) {
    const char *rest = wt_scan_number(text, &point->x);
    size_t gap = rest ? strspn(rest, " \t,") : 0;
    return gap > 0 && wt_parse_number(rest + gap, &point->y);
}
