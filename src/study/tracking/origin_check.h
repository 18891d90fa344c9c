/* GLPK's test of Wardrop's condition at every sample of a run, for some origins in turn: see
 * assignment/reference_origin.h. An origin counts once for each class that leaves it. */
#ifndef WT_STUDY_ORIGIN_CHECK_H
#define WT_STUDY_ORIGIN_CHECK_H

#include "study/equilibrium.h"

typedef struct wt_origin_verdict {
    int tested;  /* how many origins; 0 where there was no test */
    double gap;  /* their part of the relative gap; 1 if their flows are not feasible */
    bool failed; /* that is more than the solver reported for all origins together */
} wt_origin_verdict;

/* A zeroed struct may be cleared. */
typedef struct wt_origin_check {
    wt_od *origins; /* without destinations */
    int count, next;
    int per_sample; /* by size alone, so that it is the same on every machine */
} wt_origin_check;

bool wt_origin_check_init(wt_origin_check *check, const wt_road_system *system, size_t sample_count,
                          wt_error *error);
void wt_origin_check_clear(wt_origin_check *check);

/* Tests the last solve of a native `equilibrium`, which was for `intensities`. Origins without
 * trips at that moment lose their turn. */
bool wt_origin_check_next(wt_origin_check *check, const wt_equilibrium *equilibrium,
                          const double *intensities, wt_origin_verdict *verdict, wt_error *error);

#endif
