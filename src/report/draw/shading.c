#include "report/draw/shading.h"

#include "base/memory.h"
#include "base/number.h"
#include "network/access.h"
#include "report/draw/axis.h"
#include "report/draw/drawing.h"

#include <math.h>

static const double load_breaks[] = {0.5, 0.8, 1.0, 1.3, 2.0};
static const double flow_breaks[] = {0.2, 0.4, 0.6, 0.8}; /* as shares of the full width */
static const double change_breaks[] = {0.02, 0.1, 0.4};   /* likewise */

static const unsigned load_colours[] = {0xd4d4d4, 0x8c8c8c, 0x6baed6, 0xe8c33c,
                                        0xf08a24, 0xdc3220, 0x8e0b3a, 0x35084f};
static const unsigned flow_colours[] = {0xd4d4d4, 0x9ecae1, 0x5ba3d0, 0x2b7bba, 0x0b559f, 0x08204b};
static const unsigned selection_colours[] = {0xd4d4d4, 0x9ecae1, 0x5ba3d0, 0x2b7bba,
                                             0x0b559f, 0x08204b, 0xe6550d};
static const unsigned change_colours[] = {0xd9d9d9, 0x92c5de, 0xf4a582, 0x4393c3,
                                          0xd6604d, 0x1b4f8f, 0x99101f};

#define PALETTE(kind, meaning)                                                                     \
    {                                                                                              \
#kind, meaning, kind##_breaks, WT_COUNT(kind##_breaks), kind##_colours,                    \
            WT_COUNT(kind##_colours)                                                               \
    }

const wt_palette wt_palettes[WT_PALETTE_COUNT] = {
    [WT_PALETTE_LOAD] = PALETTE(load, "No traffic; no capacity given; then the classes of load"),
    [WT_PALETTE_FLOW] = PALETTE(flow, "No traffic; then the classes of flow"),
    [WT_PALETTE_CHANGE] = PALETTE(change, "No change; then a fall and a rise for each class")};

/* A flow under this share of the full width is none. */
static const double trace = 1e-7;

static int class_of(double value, const double *breaks, size_t count) {
    int found = 0;
    while ((size_t)found < count && value >= breaks[found]) {
        found++;
    }
    return found;
}

static void label_span(char *label, const char *unit, double from, double to) {
    char low[WT_NUMBER_SIZE], high[WT_NUMBER_SIZE];
    wt_format_readable(low, from);
    wt_format_readable(high, to);
    if (from == 0) {
        snprintf(label, WT_SHADE_LABEL_SIZE, "under %s%s", high, unit);
    } else if (isinf(to)) {
        snprintf(label, WT_SHADE_LABEL_SIZE, "over %s%s", low, unit);
    } else {
        snprintf(label, WT_SHADE_LABEL_SIZE, "%s to %s%s", low, high, unit);
    }
}

/* Labels the shades from `first` on with the classes that `breaks` part. */
static void label_classes(wt_shading *shading, int first, const double *breaks, size_t count,
                          double scale, const char *unit) {
    for (size_t i = 0; i <= count; i++) {
        label_span(shading->labels[(size_t)first + i], unit, i > 0 ? scale * breaks[i - 1] : 0,
                   i < count ? scale * breaks[i] : INFINITY);
    }
}

static void name_optional(wt_shading *shading, int shade, const char *label) {
    snprintf(shading->labels[shade], WT_SHADE_LABEL_SIZE, "%s", label);
    shading->optional[shade] = true;
}

static void shade_by_load(wt_shading *shading, const wt_network *network) {
    static const int order[] = {7, 6, 5, 4, 3, 2, 1, 0};
    shading->palette = &wt_palettes[WT_PALETTE_LOAD];
    shading->colour_title = "Flow / capacity";
    shading->legend_order = order;
    name_optional(shading, 0, "no traffic");
    name_optional(shading, 1, "no capacity given");
    label_classes(shading, 2, load_breaks, WT_COUNT(load_breaks), 100, "%");
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        double flow = shading->value[link] + road->preload;
        shading->shade[link] =
            !(flow > trace * shading->full_value) ? 0
            : !wt_link_has_capacity(road)
                ? 1
                : 2 + class_of(flow / road->latency.capacity, load_breaks, WT_COUNT(load_breaks));
    }
}

static void shade_by_flow(wt_shading *shading, int link_count) {
    static const int order[] = {5, 4, 3, 2, 1, 0};
    shading->palette = &wt_palettes[WT_PALETTE_FLOW];
    shading->colour_title = "Flow (veh/h)";
    shading->width_title = "Width";
    shading->legend_order = order;
    name_optional(shading, 0, "no traffic");
    label_classes(shading, 1, flow_breaks, WT_COUNT(flow_breaks), shading->full_value, "");
    for (int link = 0; link < link_count; link++) {
        double share = shading->value[link] / shading->full_value;
        shading->shade[link] =
            share > trace ? 1 + class_of(share, flow_breaks, WT_COUNT(flow_breaks)) : 0;
    }
}

