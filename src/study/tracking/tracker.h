/* The internal-model tracker: z' = S z + L (y - grad(H(z), z)), Algorithm 1 of Bianchin and Van
 * Scoy, "The Internal Model Principle of Time-Varying Optimization".
 *
 * It is given the model S, the layers' matrices and an oracle for the gradient y, and never the
 * demand. H(z) is the equilibrium for the demand that z predicts. In the innovation everything
 * cancels but the error in that demand (see assignment/lagrangian.h), so the tracker needs no
 * equilibrium: its user solves for the estimate whenever flows are wanted. */
#ifndef WT_STUDY_TRACKER_H
#define WT_STUDY_TRACKER_H

#include "base/notes.h"
#include "study/road_system.h"
#include "study/tracking/tracker_design.h"

typedef struct wt_oracle {
    /* The gradient at `time_h`, reduced as by wt_gram_reduce, at flows that carry each layer at the
     * intensity in `carried`. */
    void (*gradient)(void *context, double time_h, const double *carried, double *reduced);
    /* Whether the gradient at `to_h` shows no more of `layer` than was known at `from_h`. */
    bool (*unread)(void *context, int layer, double from_h, double to_h);
    void *context;
} wt_oracle;

typedef struct wt_tracker wt_tracker;

/* Starts from z = 0, and borrows `design`. A layer whose matrix is a sum of multiples of earlier
 * ones is tracked as part of those, with a note; any other dependence is refused, as is a model
 * that the measurements cannot detect. */
wt_tracker *wt_tracker_create(const wt_road_system *system, const wt_tracker_design *design,
                              wt_oracle oracle, wt_notes *notes, wt_error *error);
void wt_tracker_free(wt_tracker *tracker);

/* Takes in all that has arrived by `time_h`, which must not lie in the past. */
bool wt_tracker_advance(wt_tracker *tracker, double time_h, wt_error *error);

/* The intensities, by layer, that the model predicts for `time_h`, before projection. */
void wt_tracker_estimate(wt_tracker *tracker, double time_h, double *intensities);

/* The first part of the feasibility projection: no layer carries less than nothing. The second is
 * the constrained equilibrium itself. The two arrays may be the same. */
void wt_project_intensities(int layer_count, const double *estimate, double *carried);

#endif
