/* Writing one curve as a block of a figure's data file. */
#ifndef WT_REPORT_CURVE_H
#define WT_REPORT_CURVE_H

#include "report/draw/axis.h"

/* What was written. */
typedef struct wt_curve_block {
    size_t point_count; /* blanks aside; if 0, there is no block */
    bool lone_points;   /* some have a blank on both sides, so no line shows them */
} wt_curve_block;

/* Widens the ranges to hold the curve. */
void wt_curve_measure(const wt_curve *curve, wt_range *x, wt_range *y);

/* Writes rows of x, y and a third number: the upper edge of a band, or else 1 for a lone point.
 * A line is thinned to a few thousand rows: each short stretch keeps its lowest and highest point
 * and its first blank. Points have no rows for blanks. */
wt_curve_block wt_curve_write(FILE *data, const wt_curve *curve);

#endif
