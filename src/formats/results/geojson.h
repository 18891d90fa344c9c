/* Links and their results as GeoJSON, for QGIS and web maps: one LineString a link.
 *
 * GeoJSON is meant to hold longitude and latitude, and we do not reproject. Other coordinates are
 * written as they are, with a warning, and with a "crs" member that QGIS honours if the network
 * names its system. Write errors show when the file is closed, and others in `error`. */
#ifndef WT_FORMATS_GEOJSON_H
#define WT_FORMATS_GEOJSON_H

#include "base/notes.h"
#include "network/network.h"

#include <stdio.h>

void wt_geojson_start(FILE *file, const wt_network *network, wt_notes *notes, wt_error *error);
void wt_geojson_end(FILE *file);

/* Starts the file's feature `number`, from 0, with the properties link, from, to, name and type. */
void wt_geojson_start_feature(FILE *file, size_t number, const wt_network *network, int link,
                              wt_error *error);

/* A further property, unless it is one of those: `text`, or else `number`, which is null if it is
 * not finite. */
void wt_geojson_property(FILE *file, const char *name, const char *text, double number,
                         wt_error *error);

/* A link whose ends have no coordinates gets a null geometry, and a warning. */
void wt_geojson_end_feature(FILE *file, const wt_network *network, int link, wt_notes *notes);

#endif
