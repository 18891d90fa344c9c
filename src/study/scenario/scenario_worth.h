/* The keys that bear on what a scenario is worth: elasticities and fuel curves. */
#ifndef WT_STUDY_SCENARIO_WORTH_H
#define WT_STUDY_SCENARIO_WORTH_H

#include "study/study.h"

/* One more step for study/scenario/scenario.h, after the classes. `sections` are the layers'. */
bool wt_scenario_worth(wt_study *study, const wt_section *const *sections, wt_notes *notes,
                       wt_error *error);

/* The first key that gives an elasticity other than 0, or NULL. */
const wt_key *wt_elasticity_key(const wt_keys *keys);

/* True if the study has no elasticity. Otherwise refuses, at that key, with `reason` and the
 * remedy of leaving it out. */
bool wt_check_fixed_demand(const wt_study *study, const char *reason, wt_error *error);

#endif
