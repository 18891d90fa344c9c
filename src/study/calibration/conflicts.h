/* The part of advice.h that finds counts which contradict each other. */
#ifndef WT_STUDY_CONFLICTS_H
#define WT_STUDY_CONFLICTS_H

#include "study/calibration/advice.h"

/* `linear` begins with the survey's counts, and `factor` with the Cholesky factor of their
 * covariance, which this overwrites. */
bool wt_find_conflicts(const wt_baseline *baseline, const wt_network *network,
                       const wt_survey *survey, const wt_linear_counts *linear, double *factor,
                       wt_advice *advice, wt_error *error);

#endif
