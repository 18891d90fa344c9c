/* The simulated world. It alone knows the true demand, and it answers through callbacks, so that
 * no method holds anything from which the truth could be read. */
#ifndef WT_STUDY_WORLD_H
#define WT_STUDY_WORLD_H

#include "study/study.h"

typedef struct wt_world wt_world;

/* Borrows `study`, whose [tracker] section gives the noise and its seed. */
wt_world *wt_world_create(const wt_study *study, wt_error *error);
void wt_world_free(wt_world *world);

/* The measured intensities, for a wt_sensor: see wt_profile_known_at. The noise depends only on the
 * seed, the time and the layer, so every method meets the same. */
void wt_world_measure(void *world, double time_h, double *intensities);

/* These two make a wt_oracle. */
void wt_world_gradient(void *world, double time_h, const double *carried, double *reduced);
bool wt_world_unread(void *world, int layer, double from_h, double to_h);

/* The norm of the gradient's dual block, without noise, for flows that carry the intensities
 * `carried` (NULL for no flow). */
double wt_world_imbalance(wt_world *world, double time_h, const double *carried);

#endif
