/* A [demand] section whose matrix comes from the gravity model. */
#ifndef WT_FORMATS_GRAVITY_LAYER_H
#define WT_FORMATS_GRAVITY_LAYER_H

#include "formats/scenario/zone_source.h"

/* Fills the matrix and the trip ends of `layer`, from the rates in `section` and the table or the
 * polygons that the key `zones` names. Where those give no trips, they are guessed from the map. */
bool wt_load_gravity_layer(wt_reading *reading, wt_study *study, const wt_zone_source *source,
                           int layer, const wt_section *section, const wt_key *zones,
                           wt_error *error);

/* Notes an error for each of the gravity model's keys in `section`, which has no use for them. */
void wt_refuse_gravity_keys(const wt_section *section, wt_notes *notes);

#endif
