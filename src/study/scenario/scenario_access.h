/* The step of a scenario that turns the uses that each link allows into each class's bans. */
#ifndef WT_STUDY_SCENARIO_ACCESS_H
#define WT_STUDY_SCENARIO_ACCESS_H

#include "study/study.h"

/* Reads `use` in [class] sections. Keeps each class off the links that are not for it, and opens
 * those that cars may not use to the classes that may. The layers must have their trips. */
bool wt_scenario_access(wt_road_system *system, const wt_keys *keys, wt_notes *notes,
                        wt_error *error);

#endif
