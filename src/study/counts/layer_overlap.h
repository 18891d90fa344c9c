/* Which demand layers a set of detectors cannot tell apart. */
#ifndef WT_STUDY_LAYER_OVERLAP_H
#define WT_STUDY_LAYER_OVERLAP_H

#include "base/error.h"

enum {
    WT_LAYER_UNSEEN = -1
};

/* `information` (layers by layers) is the weighted Gram matrix of the counted flows' derivatives
 * by intensity. Sets each layer's `group` to WT_LAYER_UNSEEN if no count depends on it; otherwise
 * to the first of the layers that can stand in for each other, which is itself if it is distinct.
 * They can if their presence makes its error over 20 times what it would be alone. */
bool wt_group_layers(int layer_count, const double *information, int *group, wt_error *error);

#endif
