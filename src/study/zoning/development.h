/* A [development] section: a place with new trips in and out, as a layer of demand.
 *
 * Its trips start and end at the junction nearest to the place. They are spread by gravity over the
 * places at which the other layers' trips end and start: in proportion to those trips, and to
 * exp(-deterrence * minutes) on the empty network. Time deters half as much for a gate. */
#ifndef WT_STUDY_ZONING_DEVELOPMENT_H
#define WT_STUDY_ZONING_DEVELOPMENT_H

#include "study/study.h"

/* Fills the matrix of `layer`, once the layers that are no developments have theirs and their
 * profiles. `sections` goes by layer. Notes what is wrong as errors; false if it cannot go on. */
bool wt_load_development(wt_study *study, int layer, const wt_section *const *sections,
                         wt_notes *notes, wt_error *error);

#endif
