/* Figures, drawn by gnuplot.
 *
 * Describe each figure with the structs below, where zero is always a sensible default, add it to
 * a set, and draw the set once before committing the output. A figure NAME becomes NAME.png and
 * NAME.svg, with NAME.gp and NAME.dat beside them: `gnuplot NAME.gp` in that folder redraws it.
 * All text is shown literally. Nothing that is passed in need outlive the call. */
#ifndef WT_REPORT_FIGURE_H
#define WT_REPORT_FIGURE_H

#include "base/output.h"

typedef enum wt_curve_style {
    WT_CURVE_LINE,
    WT_CURVE_DASHES,
    WT_CURVE_POINTS, /* open circles, spaced out so that a line beneath them stays visible */
    WT_CURVE_BAND    /* shading from `y` up to `y_high`, behind the other curves */
} wt_curve_style;

enum {
    WT_COLOUR_COUNT = 8, /* colours 1 to 8 differ, also to the colour-blind; higher ones repeat */
    WT_COLOUR_GREY = -1  /* for a legend entry or a guide that belongs to no one curve */
};

/* A NaN leaves a blank. A very long curve is thinned, keeping its extremes. A curve of no points
 * is only a legend entry: "GLPK" in grey points can explain the unlabelled points of all colours.
 */
typedef struct wt_curve {
    const char *label; /* NULL keeps it out of the legend */
    wt_curve_style style;
    int colour; /* 0 takes the next one; give a curve and its reference the same number */
    size_t count;
    const double *x, *y, *y_high;
    size_t y_stride; /* doubles from one y to the next, for a column of a table; 0 means 1 */
} wt_curve;

typedef enum wt_scale {
    WT_SCALE_LINEAR,
    WT_SCALE_LOG,   /* values of zero or less are drawn on the lower edge, and the figure says so */
    WT_SCALE_CLOCK, /* x only: hours from the first midnight, shown as 06:00 */
    WT_SCALE_CALENDAR /* x only: seconds from 1970-01-01 00:00, shown as dates in no time zone */
} wt_scale;

typedef struct wt_axis {
    const char *label; /* with its unit: "Flow (veh/h)" */
    wt_scale scale;
} wt_axis;

typedef struct wt_panel {
    const char *title; /* may be NULL */
    wt_axis y;
    int curve_count;
    const wt_curve *curves;
} wt_panel;

/* One or more panels, stacked over the same x axis. */
typedef struct wt_figure {
    const char *name; /* of its files: letters, digits, - and _ */
    const char *title;
    const char *caption; /* a sentence under it in the report; may be NULL */
    wt_axis x;
    int panel_count;
    const wt_panel *panels;
} wt_figure;

/* Horizontal bars from zero, the first on top, each with its value written beside it. */
typedef struct wt_bars {
    const char *name, *title, *caption;
    const char *value_label; /* with its unit */
    bool changes;            /* the values are differences: falls are blue and rises red */
    int count;
    const char *const *labels;
    const double *values;
} wt_bars;

typedef struct wt_figures wt_figures;

/* An empty set of figures for `output`, which must outlive it. */
wt_figures *wt_figures_create(wt_output *output, wt_error *error);
void wt_figures_free(wt_figures *figures);

/* These write the script and the data. With NULL for `figures`, as under --no-plots, they do
 * nothing and succeed. */
bool wt_figures_add(wt_figures *figures, const wt_figure *figure, wt_error *error);
bool wt_figures_add_bars(wt_figures *figures, const wt_bars *bars, wt_error *error);

/* Runs gnuplot on all that was added. Returns NULL if all went well (or `figures` is NULL);
 * otherwise one line for the user, valid as long as `figures`, on what to install or on what
 * gnuplot said. That is never a reason to give up the other results. */
const char *wt_figures_draw(wt_figures *figures);

#endif
