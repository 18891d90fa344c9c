/* Choosing an axis's range and tics. gnuplot's own choice fails on flat and on empty data, and
 * cannot tell us how wide its labels will be. */
#ifndef WT_REPORT_AXIS_H
#define WT_REPORT_AXIS_H

#include "report/draw/figure.h"

/* Start with wt_range_empty and include every value. */
typedef struct wt_range {
    wt_scale scale;
    double low, high;
    double least; /* of all values, also those that a log scale cannot show */
    double step;  /* between tics, once rounded; in decades on a log scale */
} wt_range;

wt_range wt_range_empty(wt_scale scale);

/* Ignores a value that is not finite. */
void wt_range_include(wt_range *range, double value);

/* Both set the step and make the range usable whatever the values were. The first keeps the ends
 * where they are; the second widens them to tics, and to zero if that is near. */
void wt_range_fit(wt_range *range);
void wt_range_round(wt_range *range);

/* The letters in the longest tic label. */
int wt_range_label_width(const wt_range *range);

/* Writes the commands for the axis called "x" or "y". */
void wt_range_write(FILE *file, const char *axis, const wt_range *range);

/* The least of 1, 2 or 5 times a power of ten that is at least `value`, which is positive. */
double wt_round_step(double value);

#endif
