/* What the detectors report at one time. */
#ifndef WT_STUDY_COUNTS_H
#define WT_STUDY_COUNTS_H

#include "base/notes.h"

typedef struct wt_count {
    int link;
    double flow; /* veh/h */
    wt_place place;
} wt_count;

typedef struct wt_count_step {
    double time_h;
    int count;              /* at least 1 */
    const wt_count *counts; /* no link twice */
    bool goes_back;         /* the times of the steps before were wrong, so this may be earlier */
} wt_count_step;

/* Where hour 0 of the steps lies. Hours on the calendar, from 1970, tell the day of the week. */
typedef struct wt_count_calendar {
    bool dated;
    double origin_h; /* 0 for plain times */
} wt_count_calendar;

#endif
