#include "formats/results/geojson.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"

#include <jansson.h>
#include <string.h>

/* Features are streamed, as a large network would not fit in memory as one tree. Jansson does the
 * quoting. */
static bool put_text(FILE *file, const char *text, wt_error *error) {
    json_t *string = json_string(text);
    if (!string) {
        return wt_fail(error, "cannot write \"%s\" as JSON text", text);
    }
    json_dumpf(string, file, JSON_ENCODE_ANY);
    json_decref(string);
    return true;
}

/* Always with a point or an exponent, or GIS programs would take some columns for integers. */
static void put_number(FILE *file, double value) {
    char text[WT_NUMBER_SIZE] = "null";
    if (isfinite(value)) {
        wt_format_exact(text, value);
    }
    fputs(text, file);
    if (text[strspn(text, "-0123456789")] == '\0') {
        fputs(".0", file);
    }
}

static void put_point(FILE *file, const char *before, wt_point point) {
    fprintf(file, "%s[", before);
    put_number(file, point.x);
    fputc(',', file);
    put_number(file, point.y);
    fputc(']', file);
}

static bool is_drawable(const wt_network *network, const wt_link *link) {
    return wt_point_known(network->nodes[link->from].at) &&
           wt_point_known(network->nodes[link->to].at);
}

static void put_geometry(FILE *file, const wt_network *network, const wt_link *link) {
    if (!is_drawable(network, link)) {
        fputs("null", file);
        return;
    }
    put_point(file, "{\"type\":\"LineString\",\"coordinates\":[", network->nodes[link->from].at);
    for (size_t i = 0; i < link->bend_count; i++) {
        put_point(file, ",", network->bends[link->first_bend + i]);
    }
    put_point(file, ",", network->nodes[link->to].at);
    fputs("]}", file);
}

static bool put_feature(FILE *file, const wt_network *network, int number,
                        const wt_geojson_column *columns, int column_count, wt_error *error) {
    const wt_link *link = &network->links[number];
    const char *texts[][2] = {{"link", wt_names_at(&network->link_ids, number)},
                              {"from", wt_names_at(&network->node_ids, link->from)},
                              {"to", wt_names_at(&network->node_ids, link->to)},
                              {"name", wt_names_at(&network->labels, link->name)},
                              {"type", wt_names_at(&network->labels, link->type)}};
    bool ok = true;
    fputs("{\"type\":\"Feature\",\"properties\":", file);
    for (size_t i = 0; ok && i < WT_COUNT(texts); i++) {
        fprintf(file, "%c\"%s\":", i == 0 ? '{' : ',', texts[i][0]);
        ok = put_text(file, texts[i][1], error);
    }
    for (int i = 0; ok && i < column_count; i++) {
        fputc(',', file);
        ok = put_text(file, columns[i].name, error);
        fputc(':', file);
        put_number(file, columns[i].values[number]);
    }
    fputs("},\"geometry\":", file);
    put_geometry(file, network, link);
    fputc('}', file);
    return ok;
}

static void put_system(FILE *file, const wt_network *network, wt_notes *notes) {
    if (network->geographic) {
        return;
    }
    long long code;
    if (wt_text_starts_with(network->crs, "EPSG:") && wt_parse_integer(network->crs + 5, &code)) {
        fprintf(file,
                "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"
                "\"urn:ogc:def:crs:EPSG::%lld\"}},\n",
                code);
        wt_note(notes, WT_NOTE_WARNING, "GeoJSON that is not in longitude and latitude",
                (wt_place){0},
                "the GeoJSON file is in the network's coordinates, %s: QGIS reads that, but web "
                "maps need it reprojected",
                network->crs);
    } else {
        wt_note(notes, WT_NOTE_WARNING, "GeoJSON that is not in longitude and latitude",
                (wt_place){0},
                "the GeoJSON file is in the network's coordinates, which have no EPSG code: set "
                "the layer's coordinate system by hand in QGIS");
    }
}

bool wt_write_geojson(FILE *file, const wt_network *network, const wt_geojson_column *columns,
                      int column_count, wt_notes *notes, wt_error *error) {
    fputs("{\"type\":\"FeatureCollection\",\n", file);
    put_system(file, network, notes);
    if (network->credit[0]) {
        fputs("\"attribution\":", file);
        if (!put_text(file, network->credit, error)) {
            return false;
        }
        fputs(",\n", file);
    }
    fputs("\"features\":[", file);
    for (int i = 0; i < network->link_count; i++) {
        fputs(i == 0 ? "\n" : ",\n", file);
        if (!put_feature(file, network, i, columns, column_count, error)) {
            return false;
        }
        if (!is_drawable(network, &network->links[i])) {
            wt_note(notes, WT_NOTE_WARNING, "links without a shape in the GeoJSON file",
                    (wt_place){0}, "an end of link %s has no coordinates",
                    wt_names_at(&network->link_ids, i));
        }
    }
    fputs("\n]}\n", file);
    return true;
}
