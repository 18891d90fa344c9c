/* GLPK's whole solves of a run, for the true demand. Each starts from the one before. They need
 * nothing from the tracker, so they can run ahead of it on a thread of their own; the results are
 * the same either way. */
#ifndef WT_STUDY_WHOLE_CHECK_H
#define WT_STUDY_WHOLE_CHECK_H

#include "study/equilibrium.h"
#include "study/study.h"

typedef struct wt_whole_check wt_whole_check;

/* Borrows `study`. If it is to run beside the tracker, it takes one of `threads`, where 0 stands
 * for all cores. */
wt_whole_check *wt_whole_check_create(const wt_study *study, int *threads, wt_error *error);

/* Cancels a solve that is under way. */
void wt_whole_check_free(wt_whole_check *check);

/* Asks for the solve at `time_h`, unless one has been asked for and not yet collected. */
void wt_whole_check_ask(wt_whole_check *check, double time_h);

/* Waits for that solve. The solution holds until the next is asked for. */
bool wt_whole_check_collect(wt_whole_check *check, wt_solution *solution, wt_error *error);

#endif
