/* A [demand] section whose matrix comes from the gravity model. */
#ifndef WT_FORMATS_GRAVITY_LAYER_H
#define WT_FORMATS_GRAVITY_LAYER_H

#include "formats/reading.h"
#include "study/study.h"

/* Fills the matrix and the trip ends of `layer`, from the table that the key `zones` names and the
 * rates in `section`. */
bool wt_load_gravity_layer(wt_reading *reading, wt_study *study, int layer,
                           const wt_section *section, const wt_key *zones, wt_error *error);

/* Notes an error for each of the gravity model's keys in `section`, which has no use for them. */
void wt_refuse_gravity_keys(const wt_section *section, wt_notes *notes);

#endif
