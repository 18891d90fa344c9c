/* Select link and select zone: the trips that use chosen links or have an end at chosen places,
 * added up over a run. */
#ifndef WT_STUDY_ROUTES_SELECTION_H
#define WT_STUDY_ROUTES_SELECTION_H

#include "study/pairs.h"

/* A trip must pass every test that is given; NULL leaves one out. It owns all its arrays, and a
 * zeroed struct selects nothing. */
typedef struct wt_selection {
    bool *links;             /* by link */
    bool all;                /* a trip must use every one of them, not just any */
    bool *from, *to, *zones; /* by node: where it starts, where it ends, or either */

    double *vehicles; /* by link; NULL until something is added */
    double *trips;    /* by pair of the ledger */
} wt_selection;

static inline bool wt_selection_is_asked(const wt_selection *selection) {
    return selection->links || selection->from || selection->to || selection->zones;
}

/* Adds `hours` of the last solve, whose unique routes were found, unless nothing is asked. */
bool wt_selection_add(wt_selection *selection, const wt_pairs *ledger,
                      const wt_equilibrium *equilibrium, double hours, wt_error *error);

void wt_selection_clear(wt_selection *selection);

/* Adds `factor` times `of_link`, which is by routed link and gets spoilt, to `of_road`. */
void wt_add_by_road(const wt_problem *routed, double *of_link, double factor, double *of_road);

#endif
