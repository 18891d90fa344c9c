/* How well modelled flows agree with counts, in the measures that guidance on modelling uses. */
#ifndef WT_STUDY_VALIDATION_H
#define WT_STUDY_VALIDATION_H

#include "study/calibration/survey.h"

/* Both are in veh/h. */
double wt_geh(double count, double flow);

/* The usual criterion for one count: a GEH under 5, or a flow within 100 veh/h of a count below
 * 700, within 15% of one up to 2,700, or within 400 veh/h of a higher one. */
bool wt_count_is_met(double count, double flow);

/* A measure that its counts do not define is NaN. */
typedef struct wt_agreement {
    int count;
    double counted, modelled; /* sums, in veh/h */
    double percent_rmse;      /* the root of the mean squared error, over the mean count */
    double percent_bias;      /* by which the flows' sum exceeds the counts' */
    double r_squared;         /* the square of the correlation */
    double slope;             /* of flow on count, through the origin */
    double mean_geh;
    double percent_geh_under_5, percent_met;
} wt_agreement;

/* Of all the survey's counts; `flows` has one for each. */
wt_agreement wt_agreement_of(const wt_survey *survey, const double *flows);

static inline bool wt_criterion_is_met(const wt_agreement *agreement) {
    return agreement->percent_met > 85;
}

typedef struct wt_count_group {
    const char *kind; /* "road type", "volume" or "screenline" */
    const char *name; /* borrowed from the network or the survey, or a constant */
    wt_agreement agreement;
} wt_count_group;

typedef struct wt_validation {
    wt_agreement overall;
    wt_count_group *groups; /* those that have counts, by kind; the caller frees them */
    int group_count;
} wt_validation;

bool wt_validate(const wt_survey *survey, const wt_network *network, const double *flows,
                 wt_validation *validation, wt_error *error);

#endif
