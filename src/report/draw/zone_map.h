/* A map of gains and losses by place: a disc for each, over the network in grey. */
#ifndef WT_REPORT_ZONE_MAP_H
#define WT_REPORT_ZONE_MAP_H

#include "network/network.h"
#include "report/draw/figure.h"

typedef struct wt_zone_mark {
    int node;
    const char *name;
    double value; /* a gain above 0; its size is the disc's area */
    bool crossed;
} wt_zone_mark;

typedef struct wt_zone_map {
    const char *name, *title, *caption; /* as for a wt_figure */
    const char *unit, *cross_label;     /* for the legend; the program's own text */
    const wt_network *network;
    const wt_zone_mark *marks; /* the largest first: they are drawn first, and named */
    size_t count;
} wt_zone_map;

/* Like wt_figures_add_map. */
bool wt_figures_add_zone_map(wt_figures *figures, const wt_zone_map *map, wt_error *error);

#endif
