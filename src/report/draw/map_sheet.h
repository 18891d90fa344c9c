/* A gnuplot map while it is written: map.c draws the links, and the rest is added here.
 * Places are in the figure's pixels, from its bottom left corner. */
#ifndef WT_REPORT_MAP_SHEET_H
#define WT_REPORT_MAP_SHEET_H

#include "network/street_plan.h"
#include "report/draw/drawing.h"
#include "report/draw/script.h"
#include "report/draw/shading.h"

enum {
    WT_LEGEND_LEFT = 780,
    WT_MAP_FOOT = 30
};

typedef struct wt_map_sheet {
    wt_script script;
    const wt_network *network;
    const wt_drawing *drawing;
    wt_street_plan streets;
    wt_shading shading;
    bool changes; /* it shows a difference */
    int height;
    wt_point origin;
    double scale;      /* pixels for 1 of the drawing */
    double full_width; /* of the widest link */
} wt_map_sheet;

static inline wt_point wt_sheet_place(const wt_map_sheet *sheet, wt_point at) {
    return (wt_point){sheet->origin.x + sheet->scale * at.x, sheet->origin.y + sheet->scale * at.y};
}

/* Whether the network is small enough for its nodes to be named. */
static inline bool wt_sheet_is_lettered(const wt_map_sheet *sheet) {
    return sheet->network->node_count <= 80 && sheet->network->link_count <= 400;
}

/* Whether `link` is drawn. A large network's connectors are not, and a map of changes may show only
 * a part of it. */
bool wt_sheet_shows(const wt_map_sheet *sheet, int link);

void wt_sheet_write_legend(const wt_map_sheet *sheet);

/* On a small network: names, arrows and values, where they have room. */
void wt_sheet_write_lettering(const wt_map_sheet *sheet);

/* On any other: the names of the streets with the largest values. */
bool wt_sheet_write_street_names(const wt_map_sheet *sheet, wt_error *error);

#endif
