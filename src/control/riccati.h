/* Steady Kalman gains, from algebraic Riccati equations solved by the structure-preserving
 * doubling algorithm of Chu, Fan and Lin. */
#ifndef WT_CONTROL_RICCATI_H
#define WT_CONTROL_RICCATI_H

#include "control/gain.h"

/* Writes L (order by outputs) for a detectable model, by the design's bandwidth, margin and
 * interval. Every state gets the same process noise, and every output the same measurement noise,
 * in units where the largest entry of Q is 1. */
bool wt_riccati_gain(const wt_linear_model *model, const wt_gain_design *design, double *gain,
                     wt_error *error);

#endif
