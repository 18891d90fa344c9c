/* The links of a [change] that a place selects: `area` or `circle`, and `cordon`. */
#ifndef WT_STUDY_CHANGE_PLACE_H
#define WT_STUDY_CHANGE_PLACE_H

#include "network/area.h"
#include "study/scenario/keys.h"

/* Fills the empty `area` from the file or the box that `key` names. Files are another layer's. */
typedef struct wt_area_source {
    bool (*load)(void *context, const wt_key *key, const wt_network *network, wt_area *area,
                 wt_error *error);
    void *context;
} wt_area_source;

/* The section's `area` or `circle`, or NULL. */
const wt_key *wt_place_key(const wt_section *section);

/* Clears the flags in `chosen` (by link) of the links that the section's place, if it has one, does
 * not select. A place selects the roads whose middle is inside it, without zones' connectors; a
 * cordon, the links that have one end inside and run in its direction. Bad values are noted as
 * errors. False only if memory ran out. */
bool wt_narrow_to_place(const wt_network *network, const wt_section *section, wt_area_source areas,
                        bool *chosen, wt_notes *notes, wt_error *error);

/* "inside the area", "into the circle" and the like, for a section that has a place. */
const char *wt_place_words(const wt_section *section);

#endif
