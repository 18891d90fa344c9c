/* The inside of wt_frames, for the writer of the report's map. */
#ifndef WT_REPORT_FRAME_STORE_H
#define WT_REPORT_FRAME_STORE_H

#include "report/page/frames.h"

enum {
    /* Link states in one report, over all its scenarios and times. Each takes 8 bytes there. */
    WT_REPORT_LINK_STATES = 1500000
};

typedef struct wt_link_frame {
    float flow, time;
    float capacity; /* 0 if it has none that means anything; -1 while it is closed */
    float preload;
} wt_link_frame;

struct wt_frames {
    wt_network *network;
    size_t sample_count, stride; /* every stride-th sample is kept, and the last */
    size_t count;
    double *hours;        /* by frame; NaN until it is added */
    wt_link_frame *links; /* frame by frame */
    bool *marked;         /* by link */
};

#endif
