/* How much a scenario's user benefit owes to its elasticity: the same with the other assumption.
 * Fixed demand is given a customary elasticity, and elastic demand is fixed. */
#ifndef WT_STUDY_APPRAISAL_WHAT_IF_H
#define WT_STUDY_APPRAISAL_WHAT_IF_H

#include "study/compare/evaluation.h"

typedef struct wt_what_if {
    bool found;
    double elasticity;
    bool whole_run; /* a large study takes only the slice of the largest benefit or loss */
    wt_window window;
    double own_hours, other_hours; /* the user benefit then, as given and with `elasticity` */
} wt_what_if;

/* For a study with a base, and its `evaluation` in detail. An assumption that cannot be solved is
 * no failure: nothing is then found. */
wt_what_if wt_try_other_elasticity(const wt_study *study, const wt_evaluation *evaluation,
                                   int threads);

#endif
