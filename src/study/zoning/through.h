/* The gravity model for zones that were made, with through traffic that suits their gates.
 *
 * Most traffic on a motorway or a trunk road has no business in the town, so 60% of the trips at
 * such a gate go on to others of the kind, as far as those can take them. Of the gates' remaining
 * trips, the settings' share passes through, or more if the zones would otherwise have over 60% of
 * their trips with the outside. */
#ifndef WT_STUDY_ZONING_THROUGH_H
#define WT_STUDY_ZONING_THROUGH_H

#include "study/zoning/zoning.h"

/* Like wt_gravity_matrix. */
bool wt_gravity_with_through_trips(const wt_zoning *zoning, const wt_network *network,
                                   const bool *banned, const wt_trip_ends *ends,
                                   const wt_gravity_settings *settings, wt_matrix *matrix,
                                   wt_gravity_outcome *outcome, wt_error *error);

#endif
