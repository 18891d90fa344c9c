#include "formats/gis/gdal.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/bearing.h"
#include "formats/gis/gdal_copy.h"
#include "formats/text/spelling.h"

#include <string.h>

static bool is_workbook(const wt_gis_file *file) {
    return strcmp(file->format->driver, "XLSX") == 0;
}

static wt_shape_kind shapes_called(const char *name) {
    static const struct {
        const char *word;
        wt_shape_kind kind;
    } kinds[] = {{"None", WT_NO_SHAPES},   {"Point", WT_POINTS}, {"Polygon", WT_POLYGONS},
                 {"Surface", WT_POLYGONS}, {"String", WT_LINES}, {"Curve", WT_LINES}};
    for (size_t i = 0; i < WT_COUNT(kinds); i++) {
        if (strstr(name, kinds[i].word)) {
            return kinds[i].kind;
        }
    }
    return WT_ANY_SHAPES;
}

static const char *after(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0 ? line + strlen(start) : NULL;
}

static void describe(wt_gis_layer *layer, const char *line, const char *line_before) {
    static const char *const ids[] = {"link_id", "node_id", "zone_id", "id", NULL};
    const char *shapes = after(line, "Geometry: "), *key = after(line, "FID Column = ");
    if (shapes) {
        layer->shapes = shapes_called(shapes);
    } else if (key && wt_text_choice(key, ids) >= 0 && !strpbrk(layer->name, "\"\\")) {
        wt_print(layer->key, sizeof layer->key, "%s", key);
    } else if (strcmp(line, "Feature Count: 0") == 0) {
        layer->empty = true;
    } else if (after(line_before, "Layer SRS WKT:")) {
        layer->has_crs = line[0] != '(' && !after(line, "ENGCRS") && !strstr(line, "Undefined");
    }
}

static bool read_listing(wt_gis_file *file, wt_source *listing, wt_error *error) {
    char driver[64];
    wt_print(driver, sizeof driver, "using driver `%s' successful", file->format->driver);
    const char *said = strstr(listing->text, "using driver");
    if (!said || !after(said, driver)) {
        return wt_refuse(error, "%s: this is not %s", file->path, file->format->what);
    }
    listing->rest = listing->text;
    for (const char *line, *before = ""; (line = wt_source_line(listing)); before = line) {
        const char *name = after(line, "Layer name: ");
        if (name && file->layer_count == WT_MAX_GIS_LAYERS) {
            return wt_refuse(error, "%s: more than %d layers or sheets, which is the limit",
                             file->path, WT_MAX_GIS_LAYERS);
        }
        if (name) {
            wt_print(file->layers[file->layer_count++].name, sizeof file->layers->name, "%s", name);
        } else if (file->layer_count > 0) {
            describe(&file->layers[file->layer_count - 1], line, before);
        }
    }
    return file->layer_count > 0 || wt_refuse(error, "%s: the file is empty", file->path);
}

bool wt_gis_open(wt_gis_file *file, wt_reading *reading, const char *path, wt_error *error) {
    *file = (wt_gis_file){.reading = reading};
    if (!wt_gis_copy(file, path, error) || !WT_NEW(file->layers, WT_MAX_GIS_LAYERS, error)) {
        return false;
    }
    char *const arguments[] = {
        "ogrinfo", "-ro", "-so", "-al", "-nomd", "-noextent", (char *)file->format->copy_name,
        NULL};
    wt_source listing;
    bool ok = wt_gis_run(file, arguments, &listing, error) && read_listing(file, &listing, error);
    wt_source_clear(&listing);
    return ok;
}

void wt_gis_close(wt_gis_file *file) {
    wt_name_list unread = {0};
    bool any_read = false, matters = false;
    for (int i = 0; i < file->layer_count; i++) {
        const wt_gis_layer *layer = &file->layers[i];
        any_read |= layer->read;
        if (!layer->read && !layer->empty) {
            wt_name_list_add(&unread, layer->name);
            matters |= !file->wanted && (is_workbook(file) || wt_bearing_of_file(layer->name));
        }
    }
    if (any_read && unread.length > 0) {
        wt_note(&file->reading->notes, matters ? WT_NOTE_WARNING : WT_NOTE_ASSUMED,
                "layers and sheets that were not read", (wt_place){file->path, 0},
                "not read here: %s; #NAME after the file's name chooses a %s", unread.text,
                is_workbook(file) ? "sheet" : "layer");
    }
    wt_gis_remove_copy(file);
    free(file->layers);
    *file = (wt_gis_file){0};
}

