#include "report/draw/trace.h"

#include "base/memory.h"

#include <string.h>

enum {
    MAX_ROWS = 4096,
    MIN_ROWS = 25,
    MAX_VALUES = 500000 /* unless that leaves too few rows */
};

bool wt_trace_init(wt_trace *trace, size_t offers, size_t width, wt_error *error) {
    size_t rows = MAX_VALUES / (width > 0 ? width : 1);
    rows = rows > MAX_ROWS ? MAX_ROWS : rows < MIN_ROWS ? MIN_ROWS : rows;
    rows = rows > offers ? offers : rows;
    *trace = (wt_trace){.width = width, .every = rows ? (offers + rows - 1) / rows : 1};
    bool ok = WT_NEW(trace->time_h, rows, error) && WT_NEW(trace->values, rows * width, error);
    trace->left = ok ? offers : 0;
    return ok;
}

void wt_trace_clear(wt_trace *trace) {
    free(trace->time_h);
    free(trace->values);
    *trace = (wt_trace){0};
}

void wt_trace_offer(wt_trace *trace, double time_h, const double *row) {
    if (trace->left > 0 && --trace->left % trace->every == 0) {
        memcpy(trace->values + trace->count * trace->width, row, trace->width * sizeof(double));
        trace->time_h[trace->count++] = time_h;
    }
}

wt_curve wt_trace_curve(const wt_trace *trace, size_t column, const char *label,
                        wt_curve_style style, int colour) {
    return (wt_curve){.label = label,
                      .style = style,
                      .colour = colour,
                      .count = trace->count,
                      .x = trace->time_h,
                      .y = trace->count > 0 ? trace->values + column : trace->values,
                      .y_stride = trace->width};
}
