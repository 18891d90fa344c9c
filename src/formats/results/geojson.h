/* Links and their results as GeoJSON, for QGIS and web maps. */
#ifndef WT_FORMATS_GEOJSON_H
#define WT_FORMATS_GEOJSON_H

#include "base/notes.h"
#include "network/network.h"

#include <stdio.h>

typedef struct wt_geojson_column {
    const char *name;
    const double *values; /* by link; a value that is not finite is written as null */
} wt_geojson_column;

/* Writes one LineString a link, in input order, with the properties link, from, to, name and type
 * and then `columns`. A link whose ends have no coordinates gets a null geometry.
 *
 * GeoJSON is meant to hold longitude and latitude, and we do not reproject. Other coordinates are
 * written as they are: with a "crs" member that QGIS honours if the network names its system, and
 * otherwise with a warning in `notes`. Write errors show when the file is closed. */
bool wt_write_geojson(FILE *file, const wt_network *network, const wt_geojson_column *columns,
                      int column_count, wt_notes *notes, wt_error *error);

#endif
