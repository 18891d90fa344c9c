/* Rows of numbers through time, kept for a figure. Only evenly spaced rows are kept, the last among
 * them, so that memory is bounded however long the run. A zeroed struct has no rows. */
#ifndef WT_REPORT_TRACE_H
#define WT_REPORT_TRACE_H

#include "report/draw/figure.h"

typedef struct wt_trace {
    size_t width, count;
    size_t every, left; /* which rows are kept, and how many are still to be offered */
    double *time_h, *values;
} wt_trace;

/* For `offers` rows of `width` numbers. */
bool wt_trace_init(wt_trace *trace, size_t offers, size_t width, wt_error *error);
void wt_trace_clear(wt_trace *trace);

/* Rows beyond those announced are ignored. */
void wt_trace_offer(wt_trace *trace, double time_h, const double *row);

/* One column, as a curve that borrows the trace. */
wt_curve wt_trace_curve(const wt_trace *trace, size_t column, const char *label,
                        wt_curve_style style, int colour);

#endif
