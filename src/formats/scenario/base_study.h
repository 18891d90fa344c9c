/* The base on which a study's elastic demand pivots, where the command has only one scenario. */
#ifndef WT_FORMATS_BASE_STUDY_H
#define WT_FORMATS_BASE_STUDY_H

#include "formats/scenario/study_file.h"

/* Gives `study`, which came from `request`, the base that its scenario names, if it has an
 * elasticity; refuses if it names none. A base that has both an elasticity and a base of its own
 * responds too, so the pivot is then that one's. Overrides apply to the base, but for those in
 * sections that it lacks. */
bool wt_load_base(wt_reading *reading, const wt_study_request *request, wt_study *study,
                  wt_error *error);

#endif
