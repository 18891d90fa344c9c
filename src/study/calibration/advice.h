/* What a calibrated model can say of the counts themselves: which cannot be right, and where one
 * more would help most. No count is dropped for it. */
#ifndef WT_STUDY_ADVICE_H
#define WT_STUDY_ADVICE_H

#include "study/calibration/calibration.h"

typedef enum wt_conflict_kind {
    WT_CONFLICT_JUNCTION, /* all links of a node are counted, and more go in than out or fewer */
    WT_CONFLICT_PAIR,     /* two counts see nearly the same trips, and differ */
    WT_CONFLICT_ALONE     /* a count is far from what all other stations imply */
} wt_conflict_kind;

typedef struct wt_conflict {
    wt_conflict_kind kind;
    int count, other;        /* the second is -1 for one that is alone; at a junction, in and out */
    double counted, implied; /* veh/h; at a junction, all in and all out */
} wt_conflict;

typedef struct wt_next_count {
    int link;
    double flow, deviation; /* veh/h: modelled, and its standard error before the new counts */
    /* By how much it would cut the variance of the flows on uncounted roads, given those before it
     * in the list. */
    double percent_gain;
} wt_next_count;

enum {
    WT_NEXT_COUNTS = 10
};

typedef struct wt_advice {
    wt_conflict *conflicts; /* the largest GEH first; the caller frees them */
    int conflict_count;
    wt_next_count next[WT_NEXT_COUNTS];
    int next_count;
} wt_advice;

bool wt_advise(wt_calibration *calibration, const wt_survey *survey, wt_advice *advice,
               wt_error *error);

#endif
