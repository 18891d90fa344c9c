/* Pole placement for one or many outputs, by orthogonal deflation (after Miminis and Paige).
 * Unlike Ackermann's formula it forms no powers of S, and it allows repeated poles. */
#ifndef WT_CONTROL_PLACEMENT_H
#define WT_CONTROL_PLACEMENT_H

#include "control/gain.h"

/* Writes L (order by outputs) so that S - L Q has the first `*placed` of the real `poles`. That is
 * all of them unless some modes cannot be seen, and those stay where they are. O(order^4). */
bool wt_place_poles(const wt_linear_model *model, const double *poles, double *gain, int *placed,
                    wt_error *error);

#endif
