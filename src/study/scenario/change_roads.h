/* A [change] in a planner's terms: its `speed` and `lanes`, and what it has selected. Each takes a
 * change whose links are set, and notes bad values as errors. */
#ifndef WT_STUDY_CHANGE_ROADS_H
#define WT_STUDY_CHANGE_ROADS_H

#include "study/road_system.h"
#include "study/scenario/keys.h"

/* Gives each link the free-flow time of that speed. Where a place selects the links, the speed is
 * a limit: a 30 km/h district does not speed up its living streets. */
void wt_change_speed(wt_change *change, const wt_section *section, const wt_network *network,
                     wt_notes *notes);

/* "2" is that many lanes in the link's direction, "-1" one less and "+1" one more. */
void wt_change_lanes(wt_change *change, const wt_section *section, const wt_network *network,
                     wt_notes *notes);

/* Says how many links were selected, how long they are and on which streets, unless the section
 * only lists their ids. False only if memory ran out. */
bool wt_tell_selection(const wt_change *change, const wt_section *section,
                       const wt_network *network, wt_notes *notes, wt_error *error);

#endif
