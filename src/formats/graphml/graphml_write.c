#include "base/memory.h"
#include "base/number.h"
#include "formats/graphml/graphml_fields.h"
#include "formats/network/coordinates.h"
#include "formats/network/link_record.h"
#include "formats/network/network_file.h"
#include "formats/network/zones.h"
#include "formats/text/xml.h"
#include "network/access.h"

#include <math.h>

typedef struct writer {
    FILE *out;
    const wt_network *network;
    wt_notes *notes;
} writer;

static void put_text(const writer *w, const char *before, const char *text, const char *after) {
    fputs(before, w->out);
    if (!wt_xml_put(w->out, text)) {
        wt_note(w->notes, WT_NOTE_WARNING, "texts with characters that XML cannot hold",
                (wt_place){0}, "a control character in an id or a name became a space");
    }
    fputs(after, w->out);
}

static void put_keys(const writer *w) {
    static const struct {
        wt_graphml_field field;
        const char *type;
    } keys[] = {{WT_NODE_X, "double"},          {WT_NODE_Y, "double"},
                {WT_NODE_THROUGH, "boolean"},   {WT_NODE_ZONE_ID, "string"},
                {WT_EDGE_NAME, "string"},       {WT_EDGE_TYPE, "string"},
                {WT_EDGE_LATENCY, "string"},    {WT_EDGE_FREE_FLOW_TIME, "double"},
                {WT_EDGE_SLOPE, "double"},      {WT_EDGE_COEFFICIENTS, "string"},
                {WT_EDGE_CAPACITY, "double"},   {WT_EDGE_ALPHA, "double"},
                {WT_EDGE_BETA, "double"},       {WT_EDGE_LENGTH, "double"},
                {WT_EDGE_TOLL, "double"},       {WT_EDGE_PRELOAD, "double"},
                {WT_EDGE_CLOSED, "boolean"},    {WT_EDGE_GEOMETRY, "string"},
                {WT_EDGE_LANES, "double"},      {WT_EDGE_BANNED, "string"},
                {WT_EDGE_NO_THROUGH, "string"}, {WT_EDGE_OSM_WAY, "string"},
                {WT_EDGE_SIGNAL_TIME, "double"}};
    for (size_t i = 0; i < WT_COUNT(keys); i++) {
        wt_graphml_field field = keys[i].field;
        fprintf(w->out, "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"%s\n",
                wt_graphml_fields[field], field < WT_FIRST_EDGE_FIELD ? "node" : "edge",
                wt_graphml_fields[field], keys[i].type,
                field == WT_NODE_THROUGH ? "><default>true</default></key>" : "/>");
    }
}

static void put_value(const writer *w, wt_graphml_field field, const char *text) {
    if (text[0]) {
        fprintf(w->out, "      <data key=\"%s\"", wt_graphml_fields[field]);
        put_text(w, ">", text, "</data>\n");
    }
}

static const char *number_text(char text[WT_NUMBER_SIZE], double value) {
    text[0] = '\0';
    if (!isnan(value)) {
        wt_format_exact(text, value);
    }
    return text;
}

static void put_number(const writer *w, wt_graphml_field field, double value) {
    char text[WT_NUMBER_SIZE];
    put_value(w, field, number_text(text, value));
}

/* Writes either the key or the value of graph attribute `number`. */
static void put_setting(const writer *w, bool as_key, size_t number, const char *name,
                        const char *value) {
    if (value[0] && as_key) {
        fprintf(w->out, "  <key id=\"g%zu\" for=\"graph\"", number);
        put_text(w, " attr.name=\"", name, "\" attr.type=\"string\"/>\n");
    } else if (value[0]) {
        fprintf(w->out, "    <data key=\"g%zu\"", number);
        put_text(w, ">", value, "</data>\n");
    }
}

