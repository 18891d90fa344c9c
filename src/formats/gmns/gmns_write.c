/* Writes GMNS, with columns of our own for what the specification has no place for. */
#include "base/csv.h"
#include "base/memory.h"
#include "formats/gmns/gmns_units.h"
#include "formats/network/coordinates.h"
#include "formats/network/link_record.h"
#include "formats/network/network_file.h"
#include "formats/network/zones.h"
#include "network/lengths.h"

#include <string.h>

static bool write_nodes(const wt_network *network, FILE *file, wt_notes *notes, wt_error *error) {
    const char **zone_of_node = wt_zone_of_each_node(network, notes, error);
    if (!zone_of_node) {
        return false;
    }
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "node_id,x_coord,y_coord,zone_id,node_type,through");
    wt_csv_end_row(&csv);
    for (int i = 0; i < network->node_count; i++) {
        const wt_node *node = &network->nodes[i];
        const char *id = wt_names_at(&network->node_ids, i), *zone = zone_of_node[i];
        if ((strcmp(zone, "0") == 0 || strcmp(zone, "-1") == 0) && strcmp(zone, id) != 0) {
            wt_note(notes, WT_NOTE_WARNING, "zone ids that GMNS cannot hold", (wt_place){0},
                    "zone_id %s means no zone in GMNS; call that zone by its node, %s", zone, id);
        }
        wt_csv_text(&csv, id);
        wt_csv_number(&csv, node->at.x);
        wt_csv_number(&csv, node->at.y);
        wt_csv_text(&csv, zone);
        wt_csv_text(&csv, node->through ? "" : "centroid");
        wt_csv_plain(&csv, node->through ? "true" : "false");
        wt_csv_end_row(&csv);
    }
    free(zone_of_node);
    return true;
}

/* GMNS times are in minutes. */
static wt_latency in_minutes(wt_latency latency, double minutes) {
    latency.free_flow_time *= minutes;
    latency.slope *= minutes;
    latency.alpha *= latency.kind == WT_AKCELIK ? minutes : 1;
    for (int i = 0; i < latency.degree; i++) {
        latency.coefficients[i] *= minutes;
    }
    return latency;
}

static double minutes_per_unit(const wt_network *network) {
    return strcmp(wt_network_time_unit(network), "min") == 0 ? 1 : 60 * network->unit_hours;
}

/* For programs that do not read vdf_fftt. */
static double free_speed(const wt_network *network, double length, double minutes) {
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    const wt_length_unit *large = wt_length_unit_find(wt_gmns_in_miles(network) ? "mi" : "km");
    double speed = 60 * length / minutes * (unit ? unit->metres / large->metres : 1);
    return isfinite(speed) && speed > 0 ? speed : NAN;
}

static bool write_link(const wt_network *network, int number, wt_csv *csv, wt_error *error) {
    const wt_link *link = &network->links[number];
    wt_link_record record = wt_link_record_of(network, number);
    wt_latency latency = in_minutes(link->latency, minutes_per_unit(network));
    char coefficients[WT_COEFFICIENTS_SIZE];
    char *geometry = wt_link_wkt(network, link, error);
    if (!geometry) {
        return false;
    }
    wt_csv_text(csv, record.id);
    wt_csv_text(csv, record.name);
    wt_csv_text(csv, wt_names_at(&network->node_ids, link->from));
    wt_csv_text(csv, wt_names_at(&network->node_ids, link->to));
    wt_csv_plain(csv, "true");
    wt_csv_text(csv, record.type);
    wt_csv_number(csv, link->length);
    wt_csv_number(csv, free_speed(network, link->length, latency.free_flow_time));
    wt_csv_plain(csv, "1");
    wt_csv_number(csv, record.capacity);
    wt_csv_number(csv, link->toll);
    wt_csv_text(csv, link->closed ? "true" : "");
    wt_csv_number(csv, latency.free_flow_time);
    wt_csv_number(csv, isnan(record.alpha) ? NAN : latency.alpha);
    wt_csv_number(csv, record.beta);
    wt_csv_text(csv, record.latency);
    wt_csv_number(csv, isnan(record.slope) ? NAN : latency.slope);
    wt_csv_text(csv, wt_format_coefficients(coefficients, &latency));
    wt_csv_number(csv, record.preload);
    wt_csv_text(csv, geometry);
    wt_csv_end_row(csv);
    free(geometry);
    return true;
}

static bool write_links(const wt_network *network, FILE *file, wt_notes *notes, wt_error *error) {
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "link_id,name,from_node_id,to_node_id,directed,facility_type,length,"
                       "free_speed,lanes,capacity,toll,closed,vdf_fftt,vdf_alpha,vdf_beta,"
                       "latency,slope_per_vehicle,coefficients,preload,geometry");
    wt_csv_end_row(&csv);
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (!write_link(network, i, &csv, error)) {
            return false;
        }
        const char *extra = link->closed ? "closure" : (link->preload != 0 ? "preload" : NULL);
        if (extra || link->latency.kind != WT_BPR) {
            wt_note(notes, WT_NOTE_WARNING, "links that other GMNS programs will misread",
                    (wt_place){0},
                    "GMNS has no place for the %s of link %s; it is in an extra column",
                    extra ? extra : "delay function", wt_names_at(&network->link_ids, i));
        }
    }
    return true;
}

static void write_config(const wt_network *network, FILE *file, wt_notes *notes) {
    static const char *const spellings[][2] = {
        {"km", "kilometer"}, {"m", "meter"}, {"mi", "mile"}, {"ft", "foot"}};
    const char *length = "", *speed = wt_gmns_in_miles(network) ? "mph" : "kph";
    for (size_t i = 0; i < WT_COUNT(spellings); i++) {
        length = strcmp(network->length_unit, spellings[i][0]) == 0 ? spellings[i][1] : length;
    }
    double minutes = minutes_per_unit(network);
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "long_length,speed,crs,geometry_field_format,toll_factor,distance_factor");
    wt_csv_end_row(&csv);
    wt_csv_text(&csv, length);
    wt_csv_text(&csv, length[0] ? speed : "");
    wt_csv_text(&csv, network->geographic ? "EPSG:4326" : network->crs);
    wt_csv_plain(&csv, "wkt");
    wt_csv_number(&csv, network->toll_factor * minutes);
    wt_csv_number(&csv, network->distance_factor * minutes);
    wt_csv_end_row(&csv);
    if (minutes != 1) {
        wt_note(notes, WT_NOTE_WARNING, "times converted", (wt_place){0},
                "GMNS times are in minutes, so those in %s were converted",
                wt_network_time_unit(network));
    }
    if (network->toll_factor != 0 || network->distance_factor != 0) {
        wt_note(notes, WT_NOTE_WARNING, "cost factors that other GMNS programs will miss",
                (wt_place){0}, "the toll and distance factors are in extra columns of config.csv");
    }
}

bool wt_write_gmns(const wt_network *network, FILE *nodes, FILE *links, FILE *config,
                   wt_notes *notes, wt_error *error) {
    write_config(network, config, notes);
    return write_nodes(network, nodes, notes, error) && write_links(network, links, notes, error);
}
