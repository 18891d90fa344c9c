/* The steps of a scenario that concern turns. Like the others, they note errors and go on. */
#ifndef WT_STUDY_SCENARIO_TURNS_H
#define WT_STUDY_SCENARIO_TURNS_H

#include "study/study.h"

/* The defaults in [run], and the [turn] sections, each of which becomes a change. It follows
 * wt_scenario_changes and the tables of turns, so that a section overrides those. */
bool wt_scenario_turns(wt_road_system *system, const wt_keys *keys, wt_notes *notes,
                       wt_error *error);

/* Works out for which classes each rule holds, given each class's use of the road. */
bool wt_scenario_turn_classes(wt_road_system *system, const wt_keys *keys, const wt_uses *uses,
                              wt_notes *notes, wt_error *error);

#endif
