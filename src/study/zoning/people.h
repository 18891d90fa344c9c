/* Who lives and works where, and how much they drive: the basis of a guessed demand. */
#ifndef WT_STUDY_ZONING_PEOPLE_H
#define WT_STUDY_ZONING_PEOPLE_H

#include "network/land.h"
#include "study/zoning/ground.h"

typedef struct wt_block {
    wt_site site;
    int node; /* the nearest one of the core that has frontage */
    /* Of the car trips that as many people make in open country. People walk, cycle and take the
     * bus more where they are close together: it is 1 / (1 + d / 50), with d the residents and
     * jobs on a hectare, over the 500 m around. */
    double car_share;
} wt_block;

/* A zeroed struct is empty; free `blocks`. */
typedef struct wt_people {
    wt_block *blocks; /* from south to north */
    size_t count, capacity;
    double residents, jobs;
    double street_share; /* of those, that were guessed from streets for want of buildings */
} wt_people;

/* Takes the sites of `land` that lie near the core. Streets that are far from any site get people
 * by their length. The core must have a node with frontage. */
bool wt_find_people(wt_people *people, wt_ground *ground, const wt_land *land, wt_error *error);

#endif