static void put_settings(const writer *w, const wt_network_file *file, bool as_keys) {
    const wt_network *network = w->network;
    char toll[WT_NUMBER_SIZE], distance[WT_NUMBER_SIZE];
    const char *own[][2] = {
        {"crs", network->geographic ? "EPSG:4326" : network->crs},
        {"time_unit", wt_network_time_unit(network)},
        {"length_unit", network->length_unit},
        {"toll_factor", network->toll_factor != 0 ? number_text(toll, network->toll_factor) : ""},
        {"distance_factor",
         network->distance_factor != 0 ? number_text(distance, network->distance_factor) : ""},
        {"credit", network->credit}};
    for (size_t i = 0; i < WT_COUNT(own); i++) {
        put_setting(w, as_keys, i, own[i][0], own[i][1]);
    }
    for (size_t i = 0; i < file->setting_count; i++) {
        put_setting(w, as_keys, WT_COUNT(own) + i, file->settings[i].key, file->settings[i].value);
    }
}

static bool put_nodes(const writer *w, wt_error *error) {
    const wt_network *network = w->network;
    const char **zone_of_node = wt_zone_of_each_node(network, w->notes, error);
    for (int i = 0; zone_of_node && i < network->node_count; i++) {
        const wt_node *node = &network->nodes[i];
        put_text(w, "    <node id=\"", wt_names_at(&network->node_ids, i), "\">\n");
        put_number(w, WT_NODE_X, node->at.x);
        put_number(w, WT_NODE_Y, node->at.y);
        put_value(w, WT_NODE_THROUGH, node->through ? "" : "false");
        put_value(w, WT_NODE_ZONE_ID, zone_of_node[i]);
        fputs("    </node>\n", w->out);
    }
    bool ok = zone_of_node != NULL;
    free(zone_of_node);
    return ok;
}

static bool put_edge(const writer *w, int number, wt_error *error) {
    const wt_network *network = w->network;
    wt_link_record link = wt_link_record_of(network, number);
    char coefficients[WT_COEFFICIENTS_SIZE], uses[WT_USES_TEXT_SIZE];
    char *geometry = wt_link_wkt(network, &network->links[number], error);
    if (!geometry) {
        return false;
    }
    put_text(w, "    <edge id=\"", link.id, "\"");
    put_text(w, " source=\"", wt_names_at(&network->node_ids, link.from), "\"");
    put_text(w, " target=\"", wt_names_at(&network->node_ids, link.to), "\">\n");
    put_value(w, WT_EDGE_NAME, link.name);
    put_value(w, WT_EDGE_TYPE, link.type);
    put_value(w, WT_EDGE_LATENCY, link.latency);
    put_number(w, WT_EDGE_FREE_FLOW_TIME, link.free_flow_time);
    put_number(w, WT_EDGE_SLOPE, link.slope);
    put_value(w, WT_EDGE_COEFFICIENTS,
              wt_format_coefficients(coefficients, &network->links[number].latency));
    put_number(w, WT_EDGE_CAPACITY, link.capacity);
    put_number(w, WT_EDGE_ALPHA, link.alpha);
    put_number(w, WT_EDGE_BETA, link.beta);
    put_number(w, WT_EDGE_LENGTH, link.length);
    put_number(w, WT_EDGE_TOLL, link.toll);
    put_number(w, WT_EDGE_PRELOAD, link.preload);
    put_value(w, WT_EDGE_CLOSED, link.closed ? "true" : "");
    put_value(w, WT_EDGE_GEOMETRY, geometry);
    put_value(w, WT_EDGE_OSM_WAY, link.osm_ways);
    put_number(w, WT_EDGE_SIGNAL_TIME, link.signal_time > 0 ? link.signal_time : NAN);
    put_number(w, WT_EDGE_LANES, link.lanes);
    put_value(w, WT_EDGE_BANNED, wt_uses_format(uses, network, link.banned));
    put_value(w, WT_EDGE_NO_THROUGH, wt_uses_format(uses, network, link.no_through));
    fputs("    </edge>\n", w->out);
    free(geometry);
    return true;
}

bool wt_write_graphml(const wt_network_file *file, FILE *out, wt_notes *notes, wt_error *error) {
    writer w = {out, file->network, notes};
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    put_settings(&w, file, true);
    put_keys(&w);
    fputs("  <graph edgedefault=\"directed\">\n", out);
    put_settings(&w, file, false);
    bool ok = put_nodes(&w, error);
    for (int i = 0; ok && i < file->network->link_count; i++) {
        ok = put_edge(&w, i, error);
    }
    fputs("  </graph>\n</graphml>\n", out);
    return ok;
}
