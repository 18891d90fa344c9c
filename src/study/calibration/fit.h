/* Fits a model to counts, in rounds. Each is a step of Gauss and Newton's method: it takes the
 * counts' derivatives at the last equilibrium, revises the spreads, moves towards the most probable
 * parameters, and solves again. A fit sees no count but those of its survey. */
#ifndef WT_STUDY_FIT_H
#define WT_STUDY_FIT_H

#include "study/calibration/spreads.h"
#include "study/calibration/trial.h"

/* Where a fit stands. */
typedef struct wt_estimate {
    double *parameters; /* of the shared terms */
    double *own;        /* by cell: the sum of the terms that have a parameter for each */
    double variances[WT_TERM_COUNT];
    wt_adjustment adjustment; /* what all that adds up to */
    int rounds;
    bool keeps_roads; /* only the demand moves, whatever the terms allow */
} wt_estimate;

/* The model as it is. Clear `estimate` in any case. */
bool wt_estimate_init(wt_estimate *estimate, const wt_baseline *baseline, const wt_terms *terms,
                      wt_error *error);
void wt_estimate_clear(wt_estimate *estimate);

/* What a round works from: the equilibrium of the estimate, and its pairs' shares of the counts. */
typedef struct wt_standpoint {
    const wt_baseline *baseline;
    const wt_terms *terms;
    const wt_trial *trial;
    const wt_survey *survey;
    const wt_pair_shares *shares;
} wt_standpoint;

/* The counts to first order. */
typedef struct wt_linear_counts {
    wt_kernels kernels;
    float *derivatives; /* [parameter * count of counts + count] */
    double *flows;      /* by count: at the equilibrium */
    double *misses;     /* by count: the count, less the flow that parameters of 0 would give */
    double mean_flow;   /* the scale of the noise */
} wt_linear_counts;

/* A count of NaN is a place that has not been counted. Clear `linear` in any case. */
bool wt_linearise(wt_linear_counts *linear, const wt_standpoint *at, const wt_estimate *estimate,
                  wt_error *error);
void wt_linear_counts_clear(wt_linear_counts *linear);

/* The variances of a cell's parameters in WT_TERM_CELL and WT_TERM_TRIP are those of the terms,
 * times 1 and times this. */
static inline double wt_trip_variance(const wt_linear_counts *linear, double volume) {
    return linear->mean_flow / volume;
}

/* Moves `estimate` on by a round. The caller then solves for its adjustment. */
bool wt_fit_round(wt_estimate *estimate, const wt_standpoint *at, wt_error *error);

#endif
