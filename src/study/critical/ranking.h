/* Candidates for closing or narrowing, and their order by what that costs. */
#ifndef WT_STUDY_RANKING_H
#define WT_STUDY_RANKING_H

#include "study/critical/trial.h"

typedef struct wt_candidate {
    const int *links; /* the busiest comes first */
    int link_count;
    wt_trial trial;
} wt_candidate;

/* A zeroed struct is empty. */
typedef struct wt_ranking {
    wt_candidate *candidates;
    int count;
    int *links;
} wt_ranking;

/* Lists the open links that are `chosen` (by link; NULL for all), in input order: each by itself,
 * or together with those that have the same number in `group` (by link; -1 for none). */
bool wt_ranking_init(wt_ranking *ranking, const wt_trial_base *base, const bool *chosen,
                     const int *group, wt_error *error);
void wt_ranking_clear(wt_ranking *ranking);

/* Worst first: by trips cut off, then by the change in cost. */
void wt_ranking_sort(wt_ranking *ranking);

#endif
