/* Where a study's zones come from, if not from its network: the key `zones`, which may say "auto"
 * or name polygons. Without any demand, a map of streets gets "auto" by itself. */
#ifndef WT_FORMATS_ZONE_SOURCE_H
#define WT_FORMATS_ZONE_SOURCE_H

#include "formats/network/network_file.h"
#include "formats/scenario/zone_polygons.h"
#include "study/study.h"

/* A zeroed struct makes no zones. */
typedef struct wt_zone_source {
    bool makes_zones;          /* `zones` in [run] then says how, and replaces no layer's file */
    wt_zone_polygons polygons; /* if that names any */
} wt_zone_source;

bool wt_is_automatic(const wt_key *zones);

/* Looks at the study's keys, and sets `zones` in their [run] if zones are to be made. `has_demand`
 * tells whether the network file brings any. */
bool wt_choose_zones(wt_zone_source *source, wt_reading *reading, wt_study *study,
                     const wt_network_file *file, bool has_demand, wt_error *error);

/* Adds them, if any, to the study's network. */
bool wt_add_chosen_zones(wt_zone_source *source, wt_reading *reading, wt_study *study,
                         const wt_network_file *file, wt_error *error);

#endif
