/* Zones and links that are likely to be wrong together. */
#ifndef WT_STUDY_GROUPS_H
#define WT_STUDY_GROUPS_H

#include "network/network.h"

/* Numbers the links' roads from 0 in `road_of_link`, and returns how many there are, or -1. Both
 * directions are one road. A road goes on through a node where just one other of its name and type
 * meets it; without `through_junctions`, only if no third road does. */
int wt_group_roads(const wt_network *network, bool through_junctions, int *road_of_link,
                   wt_error *error);

/* Parts `count` nodes into 2^`halvings` districts of equal size, by halving each along its longer
 * side. Nodes without coordinates go by their order, which often follows the map. */
bool wt_group_districts(const wt_network *network, const int *nodes, int count, int halvings,
                        int *district, wt_error *error);

#endif
