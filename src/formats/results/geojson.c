#include "formats/results/geojson.h"

#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"

#include <jansson.h>
#include <string.h>

/* Features are streamed, as a large network would not fit in memory as one tree. Jansson does the
 * quoting. */
static void put_text(FILE *file, const char *text, wt_error *error) {
    json_t *string = json_string(text);
    if (!string) {
        wt_error_set(error, WT_FAILURE, "cannot write \"%s\" as JSON text", text);
    }
    json_dumpf(string, file, JSON_ENCODE_ANY);
    json_decref(string);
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

static const char *const link_properties[] = {"link", "from", "to", "name", "type", NULL};

void wt_geojson_start_feature(FILE *file, size_t number, const wt_network *network, int link,
                              wt_error *error) {
    const wt_link *road = &network->links[link];
    const char *texts[] = {
        wt_names_at(&network->link_ids, link), wt_names_at(&network->node_ids, road->from),
        wt_names_at(&network->node_ids, road->to), wt_names_at(&network->labels, road->name),
        wt_names_at(&network->labels, road->type)};
    fprintf(file, "%s\n{\"type\":\"Feature\",\"properties\":", number == 0 ? "" : ",");
    for (size_t i = 0; link_properties[i]; i++) {
        fprintf(file, "%c\"%s\":", i == 0 ? '{' : ',', link_properties[i]);
        put_text(file, texts[i], error);
    }
}

void wt_geojson_property(FILE *file, const char *name, const char *text, double number,
                         wt_error *error) {
    if (wt_text_choice(name, link_properties) < 0) {
        fputc(',', file);
        put_text(file, name, error);
        fputc(':', file);
        text ? put_text(file, text, error) : put_number(file, number);
    }
}

void wt_geojson_end_feature(FILE *file, const wt_network *network, int link, wt_notes *notes) {
    fputs("},\"geometry\":", file);
    put_geometry(file, network, &network->links[link]);
    fputc('}', file);
    if (!is_drawable(network, &network->links[link])) {
        wt_note(notes, WT_NOTE_WARNING, "links without a shape in the GeoJSON file", (wt_place){0},
                "an end of link %s has no coordinates", wt_names_at(&network->link_ids, link));
    }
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

void wt_geojson_start(FILE *file, const wt_network *network, wt_notes *notes, wt_error *error) {
    fputs("{\"type\":\"FeatureCollection\",\n", file);
    put_system(file, network, notes);
    if (network->credit[0]) {
        fputs("\"attribution\":", file);
        put_text(file, network->credit, error);
        fputs(",\n", file);
    }
    fputs("\"features\":[", file);
}

void wt_geojson_end(FILE *file) {
    fputs("\n]}\n", file);
}
