/* The counts of a history, as a table of times by counted links. */
#ifndef WT_STUDY_PAST_COUNTS_H
#define WT_STUDY_PAST_COUNTS_H

#include "study/counts/counts.h"

typedef struct wt_past_count {
    int column;
    float flow; /* veh/h; NaN once it is left out */
} wt_past_count;

typedef struct wt_past_step {
    double calendar_h; /* see wt_count_calendar */
    size_t first, end; /* its counts */
} wt_past_step;

/* A zeroed struct is empty. */
typedef struct wt_past_counts {
    wt_past_step *steps;
    wt_past_count *counts;
    int *links;          /* by column */
    int *column_of_link; /* plus 1, or 0 */
    int step_count, column_count;
    size_t count, step_capacity, capacity;
    bool dated;
    double interval_h; /* over which vehicles were counted */
    const char *file;
} wt_past_counts;

/* Appends a step that is later than the last, of a network with `link_count` links. */
bool wt_past_counts_add(wt_past_counts *past, const wt_count_step *step, double origin_h,
                        int link_count, wt_error *error);
void wt_past_counts_clear(wt_past_counts *past);

enum {
    WT_PAST_FOLDS = 5
};

/* The fold of cross-validation that `step` is in. A day stays whole, unless there is only one. */
int wt_past_fold(const wt_past_counts *past, int step);

/* The sum of the counts of `step` over that of their `expected` flows (by count); NaN if none are
 * expected. */
double wt_past_ratio(const wt_past_counts *past, int step, const float *expected);

#endif
