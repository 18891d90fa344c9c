/* The course of one link over the nodes of an extract. */
#ifndef WT_FORMATS_OSM_COURSE_H
#define WT_FORMATS_OSM_COURSE_H

#include "formats/osm/roads.h"

/* A node of the course, with the way by which it is reached; the first has that of the second. */
typedef struct wt_osm_step {
    int node;
    bool forward;
    const wt_osm_item *way;
} wt_osm_step;

/* Adds the link that follows `steps`, of which there are at least two, unless its ways are one-way
 * against it. The ways have the same tags. Its delay at signals and its barriers come from the
 * nodes. */
bool wt_osm_add_course(wt_osm_roads *roads, const wt_osm_step *steps, size_t count);

#endif
