#include "formats/gis/polygons.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/gis/gdal.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

#define BETWEEN_NUMBERS " ,;\t"
#define LARGEST_COORDINATE 1e15

typedef struct reader {
    wt_polygons *polygons;
    const char *path;
    size_t feature; /* from 1 */
    wt_point *ring;
    size_t ring_capacity;
    wt_notes *notes;
    wt_error *error;
} reader;

static bool is_of_type(const json_t *object, const char *type) {
    const char *own = json_string_value(json_object_get(object, "type"));
    return own && wt_text_equal(own, type);
}

static bool is_coordinate(const json_t *value) {
    return json_is_number(value) && fabs(json_number_value(value)) <= LARGEST_COORDINATE;
}

static bool read_ring(reader *r, const json_t *points, bool hole, wt_area *area) {
    size_t count = json_array_size(points);
    if (count < 3) {
        return wt_refuse(r->error,
                         "%s: feature %zu has a ring of fewer than three points; draw it again",
                         r->path, r->feature);
    }
    if (!WT_RESERVE(r->ring, r->ring_capacity, count, r->error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const json_t *x = json_array_get(json_array_get(points, i), 0);
        const json_t *y = json_array_get(json_array_get(points, i), 1);
        if (!is_coordinate(x) || !is_coordinate(y)) {
            return wt_refuse(
                r->error,
                "%s: point %zu of a ring of feature %zu is no pair of coordinates; give [x, y]",
                r->path, i + 1, r->feature);
        }
        r->ring[i] = (wt_point){json_number_value(x), json_number_value(y)};
    }
    return wt_area_add_ring(area, r->ring, count, hole, r->error);
}

static bool read_rings(reader *r, const json_t *rings, wt_area *area) {
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(rings); i++) {
        ok = read_ring(r, json_array_get(rings, i), i > 0, area);
    }
    return ok;
}

static bool read_shape(reader *r, const json_t *shape, wt_area *area) {
    const json_t *coordinates = json_object_get(shape, "coordinates");
    bool ok = !is_of_type(shape, "Polygon") || read_rings(r, coordinates, area);
    for (size_t i = 0; ok && is_of_type(shape, "MultiPolygon") && i < json_array_size(coordinates);
         i++) {
        ok = read_rings(r, json_array_get(coordinates, i), area);
    }
    return ok;
}

static bool add_property(reader *r, const char *key, const json_t *value) {
    char number[WT_NUMBER_SIZE];
    const char *text =
        json_is_boolean(value) ? json_is_true(value) ? "true" : "false" : json_string_value(value);
    if (json_is_number(value)) {
        double amount = json_number_value(value);
        text = number;
        if (amount == floor(amount) && fabs(amount) < 1e16) {
            wt_print(number, sizeof number, "%.0f", amount);
        } else {
            wt_format_exact(number, amount);
        }
    }
    wt_polygons *p = r->polygons;
    if (!text) {
        return true;
    }
    wt_polygon_property added = {wt_names_add(&p->keys, key, r->error),
                                 wt_names_add(&p->values, text, r->error)};
    if (added.key < 0 || added.value < 0 ||
        !WT_RESERVE(p->properties, p->property_capacity, p->property_count + 1, r->error)) {
        return false;
    }
    p->properties[p->property_count++] = added;
    p->features[p->count - 1].property_count++;
    return true;
}

static bool read_feature(reader *r, const json_t *feature) {
    wt_polygons *p = r->polygons;
    if (!WT_RESERVE(p->features, p->capacity, p->count + 1, r->error)) {
        return false;
    }
    wt_polygon_feature *added = &p->features[p->count++];
    *added = (wt_polygon_feature){.first_property = p->property_count};
    r->feature++;
    const json_t *shape =
        is_of_type(feature, "Feature") ? json_object_get(feature, "geometry") : feature;
    const json_t *parts = json_object_get(shape, "geometries");
    bool ok = read_shape(r, shape, &added->area);
    for (size_t i = 0; ok && i < json_array_size(parts); i++) {
        ok = read_shape(r, json_array_get(parts, i), &added->area);
    }
    if (ok && added->area.run_count == 0) {
        p->count--;
        wt_note(r->notes, WT_NOTE_WARNING, "features that are no polygons", (wt_place){r->path, 0},
                "feature %zu is no polygon, and is left out", r->feature);
        return true;
    }
    json_t *properties = json_object_get(feature, "properties");
    for (void *at = json_object_iter(properties); ok && at;
         at = json_object_iter_next(properties, at)) {
        ok = add_property(r, json_object_iter_key(at), json_object_iter_value(at));
    }
    return ok && add_property(r, "id", json_object_get(feature, "id"));
}

/* GDAL and QGIS write a name such as "urn:ogc:def:crs:EPSG::3735". */
static void read_system(const json_t *root, wt_polygons *polygons) {
    const json_t *properties = json_object_get(json_object_get(root, "crs"), "properties");
    const char *name = json_string_value(json_object_get(properties, "name"));
    const char *code = name && strcasestr(name, "EPSG") ? strrchr(name, ':') : NULL;
    if (code && strcmp(code, ":4326") != 0) {
        wt_print(polygons->crs, sizeof polygons->crs, "EPSG%.20s", code);
    }
}

