/* The rivals that read the measured demand and have no model of it. Each writes the intensities,
 * by layer, whose equilibrium it shows; before the first measurement arrives they are 0. */
#ifndef WT_STUDY_RIVALS_H
#define WT_STUDY_RIVALS_H

#include "study/tracking/sensor.h"

/* Hold: the latest measurement to have arrived by `now_h`, kept as it is. */
void wt_hold_estimate(const wt_sensor *sensor, int layer_count, double now_h, double *intensities);

/* Prediction-correction, for `target_h`, from what has arrived by `now_h`.
 *
 * Its Newton flow makes the gradient decay at `rate`. An empty network is an equilibrium, so the
 * primal block starts at 0 and stays there: the flows are always the equilibrium of some demand,
 * whose error decays at that rate, and no Hessian need be formed. With measurements at intervals
 * it takes a full Newton step at each. It predicts along the demand's latest slope. */
void wt_prediction_estimate(const wt_sensor *sensor, int layer_count, double rate, double now_h,
                            double target_h, double *intensities);

#endif
