/* A file of polygons as zones, and its attributes as their table. */
#ifndef WT_FORMATS_ZONE_POLYGONS_H
#define WT_FORMATS_ZONE_POLYGONS_H

#include "formats/gis/polygons.h"
#include "study/zoning/zoning.h"

/* A zeroed struct is empty. */
typedef struct wt_zone_polygons {
    char *path;
    wt_polygons polygons;
    wt_names names;            /* by feature */
    wt_zone_outline *outlines; /* likewise */
    char *table; /* CSV for formats/demand/zone_table.h; NULL if no attribute tells of trips */
} wt_zone_polygons;

/* Whether `path` holds polygons rather than a table. A Shapefile or a GeoPackage is opened to see.
 */
bool wt_holds_polygons(const wt_reading *reading, const char *path);

/* A zone is named by an attribute such as "zone", "taz", "id" or "name", or else by its number.
 * Clear `zones` in any case. */
bool wt_read_zone_polygons(wt_reading *reading, const char *path, const wt_network *network,
                           wt_zone_polygons *zones, wt_error *error);

void wt_zone_polygons_clear(wt_zone_polygons *zones);

#endif