/* The selected links get one more shade, which lies on top. */
static void mark_selected(wt_shading *shading, const bool *selected, int link_count) {
    static const int order[] = {6, 5, 4, 3, 2, 1, 0};
    static const wt_palette palette = {
        "selection",       "No traffic; the classes of flow; selected links",
        flow_breaks,       WT_COUNT(flow_breaks),
        selection_colours, WT_COUNT(selection_colours)};
    shading->palette = &palette;
    shading->legend_order = order;
    name_optional(shading, 0, "none of these trips");
    name_optional(shading, order[0], "selected links");
    for (int link = 0; selected && link < link_count; link++) {
        shading->shade[link] = selected[link] ? (unsigned char)order[0] : shading->shade[link];
    }
}

/* Falls are the odd shades and rises the even ones, so that large changes lie on top. */
static void shade_by_change(wt_shading *shading, const wt_map *map) {
    static const int order[] = {6, 4, 2, 0, 1, 3, 5};
    shading->palette = &wt_palettes[WT_PALETTE_CHANGE];
    shading->colour_title = map->colour_title ? map->colour_title : "Change in flow (veh/h)";
    shading->width_title = map->width_title ? map->width_title : "Size of change (veh/h)";
    shading->legend_order = order;
    label_span(shading->labels[0], " either way", 0, change_breaks[0] * shading->full_value);
    for (size_t i = 0; i < WT_COUNT(change_breaks); i++) {
        double from = change_breaks[i] * shading->full_value;
        double to =
            i + 1 < WT_COUNT(change_breaks) ? change_breaks[i + 1] * shading->full_value : INFINITY;
        label_span(shading->labels[2 * i + 1], " less", from, to);
        label_span(shading->labels[2 * i + 2], " more", from, to);
    }
    for (int link = 0; link < map->network->link_count; link++) {
        double share = shading->value[link] / shading->full_value;
        int size = class_of(fabs(share), change_breaks, WT_COUNT(change_breaks));
        shading->shade[link] = size == 0 ? 0 : 2 * size - (share < 0);
        if (size > 0 && shading->width[link] < WT_WIDTH_STEPS / 5) {
            shading->width[link] = WT_WIDTH_STEPS / 5; /* to stand out from the unchanged */
        }
    }
}

static double base_flow_of(const wt_map *map, int link) {
    if (map->base_network) {
        link =
            wt_names_find(&map->base_network->link_ids, wt_names_at(&map->network->link_ids, link));
    }
    return link < 0 ? 0 : map->base_flow[link];
}

/* The scale of a difference is at least a hundredth of the largest flow, so that the solver's
 * last digits do not show as changes. */
static void measure(wt_shading *shading, const wt_map *map) {
    double largest = 0;
    for (int link = 0; link < map->network->link_count; link++) {
        double value = map->flow[link] - (map->base_flow ? base_flow_of(map, link) : 0);
        shading->value[link] = isfinite(value) ? value : 0;
        const wt_link *road = &map->network->links[link];
        bool never_open = (road->banned | road->no_through) & WT_USE_CAR;
        shading->closed[link] = road->closed && (map->base_flow ? value < 0 : !never_open);
        if (isfinite(value)) {
            largest = fmax(largest, fmax(fabs(value), 0.01 * map->flow[link]));
        }
    }
    largest = largest > 1e-100 ? fmin(largest, 1e100) : 1;
    double step = wt_round_step(largest / 8);
    shading->full_value = step * ceil(largest / step - 0.25);
    for (int link = 0; link < map->network->link_count; link++) {
        double share = fmin(1, fabs(shading->value[link]) / shading->full_value);
        shading->width[link] = (unsigned char)lround(share * WT_WIDTH_STEPS);
    }
}

bool wt_shading_build(wt_shading *shading, const wt_map *map, wt_error *error) {
    int link_count = map->network->link_count;
    if (!WT_NEW(shading->value, link_count, error) || !WT_NEW(shading->shade, link_count, error) ||
        !WT_NEW(shading->width, link_count, error) || !WT_NEW(shading->closed, link_count, error)) {
        return false;
    }
    measure(shading, map);
    shading->width_title = "Flow (veh/h)";
    if (map->base_flow) {
        shade_by_change(shading, map);
    } else if (map->part) {
        shade_by_flow(shading, link_count);
        mark_selected(shading, map->selected, link_count);
    } else if (wt_network_has_capacities(map->network)) {
        shade_by_load(shading, map->network);
    } else {
        shade_by_flow(shading, link_count);
    }
    return true;
}

void wt_shading_clear(wt_shading *shading) {
    free(shading->value);
    free(shading->closed);
    free(shading->shade);
    free(shading->width);
    *shading = (wt_shading){0};
}
