/* Zones whose connectors lose their streets to a closure.
 *
 * Where a connector meets the network is our choice and not a fact, so it must not decide whether
 * people can travel. While a closure lasts, such a zone gets a connector to the nearest open
 * junction, and a gate gets one to the nearest open gate. If the closure cuts off more than the
 * streets at the connectors, as when it takes a town's only bridge, nothing is added. */
#ifndef WT_STUDY_ZONING_STRANDED_H
#define WT_STUDY_ZONING_STRANDED_H

#include "study/road_system.h"
#include "study/zoning/zoning.h"

/* Appends closed links to the system's network, and changes that open them, with a warning for each
 * zone. Call it when all other changes are known, and before anything is sized by the links. */
bool wt_rescue_zones(wt_road_system *system, wt_zoning *zoning, wt_notes *notes, wt_error *error);

#endif
