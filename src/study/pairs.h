/* What happens to the trips of each origin-destination pair, added up over a run. */
#ifndef WT_STUDY_PAIRS_H
#define WT_STUDY_PAIRS_H

#include "study/study.h"

/* A zeroed struct is an empty ledger. */
typedef struct wt_pairs {
    /* In order of class, origin and destination. `volume` counts the trips made; the time, cost and
     * distance are means over them. For a pair without any they are means over the hours in which
     * it had a route, and NaN if it never had. */
    wt_skim *skims;
    double *lost;       /* by pair: trips that had no route */
    double *idle_hours; /* by pair: those hours, until it has trips */
    size_t count;
} wt_pairs;

/* Fills the empty `all` with a trip for every two places where trips may start or end: the zones,
 * and any other nodes that have demand. */
bool wt_all_pairs(wt_matrix *all, const wt_study *study, wt_error *error);

/* Lists every pair that has demand in any layer, with nothing added yet. Each class also gets
 * `more_pairs`, unless that is NULL. */
bool wt_pairs_init(wt_pairs *pairs, const wt_study *study, const wt_matrix *more_pairs,
                   wt_error *error);

/* Adds `hours` of the last solve, which was for `intensities`. If its unique routes were found,
 * with the same `more_pairs`, a pair's cost is the least there is, and its time and distance are
 * means over those routes. Otherwise all are means over the native solver's, which serves for
 * totals: a pair with few trips may be well off its best route. A system optimum always gives mean
 * costs. */
bool wt_pairs_add(wt_pairs *pairs, const wt_study *study, const wt_equilibrium *equilibrium,
                  const double *intensities, double hours, wt_error *error);

/* The position of the pair with the class and the ends of `wanted`, or -1. */
ptrdiff_t wt_pairs_find(const wt_pairs *pairs, const wt_skim *wanted);

/* Likewise for a pair of the routes, which is always there. */
size_t wt_pairs_place(const wt_pairs *pairs, const wt_route_pair *pair);

/* Sums over the trips of one class, in the network's units. */
typedef struct wt_class_totals {
    double trips, time, cost, distance;
} wt_class_totals;

wt_class_totals wt_pairs_class_totals(const wt_pairs *pairs, int class_index);

/* Frees the contents. */
void wt_pairs_clear(wt_pairs *pairs);

#endif
