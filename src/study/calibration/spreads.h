/* The counts' misses as a Gaussian process, and the variance of each term that makes them
 * likeliest.
 *
 * To first order the misses are linear in the terms' parameters, so their covariance is a sum of
 * one *kernel* for each term, times its variance. A kernel has a row and a column for each count,
 * however many parameters lie behind it. */
#ifndef WT_STUDY_SPREADS_H
#define WT_STUDY_SPREADS_H

#include "study/calibration/survey.h"
#include "study/calibration/terms.h"

typedef struct wt_kernels {
    int order;
    double *of_term[WT_TERM_COUNT]; /* as in symmetric.h */
} wt_kernels;

/* Fills `covariance` with the sum of the terms before `end`, for `size` counts: those listed in
 * rising order in `chosen`, or the first ones if that is NULL. */
void wt_sum_kernels(const wt_kernels *kernels, const double *variances, wt_term end,
                    const int *chosen, int size, double *covariance);

/* Takes up to `steps` Newton steps from `variances` (by term) towards the most probable ones, given
 * the `misses` of the survey's counts and the usual spreads. Many counts are taken in blocks as if
 * those were independent, so that the cost grows only in proportion. */
bool wt_revise_spreads(const wt_kernels *kernels, const wt_survey *survey, const double *misses,
                       int steps, double *variances, wt_error *error);

#endif
