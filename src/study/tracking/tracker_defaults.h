/* Fills in what [tracker] leaves open, from the kinds and the periods of a study's profiles.
 * docs/tracking.md gives the rules. */
#ifndef WT_STUDY_TRACKER_DEFAULTS_H
#define WT_STUDY_TRACKER_DEFAULTS_H

#include "study/study.h"
#include "study/tracking/tracker_design.h"

/* Measurement is continuous unless an interval is given, or there is noise, a profile that is not
 * smooth, or a Kalman gain, which is the automatic choice for a delay. */
bool wt_choose_schedule(const wt_study *study, wt_schedule *schedule, wt_notes *notes,
                        wt_error *error);

/* How long before the run the measurements begin: a day for a run that starts after midnight or
 * has the built-in weekday, and otherwise 0, as in the paper. */
double wt_choose_warm_up(const wt_study *study);

bool wt_choose_design(const wt_study *study, wt_schedule schedule, wt_tracker_design *design,
                      wt_notes *notes, wt_error *error);

/* For tracking from counts: the model alone, with no gain. Whatever the profiles hold, counted
 * traffic follows the day and strays from any pattern, so it has daily harmonics and a residual. */
bool wt_choose_count_model(const wt_study *study, wt_tracker_design *design, wt_notes *notes,
                           wt_error *error);

#endif
