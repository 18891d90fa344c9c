/* The equilibrium that counts are compared with: the study's, with the matrices that a history has
 * calibrated for the period of the day.
 *
 * *Usual* roads have only the changes that were always there. Whatever counts teach for the long
 * term is learnt on them, so that it can be rerouted when another change comes into force. */
#ifndef WT_STUDY_TRACKED_ROADS_H
#define WT_STUDY_TRACKED_ROADS_H

#include "base/limits.h"
#include "study/counts/history/history.h"

#include <math.h>

enum {
    WT_AS_GIVEN = -1 /* in place of a period */
};

/* It may not be moved. */
typedef struct wt_tracked_roads {
    const wt_road_system *given;
    const wt_history *history; /* or NULL */
    wt_equilibrium_settings settings;
    wt_road_system system; /* borrows from `given`, but has its own demand and changes */
    int period;
    double trips[WT_MAX_LAYERS]; /* in each matrix */
    wt_equilibrium *equilibrium;
    wt_solver *earlier; /* the routes of the period before */
    wt_solution solution;
} wt_tracked_roads;

/* Clear `roads` in any case. */
bool wt_tracked_roads_init(wt_tracked_roads *roads, const wt_road_system *given,
                           const wt_history *history, const wt_equilibrium_settings *settings,
                           bool usual, wt_error *error);
void wt_tracked_roads_clear(wt_tracked_roads *roads);

void wt_tracked_roads_enter(wt_tracked_roads *roads, int period);

/* Without a history: multiplies the matrices as given by a factor for each of the `trips`' pairs.
 */
void wt_tracked_roads_reshape(wt_tracked_roads *roads, const wt_trip_loader *trips,
                              const double *factors);

/* Sets `solution`. */
bool wt_tracked_roads_solve(wt_tracked_roads *roads, double time_h, const double *intensities,
                            wt_error *error);

/* The flow that a detector counts besides the solution's: the preload of the last solve. */
double wt_counted_preload(const wt_tracked_roads *roads, int link);

/* Whether usual roads have `change`: if it has no start, and the history does not gainsay it by
 * traffic on a link that it closes, or none on those that it opens. */
bool wt_change_is_usual(const wt_change *change, const wt_history *history);

static inline bool wt_is_surge(wt_window window) {
    return isfinite(window.start) || isfinite(window.end);
}

#endif
