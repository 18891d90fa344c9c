/* Shapefiles, GeoPackages, GeoJSON and workbooks, read by running GDAL's ogrinfo and ogr2ogr. That
 * keeps GDAL optional, and its crashes apart from us. GDAL sees only a private copy of the file,
 * under a name of ours; it has no network, and must open the file with the driver that we expect.
 *
 * A path may end in "#NAME" to choose a layer or a sheet. */
#ifndef WT_FORMATS_GDAL_H
#define WT_FORMATS_GDAL_H

#include "formats/text/source.h"

typedef enum wt_shape_kind {
    WT_NO_SHAPES,
    WT_POINTS,
    WT_LINES,
    WT_POLYGONS,
    WT_ANY_SHAPES
} wt_shape_kind;

typedef struct wt_gis_layer {
    char name[256];
    char key[16]; /* a GeoPackage's primary key, if it is an id that we read; else empty */
    wt_shape_kind shapes;
    bool has_crs, empty, read;
} wt_gis_layer;

enum {
    WT_MAX_GIS_LAYERS = 256
};

typedef struct wt_gis_file {
    wt_reading *reading;
    const char *path;   /* without "#NAME"; lasts as long as the reading */
    const char *wanted; /* that NAME, or NULL; points into the caller's path */
    const struct wt_gis_format *format;
    char *folder;
    wt_gis_layer *layers;
    int layer_count;
} wt_gis_file;

/* By the ending of the name: whether the file needs GDAL even to be read as a table, and whether it
 * may hold a layer, which GeoJSON may too. */
bool wt_is_gis_table(const char *path);
bool wt_is_gis_layer(const char *path);

/* Lists the layers. Close `file` in any case. */
bool wt_gis_open(wt_gis_file *file, wt_reading *reading, const char *path, wt_error *error);

/* Names the layers that were not read, and removes the copy. */
void wt_gis_close(wt_gis_file *file);

/* The layer called one of "name|alias", or NULL. */
wt_gis_layer *wt_gis_find(const wt_gis_file *file, const char *names);

/* The layer that the path asks for; else the one called one of `names`; else the only one that may
 * have such `shapes`, or a workbook's first sheet. Refuses if that leaves a choice. */
wt_gis_layer *wt_gis_choose(const wt_gis_file *file, const char *names, wt_shape_kind shapes,
                            wt_error *error);

typedef enum wt_gis_form {
    WT_AS_TABLE,       /* CSV */
    WT_AS_SHAPE_TABLE, /* CSV, with the shapes in a first column "WKT" */
    WT_AS_GEOJSON
} wt_gis_form;

/* Fills `source` with bytes that are yet to be decoded. A layer that has a coordinate system is
 * brought into `crs`, such as "EPSG:4326", unless that is NULL. */
bool wt_gis_export(const wt_gis_file *file, wt_gis_layer *layer, wt_gis_form form, const char *crs,
                   wt_source *source, wt_error *error);

/* All of the above, for a file that stands where a CSV file may. */
bool wt_gis_read_table(wt_source *source, wt_reading *reading, const char *path, wt_error *error);

#endif
