/* How many people live and work in a building, by its tags. These are round planning values, which
 * no census has checked. docs/openstreetmap.md prints them. */
#ifndef WT_FORMATS_OSM_LAND_USES_H
#define WT_FORMATS_OSM_LAND_USES_H

#include "formats/network/osm_values.h"

typedef struct wt_land_use {
    const char *name;
    double storeys;               /* where the building does not say */
    double per_resident, per_job; /* square metres of floor; 0 for none */
    double cover;                 /* the share of such land that is built on, if none is mapped */
    const char *buildings;        /* values of `building`, each between spaces */
    const char *lands;            /* likewise of `landuse` or `amenity`, on an area */
} wt_land_use;

/* Ends with a row without a name. The first is for a building of which nothing is known. */
extern const wt_land_use wt_land_uses[];

/* The use that a building's own tags give it, or NULL. */
const wt_land_use *wt_use_of_building(wt_tags tags);

/* The use of an area that is no building, or NULL. */
const wt_land_use *wt_use_of_land(wt_tags tags);

/* The storeys that `building:levels` or `height` gives, or 0. */
double wt_storeys_of(wt_tags tags);

/* The jobs in a shop, an office or the like that is mapped as a point. */
double wt_jobs_at_point(wt_tags tags);

#endif
