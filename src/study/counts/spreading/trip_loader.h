/* Moves quantities between the user's links and the pairs whose routes use them. */
#ifndef WT_STUDY_TRIP_LOADER_H
#define WT_STUDY_TRIP_LOADER_H

#include "study/equilibrium.h"

/* A zeroed struct has no routes yet. */
typedef struct wt_trip_loader {
    wt_routes *routes;
    const wt_problem *routed;
    int link_count; /* the user's */
    size_t pair_count;
    const wt_route_pair *pairs;
    double *flow;    /* by link: of the pairs' own volumes */
    double *by_pair; /* what the calls below read or leave */
    double *routed_values;
} wt_trip_loader;

/* For the last solve of `equilibrium`, which was at `intensities`, and until its next. Clear
 * `loader` in any case. */
bool wt_trip_loader_init(wt_trip_loader *loader, const wt_equilibrium *equilibrium,
                         const double *intensities, wt_error *error);
void wt_trip_loader_clear(wt_trip_loader *loader);

/* Fills `flow` (by link) with that of the trips in `by_pair`. */
bool wt_load_trips(wt_trip_loader *loader, double *flow, wt_error *error);

/* Sets `by_pair` to the sum of `of_link` along each pair's routes. */
bool wt_sum_along_trips(wt_trip_loader *loader, const double *of_link, wt_error *error);

/* Sets `by_pair` to the least change of trips, in proportion to the volumes, that explains `misfit`
 * (by link; NaN where it is unknown). About `slack` of a link's misfit is left as its own. */
bool wt_explain_misfit(wt_trip_loader *loader, const double *misfit, double slack, wt_error *error);

/* Moves `*at` on to the pair that is `key`, and returns whether there is one. Keys must come in the
 * order of the pairs. */
bool wt_seek_pair(const wt_trip_loader *loader, const wt_route_pair *key, size_t *at);

/* Copies `by_pair`, with 0 for the pairs that `from` lacks. */
void wt_hand_over_trips(const wt_trip_loader *from, wt_trip_loader *to);

/* The pair of the same class that goes the other way, or else `pair` itself. */
size_t wt_return_pair(const wt_trip_loader *loader, size_t pair);

/* The mean of the positive `flow`s, or 0. */
double wt_typical_flow(int link_count, const double *flow);

#endif
