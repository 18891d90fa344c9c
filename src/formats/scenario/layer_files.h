/* Gives each demand layer of a study its matrix and its profile. */
#ifndef WT_FORMATS_LAYER_FILES_H
#define WT_FORMATS_LAYER_FILES_H

#include "formats/scenario/zone_source.h"

/* `sections` is by layer. `own`, which may be NULL, names the network's own demand, for the layers
 * that name none. A matrix file is read once however many layers use it. A file that is missing or
 * bad is noted as an error, and the other layers are still loaded. */
bool wt_load_layers(wt_reading *reading, wt_study *study, const wt_zone_source *zones,
                    const wt_section *const *sections, const wt_section *own, wt_purpose purpose,
                    wt_error *error);

/* Whether a [demand] section says where its trips are. If not, it takes the network's own. */
bool wt_layer_names_demand(const wt_section *section);

#endif
