/* Polygons from GeoJSON: a FeatureCollection, a Feature or a bare geometry. */
#ifndef WT_FORMATS_POLYGONS_H
#define WT_FORMATS_POLYGONS_H

#include "formats/text/source.h"
#include "network/area.h"

typedef struct wt_polygon_feature {
    wt_area area;
    size_t first_property, property_count;
} wt_polygon_feature;

typedef struct wt_polygon_property {
    int key, value; /* in `keys` and `values` */
} wt_polygon_property;

/* A zeroed struct is empty. */
typedef struct wt_polygons {
    wt_polygon_feature *features; /* in file order; those without a polygon are left out */
    size_t count, capacity;
    char crs[64]; /* "EPSG:3735" if the file names a system other than longitude and latitude */
    wt_names keys, values;
    wt_polygon_property *properties;
    size_t property_count, property_capacity;
} wt_polygons;

/* Fills the empty `polygons`; clear it in any case. Warns of features that are no polygons, and
 * refuses a file that has none. `source` stays the caller's. */
bool wt_read_polygons(const wt_source *source, wt_polygons *polygons, wt_notes *notes,
                      wt_error *error);

/* A feature's property as text, or empty text. `key` matches in any letter case. The feature's own
 * id counts as a property "id". */
const char *wt_polygon_value(const wt_polygons *polygons, size_t feature, const char *key);

/* Refuses polygons from `path` that are plainly not in the coordinates of `network`. */
bool wt_polygons_fit(const wt_polygons *polygons, const char *path, const wt_network *network,
                     wt_error *error);

/* Reads and checks the file at `path`: GeoJSON or, through GDAL, a Shapefile or a GeoPackage, which
 * is brought into the coordinates of `network`. Clear `polygons` in any case. */
bool wt_load_polygons(wt_reading *reading, const char *path, const wt_network *network,
                      wt_polygons *polygons, wt_error *error);

void wt_polygons_clear(wt_polygons *polygons);

/* Whether `text` consists of numbers, as a box does, and so names no file. */
bool wt_is_box(const char *text);

/* Fills the empty `area`, in the coordinates of `network`, from the box "WEST,SOUTH,EAST,NORTH" or
 * from all the polygons of the file at that path. Clear `area` in any case. */
bool wt_load_area(wt_reading *reading, const char *box_or_path, const wt_network *network,
                  wt_area *area, wt_error *error);

#endif
