/* The patterns in which links strayed together in a history: the leading principal components of
 * their hourly departures, once the level of all traffic is taken out. */
#ifndef WT_STUDY_HABITS_H
#define WT_STUDY_HABITS_H

#include "study/counts/history/history.h"

/* Fills `habits`, as in wt_kinship, with WT_MOST_HABITS of them, from all folds but `without`.
 * `expected` is by count. They are scaled to a variance of 1 on the mean counted link. */
bool wt_find_habits(const wt_past_counts *past, const float *expected, int without, int link_count,
                    float *habits, wt_error *error);

#endif
