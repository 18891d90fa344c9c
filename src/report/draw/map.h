/* A map of the network, as one more gnuplot figure. */
#ifndef WT_REPORT_MAP_H
#define WT_REPORT_MAP_H

#include "network/network.h"
#include "report/draw/figure.h"

/* Links are as wide as their flow. Their colour is their load, (flow + preload) / capacity, or
 * their flow where the network has no capacities. With a `base_flow`, width and colour show
 * flow - base_flow instead. */
typedef struct wt_map {
    const char *name, *title, *caption; /* as for a wt_figure */
    const wt_network *network;
    const double *flow; /* by link, in veh/h */
    const double *base_flow;
    const wt_network *base_network; /* if not NULL, base_flow is by its links, matched by id */
    bool part; /* `flow` is only some of the traffic, so the colour too shows it and not the load */
    const bool *selected; /* with `part`: links that stand out; may be NULL */
    /* For the legend of differences that are no changes in flow, or NULL. */
    const char *colour_title, *width_title;
} wt_map;

/* Why `network` cannot be mapped, as a sentence for the user, or NULL if it can. One without
 * coordinates is given a schematic layout if it is small enough. */
const char *wt_map_obstacle(const wt_network *network);

/* Like wt_figures_add. Adds nothing, and succeeds, where there is an obstacle. */
bool wt_figures_add_map(wt_figures *figures, const wt_map *map, wt_error *error);

#endif
