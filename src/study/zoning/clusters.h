/* Groups of nodes that lie together and weigh about the same. The result depends on the map alone,
 * not on speeds, capacities or turn rules, so that every scenario of a network has the same. */
#ifndef WT_STUDY_ZONING_CLUSTERS_H
#define WT_STUDY_ZONING_CLUSTERS_H

#include "study/zoning/ground.h"

typedef struct wt_member {
    int node, group;
    double weight; /* above 0 */
    double order;  /* for sorting */
} wt_member;

/* Sorts `members` into `groups` runs, by cutting the map in two again and again. There must be no
 * more groups than members. Numbers the groups from 0. */
void wt_cut_into_groups(const wt_ground *ground, wt_member *members, int count, int groups);

/* Likewise, but each member then goes to the group whose middle is nearest by road, so that a group
 * does not span a river or a railway. The members must be in the core. */
bool wt_group_by_road(wt_ground *ground, wt_member *members, int count, int groups,
                      wt_error *error);

/* Sorts by group, then by node. */
void wt_sort_members(wt_member *members, int count);

/* How many of the `count` members, from the first on, are in its group. */
int wt_group_size(const wt_member *members, int count);

wt_point wt_centre_of(const wt_ground *ground, const wt_member *members, int count);

/* The node of the member nearest to their centre; a junction, if one is among them. */
int wt_middle_member(const wt_ground *ground, const wt_member *members, int count);

#endif