bool wt_read_polygons(const wt_source *source, wt_polygons *polygons, wt_notes *notes,
                      wt_error *error) {
    reader r = {.polygons = polygons, .path = source->place.file, .notes = notes, .error = error};
    json_error_t problem;
    json_t *root = json_loadb(source->text, source->size, JSON_DECODE_INT_AS_REAL, &problem);
    if (!root) {
        return wt_refuse(error, "%s:%d: this is not GeoJSON (%s); export the polygons as GeoJSON",
                         r.path, problem.line, problem.text);
    }
    read_system(root, polygons);
    const json_t *features = json_object_get(root, "features");
    bool ok = features || read_feature(&r, root);
    for (size_t i = 0; ok && i < json_array_size(features); i++) {
        ok = read_feature(&r, json_array_get(features, i));
    }
    json_decref(root);
    free(r.ring);
    return ok && (polygons->count > 0 || wt_refuse(error,
                                                   "%s: there is no polygon in this file; draw the "
                                                   "area as a polygon, not as a line or a point",
                                                   r.path));
}

const char *wt_polygon_value(const wt_polygons *polygons, size_t feature, const char *key) {
    const wt_polygon_feature *own = &polygons->features[feature];
    for (size_t i = 0; i < own->property_count; i++) {
        wt_polygon_property property = polygons->properties[own->first_property + i];
        if (wt_text_equal(wt_names_at(&polygons->keys, property.key), key)) {
            return wt_names_at(&polygons->values, property.value);
        }
    }
    return "";
}

static bool could_be_degrees(const wt_area *area) {
    return area->low.x >= -180 && area->high.x <= 360 && area->low.y >= -90 && area->high.y <= 90;
}

bool wt_polygons_fit(const wt_polygons *polygons, const char *path, const wt_network *network,
                     wt_error *error) {
    bool degrees = true;
    for (size_t i = 0; i < polygons->count; i++) {
        degrees = degrees && could_be_degrees(&polygons->features[i].area);
    }
    bool projected = !network->geographic && wt_text_starts_with(network->crs, "EPSG:");
    bool same = polygons->crs[0] ? wt_text_equal(polygons->crs, network->crs) : !degrees;
    if (network->geographic ? degrees : !projected || same) {
        return true;
    }
    const char *own = degrees ? "longitude and latitude" : "projected coordinates";
    return wt_refuse(
        error,
        "%s: the polygons are in %s, but the network is in %s; save them in the network's system",
        path, polygons->crs[0] ? polygons->crs : own,
        network->geographic ? "longitude and latitude (EPSG:4326)" : network->crs);
}

void wt_polygons_clear(wt_polygons *polygons) {
    for (size_t i = 0; i < polygons->count; i++) {
        wt_area_clear(&polygons->features[i].area);
    }
    free(polygons->features);
    free(polygons->properties);
    wt_names_clear(&polygons->keys);
    wt_names_clear(&polygons->values);
    *polygons = (wt_polygons){0};
}

bool wt_is_box(const char *text) {
    return text[strspn(text, BETWEEN_NUMBERS "0123456789.+-")] == '\0';
}

static bool read_box(const char *text, wt_area *area, wt_error *error) {
    double sides[4] = {0};
    const char *at = text;
    for (size_t i = 0; at && i < WT_COUNT(sides); i++) {
        at = wt_scan_number(at + strspn(at, BETWEEN_NUMBERS), &sides[i]);
    }
    if (!at || at[strspn(at, BETWEEN_NUMBERS)] || sides[0] >= sides[2] || sides[1] >= sides[3]) {
        return wt_refuse(
            error,
            "the box is \"%.80s\"; give west, south, east and north, such as 7.41,43.72,7.43,43.74",
            text);
    }
    return wt_area_add_box(area, (wt_point){sides[0], sides[1]}, (wt_point){sides[2], sides[3]},
                           error);
}

static bool read_layer(wt_source *source, wt_reading *reading, const char *path,
                       const wt_network *network, wt_error *error) {
    const char *crs = network->geographic ? "EPSG:4326" : (network->crs[0] ? network->crs : NULL);
    wt_gis_file file;
    wt_gis_layer *layer = wt_gis_open(&file, reading, path, error)
                              ? wt_gis_choose(&file, NULL, WT_POLYGONS, error)
                              : NULL;
    bool ok = layer && wt_gis_export(&file, layer, WT_AS_GEOJSON, crs, source, error) &&
              wt_source_decode(source, &reading->notes, error);
    wt_gis_close(&file);
    return ok;
}

bool wt_load_polygons(wt_reading *reading, const char *path, const wt_network *network,
                      wt_polygons *polygons, wt_error *error) {
    wt_source source = {0};
    bool ok = (wt_is_gis_table(path) ? read_layer(&source, reading, path, network, error)
                                     : wt_source_read(&source, reading, path, error)) &&
              wt_read_polygons(&source, polygons, &reading->notes, error) &&
              wt_polygons_fit(polygons, path, network, error);
    wt_source_clear(&source);
    return ok;
}

bool wt_load_area(wt_reading *reading, const char *box_or_path, const wt_network *network,
                  wt_area *area, wt_error *error) {
    if (wt_is_box(box_or_path)) {
        return read_box(box_or_path, area, error);
    }
    wt_polygons polygons = {0};
    bool ok = wt_load_polygons(reading, box_or_path, network, &polygons, error);
    for (size_t i = 0; ok && i < polygons.count; i++) {
        ok = wt_area_add(area, &polygons.features[i].area, error);
    }
    wt_polygons_clear(&polygons);
    return ok;
}
