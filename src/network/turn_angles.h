/* The shape of a turn, and what it costs where no rule says. */
#ifndef WT_NETWORK_TURN_ANGLES_H
#define WT_NETWORK_TURN_ANGLES_H

#include "network/star.h"

/* The direction from a link's start (WT_LEAVING) or end (WT_ENTERING) to the nearest other point of
 * its shape, in radians anticlockwise from east. NaN where coordinates do not tell. */
double wt_link_bearing(const wt_network *network, int link, wt_direction end);

/* By how much a vehicle turns from one link into the next, in degrees, positive to the left. */
double wt_turn_angle(const wt_network *network, int from, int to);

/* Whether `to` leads back to the node at which `from` starts. */
bool wt_is_u_turn(const wt_network *network, int from, int to);

/* Up to 45 degrees is straight on, and so is a turn whose angle is unknown. */
wt_turn_kind wt_turn_kind_of(const wt_network *network, int from, int to);

/* Whether `node` is joined to three or more through nodes. Elsewhere a road only bends. */
bool wt_is_junction(const wt_network *network, const wt_star *entering, const wt_star *leaving,
                    int node);

/* The default penalty. Only U-turns have one away from a junction, and a turn from or into a zone's
 * connector, whose angle means nothing, has none. */
double wt_default_turn_seconds(const wt_network *network, int from, int to, bool at_junction);

#endif
