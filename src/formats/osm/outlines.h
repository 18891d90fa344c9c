/* The areas that closed ways and multipolygons enclose. */
#ifndef WT_FORMATS_OSM_OUTLINES_H
#define WT_FORMATS_OSM_OUTLINES_H

#include "formats/osm/extract.h"
#include "network/area.h"

/* Fills the empty `area` from a way or a relation. It stays empty unless every ring closes and has
 * all its nodes. False only if memory ran out. */
bool wt_osm_outline(const wt_osm_extract *extract, wt_osm_kind kind, const wt_osm_item *item,
                    wt_area *area, wt_error *error);

/* The size of an area whose coordinates are degrees. */
double wt_osm_square_metres(const wt_area *area);

#endif
