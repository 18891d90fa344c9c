/* Where, for whom and when an alternative differs most from the base. */
#ifndef WT_STUDY_DIFFERENCES_H
#define WT_STUDY_DIFFERENCES_H

#include "network/street_plan.h"
#include "study/appraisal/what_if.h"
#include "study/compare/evaluation.h"
#include "study/routes/closures.h"

/* A study on the shared network file, evaluated in detail. */
typedef struct wt_case {
    wt_study *study;
    wt_street_plan streets; /* of its network */
    wt_evaluation evaluation;
    wt_route_request routes;
    wt_closures closures; /* none for the base */
    wt_what_if what_if;   /* only for a report */
} wt_case;

enum {
    WT_MOST_CHANGED = 20 /* of those that gain, and again of those that lose */
};

/* `trusted` is a rule of thumb: the change is a larger share of the value than the two runs'
 * uncertainty is of their vehicle-hours. */
typedef struct wt_link_difference {
    const wt_street_plan *plan; /* the alternative's, or the base's for a link that only it has */
    int link;
    wt_link_use base, alternative;
    bool trusted;
} wt_link_difference;

typedef struct wt_pair_difference {
    wt_skim base, alternative;
    double cost_hours; /* the change in the cost of a trip times the mean of the two trip counts */
    bool trusted;
} wt_pair_difference;

typedef struct wt_differences {
    int link_count, street_count, pair_count;
    wt_link_difference links[2 * WT_MOST_CHANGED]; /* by the size of the change in volume */
    /* Likewise, but with no more than one rise and one fall for a street, and no connector. */
    wt_link_difference streets[2 * WT_MOST_CHANGED];
    wt_pair_difference pairs[2 * WT_MOST_CHANGED]; /* by the size of `cost_hours` */
    size_t pairs_better, pairs_worse;              /* trusted changes, among all pairs */
    size_t slice;                                  /* in which vehicle-hours differ most */
} wt_differences;

/* Both cases have the same slices. */
bool wt_differences_find(wt_differences *differences, const wt_case *base,
                         const wt_case *alternative, wt_error *error);

/* What `other` has for a link of `network`, matched by id; zeros if it lacks the link. */
wt_link_use wt_case_link_use(const wt_case *other, const wt_network *network, int link);

#endif
