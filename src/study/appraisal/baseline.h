/* The base scenario at any time of day, in the terms of another study: what elastic demand pivots
 * on, and what benefits are measured from. Nodes are matched by id and classes by name. */
#ifndef WT_STUDY_APPRAISAL_BASELINE_H
#define WT_STUDY_APPRAISAL_BASELINE_H

#include "study/study.h"

typedef struct wt_baseline wt_baseline;

/* For `study->base`, whose own demand is always fixed. Borrows `study`. The base is solved by the
 * native solver, to the smaller of the two studies' gaps. */
wt_baseline *wt_baseline_create(const wt_study *study, const wt_solver_settings *settings,
                                wt_error *error);
void wt_baseline_free(wt_baseline *baseline);

/* Solves the base at `time_h`, unless that was the last time. The rest describes that solve. */
bool wt_baseline_solve(wt_baseline *baseline, double time_h, wt_error *error);

const wt_equilibrium *wt_baseline_equilibrium(const wt_baseline *baseline);
const double *wt_baseline_intensities(const wt_baseline *baseline);

/* Fills `costs` with the least cost of each of the study's `pairs`, in its unit of time: INFINITY
 * where there is no route, and NaN where the base lacks the class or a node. */
bool wt_baseline_costs(wt_baseline *baseline, const wt_od *pairs, size_t count, double *costs,
                       wt_error *error);

/* Turns a pair of the base into the study's. False if that lacks the class or a node. */
bool wt_baseline_translate(const wt_baseline *baseline, wt_od *pair);

#endif