wt_gis_layer *wt_gis_find(const wt_gis_file *file, const char *names) {
    for (int i = 0; i < file->layer_count; i++) {
        if (wt_heading_rank(file->layers[i].name, names) >= 0) {
            return &file->layers[i];
        }
    }
    return NULL;
}

wt_gis_layer *wt_gis_choose(const wt_gis_file *file, const char *names, wt_shape_kind shapes,
                            wt_error *error) {
    wt_gis_layer *found = !file->wanted && names ? wt_gis_find(file, names) : NULL;
    if (found || (!file->wanted && file->layer_count == 1)) {
        return found ? found : file->layers;
    }
    wt_name_list all = {0};
    int count = 0;
    for (wt_gis_layer *layer = file->layers; layer < file->layers + file->layer_count; layer++) {
        bool suits = shapes == WT_ANY_SHAPES || layer->shapes == WT_ANY_SHAPES ||
                     layer->shapes == shapes || is_workbook(file);
        if (file->wanted ? wt_text_equal(layer->name, file->wanted) : suits && !layer->empty) {
            found = count++ == 0 ? layer : found;
        }
        wt_name_list_add(&all, layer->name);
    }
    if (count == 1 || (count > 1 && is_workbook(file))) {
        return found;
    }
    wt_refuse(error, "%s: choose one of %s, as in %s#%s", file->path, all.text,
              wt_path_name(file->path), (found ? found : file->layers)->name);
    return NULL;
}

/* GDAL heads a sheet's columns Field1, Field2, ...; the sheet's own header is among its rows. */
static void drop_first_line(wt_source *source) {
    size_t length = strcspn(source->text, "\n");
    length += source->text[length] != '\0';
    source->size -= length;
    memmove(source->text, source->text + length, source->size + 1);
}

static void add(char **arguments, int *count, const char *option, const char *value) {
    arguments[(*count)++] = (char *)option;
    arguments[(*count)++] = (char *)value;
}

bool wt_gis_export(const wt_gis_file *file, wt_gis_layer *layer, wt_gis_form form, const char *crs,
                   wt_source *source, wt_error *error) {
    *source = (wt_source){0};
    if (layer->name[0] == '-' && file->layer_count > 1) {
        return wt_refuse(error, "%s: GDAL would take the name \"%s\" for an option; rename it",
                         file->path, layer->name);
    }
    char *arguments[24] = {"ogr2ogr"}, query[sizeof layer->name + 64];
    int count = 1;
    add(arguments, &count, "-f", form == WT_AS_GEOJSON ? "GeoJSON" : "CSV");
    add(arguments, &count, "-nlt", "CONVERT_TO_LINEAR");
    if (form == WT_AS_SHAPE_TABLE && layer->shapes != WT_NO_SHAPES) {
        add(arguments, &count, "-lco", "GEOMETRY=AS_WKT");
    }
    if (crs && layer->has_crs) {
        add(arguments, &count, "-t_srs", crs);
    }
    if (layer->key[0]) {
        wt_print(query, sizeof query, "SELECT FID AS %s, * FROM \"%s\"", layer->key, layer->name);
        add(arguments, &count, "-dialect", "OGRSQL");
        add(arguments, &count, "-sql", query);
    }
    add(arguments, &count, "/vsistdout/", file->format->copy_name);
    arguments[count] = file->layer_count > 1 && !layer->key[0] ? layer->name : NULL;
    layer->read = true;
    if (!wt_gis_run(file, arguments, source, error)) {
        return false;
    }
    if (is_workbook(file)) {
        drop_first_line(source);
    }
    return true;
}

bool wt_gis_read_table(wt_source *source, wt_reading *reading, const char *path, wt_error *error) {
    wt_gis_file file;
    *source = (wt_source){0};
    wt_gis_layer *layer = wt_gis_open(&file, reading, path, error)
                              ? wt_gis_choose(&file, NULL, WT_ANY_SHAPES, error)
                              : NULL;
    bool ok = layer && wt_gis_export(&file, layer, WT_AS_TABLE, NULL, source, error);
    wt_gis_close(&file);
    return ok;
}
