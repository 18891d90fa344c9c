/* The usual flow on each link of a history, through the day and the week.
 *
 * It is the whole network's profile for the kind of day, times the link's share of that. Shares are
 * smoothed over neighbouring times and drawn towards those of other days. Which days are alike, and
 * how much to smooth, is chosen by the error on days left out. */
#ifndef WT_STUDY_USUAL_H
#define WT_STUDY_USUAL_H

#include "network/network.h"
#include "study/counts/history/past_counts.h"

enum {
    WT_WEEK = 7,
    WT_MOST_SLOTS = 96
};

/* A *moment* is a slot of the day on one kind of day: kind * slot_count + slot. */
typedef struct wt_usual {
    int kind_count, slot_count, column_count;
    int kind_of_day[WT_WEEK];    /* from Monday, if times are dated */
    bool rest_day[WT_WEEK];      /* by kind */
    float slot_h[WT_MOST_SLOTS]; /* rising times of day; only those that were counted */
    float *flows;                /* [moment * column_count + column], veh/h */
} wt_usual;

/* A time, as a blend of the moments before and after it. */
typedef struct wt_blend {
    int before, after;
    double share; /* of the second */
} wt_blend;

wt_blend wt_usual_blend(const wt_usual *usual, double calendar_h);

static inline int wt_nearest_moment(wt_blend blend) {
    return blend.share < 0.5 ? blend.before : blend.after;
}

/* The value in `column` of a `table` that has a row of `width` for each moment. */
double wt_blend_value(wt_blend blend, const float *table, int width, int column);

/* Leaves out of `past`, with a warning, the counts of dead and stuck detectors and wild ones. Fills
 * `held_out` (by count) with the usual flow as learnt without that count's fold.
 * Free `usual->flows` in any case. */
bool wt_learn_usual(wt_usual *usual, wt_past_counts *past, const wt_network *network,
                    float *held_out, wt_notes *notes, wt_error *error);

#endif
