/* The laws that move the point directly, with no observer. With y the gradient and k the rate:
 *
 * Gradient flow is x' = -k y, and climbs in the multipliers.
 *
 * The others set x' = -R^-1 (g(|y|) y + Q s(theta)), which makes y' = -g(|y|) y exactly.
 * For u = sqrt|y| that is u' = -g u / 2:
 *
 *   prediction-correction  g = k            |y| falls as exp(-k t)
 *   finite time            g = k / u        u' = -k / 2, so y = 0 at 2 u(0) / k
 *   fixed time             g = k (1/u + u)  u' = -k (1 + u^2) / 2, so y = 0 at 2 atan(u(0)) / k,
 *                                           which is before pi / k
 *
 * An unbounded g would make the integrator chatter at y = 0, so g stops growing at |y| = 1e-8. */
#ifndef WT_CONTROL_RIVAL_H
#define WT_CONTROL_RIVAL_H

#include "control/cost.h"
#include "control/emulation.h"

typedef struct wt_rival_law wt_rival_law;

/* The law of the cost's setup, from the point `start` (NULL for zeros). `cost` must outlive it. */
wt_rival_law *wt_rival_law_create(wt_moving_cost *cost, const double *start, wt_error *error);
void wt_rival_law_free(wt_rival_law *law);

/* Moves forward to `time` and writes the point. */
bool wt_rival_law_advance(wt_rival_law *law, double time, double *point, wt_error *error);

/* The arrival time derived above, or infinity. */
double wt_rival_law_settling_time(const wt_rival_law *law);

#endif
