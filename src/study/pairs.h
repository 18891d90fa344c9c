/* What happens to the trips of each origin-destination pair, added up over a run. */
#ifndef WT_STUDY_PAIRS_H
#define WT_STUDY_PAIRS_H

#include "study/study.h"

/* A zeroed struct is an empty ledger. */
typedef struct wt_pairs {
    /* In order of class, origin and destination. `volume` counts the trips made; the time, cost and
     * distance are means over them, and NaN for a pair that never had a route. */
    wt_skim *skims;
    double *lost; /* by pair: trips that had no route */
    size_t count;
} wt_pairs;

/* Lists every pair that has demand in any layer, with nothing added yet. */
bool wt_pairs_init(wt_pairs *pairs, const wt_study *study, wt_error *error);

/* Adds `hours` of the last solve, which was for `intensities`. It needs the native solver. */
bool wt_pairs_add(wt_pairs *pairs, const wt_study *study, const wt_equilibrium *equilibrium,
                  const double *intensities, double hours, wt_error *error);

/* The position of the pair with the class and the ends of `wanted`, or -1. */
ptrdiff_t wt_pairs_find(const wt_pairs *pairs, const wt_skim *wanted);

/* Sums over the trips of one class, in the network's units. */
typedef struct wt_class_totals {
    double trips, time, cost, distance;
} wt_class_totals;

wt_class_totals wt_pairs_class_totals(const wt_pairs *pairs, int class_index);

/* Frees the contents. */
void wt_pairs_clear(wt_pairs *pairs);

#endif
