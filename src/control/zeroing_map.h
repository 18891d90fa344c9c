/* The map H from theta to a point where the gradient is zero: the caller's own, Newton's method,
 * or the tangent H(rest) - R+ Q (theta - rest), which for a quadratic cost is exact. */
#ifndef WT_CONTROL_ZEROING_MAP_H
#define WT_CONTROL_ZEROING_MAP_H

#include "control/cost.h"

typedef struct wt_zeroing_map wt_zeroing_map;

/* Finds the critical point at rest from `guess` (NULL for zeros). Refuses if there is none, or if
 * it does not move smoothly with theta. `cost` must outlive the map. */
wt_zeroing_map *wt_zeroing_map_create(wt_moving_cost *cost, const double *guess, wt_error *error);
void wt_zeroing_map_free(wt_zeroing_map *map);

/* Q at rest: the size of a point by parameters. */
const double *wt_zeroing_map_sensitivity(const wt_zeroing_map *map);

/* Writes H(theta). Newton's method starts from its last answer, and so follows one branch. */
bool wt_zeroing_map_apply(wt_zeroing_map *map, const double *theta, double *point, wt_error *error);

#endif
