/* The colour and the width of each link on a gnuplot map, and the legend that explains them. */
#ifndef WT_REPORT_SHADING_H
#define WT_REPORT_SHADING_H

#include "report/draw/map.h"

enum {
    WT_MOST_SHADES = 8,
    WT_WIDTH_STEPS = 20,
    WT_SHADE_LABEL_SIZE = 96
};

/* The classes and colours of one kind of map. The report's map is given them too. */
typedef struct wt_palette {
    const char *name;
    const char *meaning; /* of the colours, for a script's comment */
    const double *breaks;
    int break_count;
    const unsigned *colours; /* by shade; shades are drawn in order, so the last is on top */
    int shade_count;
} wt_palette;

enum {
    WT_PALETTE_LOAD,
    WT_PALETTE_FLOW,
    WT_PALETTE_CHANGE,
    WT_PALETTE_COUNT
};

extern const wt_palette wt_palettes[WT_PALETTE_COUNT];

typedef struct wt_shading {
    const wt_palette *palette;
    const char *colour_title, *width_title;
    char labels[WT_MOST_SHADES][WT_SHADE_LABEL_SIZE];
    const int *legend_order;       /* of the shades, from the top */
    bool optional[WT_MOST_SHADES]; /* in the legend only where a link has it */
    double full_value;             /* that of the full width: a round number */

    /* By link. */
    double *value; /* the flow or its change */
    bool *closed;  /* but not in a difference, if it carried nothing in the base either */
    unsigned char *shade;
    unsigned char *width; /* 0 to WT_WIDTH_STEPS */
} wt_shading;

/* Fills the zeroed `shading`; clear it afterwards, whatever the outcome. */
bool wt_shading_build(wt_shading *shading, const wt_map *map, wt_error *error);
void wt_shading_clear(wt_shading *shading);

#endif
