/* Residents, jobs and district names from an extract. */
#ifndef WT_FORMATS_OSM_PLACES_H
#define WT_FORMATS_OSM_PLACES_H

#include "formats/osm/extract.h"
#include "network/land.h"

/* Fills the sites of `land`, keeping to `clip` unless that is NULL. A building whose tags do not
 * give its use takes that of the smallest area of land use around it. Land on which hardly any
 * building is mapped is filled as is usual for its use. */
bool wt_osm_find_sites(const wt_osm_extract *extract, const wt_area *clip, wt_land *land,
                       wt_error *error);

/* Fills the districts of `land` from named places, and from those boundaries of municipalities and
 * their parts that the extract has whole. */
bool wt_osm_find_districts(const wt_osm_extract *extract, wt_land *land, wt_error *error);

#endif
