#include "formats/scenario/zone_polygons.h"

#include "base/c_locale.h"
#include "base/csv.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/zone_table.h"
#include "formats/gis/gdal.h"
#include "formats/text/table.h"

#include <string.h>

static const char name_headings[] = "zone|zone_id|taz|taz_id|z|zone_no|id|name";

bool wt_holds_polygons(const wt_reading *reading, const char *path) {
    if (!wt_is_gis_table(path)) {
        return wt_is_gis_layer(path) || wt_is_named(path, ".json");
    }
    wt_reading aside = {.supplies = reading->supplies};
    wt_gis_file file = {0};
    wt_error cause;
    bool open = wt_is_gis_layer(path) && wt_gis_open(&file, &aside, path, &cause);
    const wt_gis_layer *layer = open ? wt_gis_choose(&file, NULL, WT_POLYGONS, &cause) : NULL;
    bool found = layer && layer->shapes == WT_POLYGONS;
    wt_gis_close(&file);
    wt_reading_clear(&aside);
    return found;
}

/* The attributes as CSV. With `names`, those take the place of the attribute `named_by`. */
static char *tabulate(const wt_polygons *polygons, const wt_names *names, int named_by,
                      wt_error *error) {
    char *text = NULL;
    size_t size;
    wt_csv csv = {.file = open_memstream(&text, &size)};
    for (size_t row = 0; csv.file && row <= polygons->count; row++) {
        wt_csv_text(&csv, ""); /* or a first cell with # would make the row a comment */
        for (int key = 0; key < polygons->keys.count; key++) {
            const char *heading = wt_names_at(&polygons->keys, key);
            if (!names || key != named_by) {
                wt_csv_text(&csv, row > 0 ? wt_polygon_value(polygons, row - 1, heading) : heading);
            }
        }
        wt_csv_text(&csv, !names    ? "feature number"
                          : row > 0 ? wt_names_at(names, (int)row - 1)
                                    : "zone");
        wt_csv_end_row(&csv);
    }
    if (!csv.file || fclose(csv.file) != 0) {
        free(text);
        wt_fail(error, "out of memory");
        return NULL;
    }
    return text;
}

/* Asks a table which attributes it would know, so that both match headings in the same way. */
static bool examine(const wt_zone_polygons *zones, int *named_by, bool *has_trips,
                    wt_error *error) {
    wt_reading aside = {0};
    wt_source source = {.place.file = zones->path};
    source.text = source.rest = tabulate(&zones->polygons, NULL, -1, error);
    source.size = source.text ? strlen(source.text) : 0;
    wt_table *table =
        source.text ? wt_table_from_source(&aside, &source, "feature number", error) : NULL;
    bool ok = table != NULL;
    if (ok) {
        *named_by = wt_table_column(table, name_headings) - 1;
        *has_trips = wt_is_zone_table(table);
    }
    wt_table_free(table);
    wt_reading_clear(&aside);
    return ok;
}

static bool name_zones(wt_zone_polygons *zones, int named_by, wt_error *error) {
    const wt_polygons *polygons = &zones->polygons;
    const char *heading = named_by >= 0 ? wt_names_at(&polygons->keys, named_by) : NULL;
    for (int i = 0; i < (int)polygons->count; i++) {
        char number[16];
        wt_print(number, sizeof number, "%d", i + 1);
        const char *name = heading ? wt_polygon_value(polygons, (size_t)i, heading) : number;
        for (const char *c = name; *c; c++) {
            name = (unsigned char)*c < ' ' ? "" : name;
        }
        int known = wt_names_add(&zones->names, name, error);
        if (known < 0) {
            return false;
        }
        if (!*name) {
            return wt_refuse(error, "%s: polygon %d has no \"%.60s\" of one line; give it one",
                             zones->path, i + 1, heading);
        }
        if (known < i) {
            return wt_refuse(error,
                             "%s: polygons %d and %d both have the %.60s \"%.60s\"; merge them, or "
                             "give each zone its own in an attribute \"zone\"",
                             zones->path, known + 1, i + 1, heading, name);
        }
    }
    return true;
}

bool wt_read_zone_polygons(wt_reading *reading, const char *path, const wt_network *network,
                           wt_zone_polygons *zones, wt_error *error) {
    wt_polygons *polygons = &zones->polygons;
    int named_by = -1;
    bool has_trips = false;
    if (!(zones->path = wt_text_copy(path, error)) ||
        !wt_load_polygons(reading, path, network, polygons, error) ||
        !examine(zones, &named_by, &has_trips, error) || !name_zones(zones, named_by, error) ||
        !WT_NEW(zones->outlines, polygons->count, error)) {
        return false;
    }
    for (int i = 0; i < zones->names.count; i++) {
        zones->outlines[i] =
            (wt_zone_outline){wt_names_at(&zones->names, i), &polygons->features[i].area};
    }
    for (int key = 0; !has_trips && key < polygons->keys.count; key++) {
        wt_unread_add(reading, path, WT_PART_ATTRIBUTE, wt_names_at(&polygons->keys, key),
                      key == named_by ? WT_PART_READ : WT_PART_HARMLESS);
    }
    wt_note(&reading->notes, named_by < 0 ? WT_NOTE_ASSUMED : WT_NOTE_READ, "names of zones",
            (wt_place){path, 0}, "the zones are named by %.80s",
            named_by < 0 ? "their order, from 1, since no attribute is called zone, taz, id or name"
                         : wt_names_at(&polygons->keys, named_by));
    return !has_trips || (zones->table = tabulate(polygons, &zones->names, named_by, error));
}

void wt_zone_polygons_clear(wt_zone_polygons *zones) {
    free(zones->path);
    wt_polygons_clear(&zones->polygons);
    wt_names_clear(&zones->names);
    free(zones->outlines);
    free(zones->table);
    *zones = (wt_zone_polygons){0};
}
