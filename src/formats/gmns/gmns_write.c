/* Writes GMNS, with columns of our own for what the specification has no place for. */
#include "formats/gmns/gmns_write.h"

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/gmns/gmns_units.h"
#include "formats/network/coordinates.h"
#include "formats/network/link_record.h"
#include "formats/network/network_file.h"
#include "formats/network/zones.h"
#include "network/lengths.h"

#include <string.h>

enum {
    TOP_SPEED = 200 /* that the schema allows */
};

/* The schema asks every node for coordinates. */
static wt_point position_of(const wt_network *network, int node) {
    return wt_point_known(network->nodes[node].at) ? network->nodes[node].at : (wt_point){0, 0};
}

static void note_unmarked_zones(const wt_network *network, const char **zone_of_node,
                                wt_notes *notes) {
    for (int i = 0; i < network->zone_ids.count; i++) {
        const char *id = wt_names_at(&network->zone_ids, i);
        bool means_none = strcmp(id, "0") == 0 || strcmp(id, "-1") == 0;
        if (means_none || strcmp(zone_of_node[network->node_of_zone[i]], id) != 0) {
            wt_note(notes, WT_NOTE_WARNING, "zones that other GMNS programs will miss",
                    (wt_place){0}, "only zone.csv gives the node of zone %s, since %s", id,
                    means_none ? "that zone_id often means none" : "it has another zone_id");
        }
    }
}

static bool write_nodes(const wt_network *network, FILE *file, wt_notes *notes, wt_error *error) {
    wt_notes ignored = {0};
    const char **zone_of_node = wt_zone_of_each_node(network, &ignored, error);
    wt_notes_clear(&ignored);
    if (!zone_of_node) {
        return false;
    }
    note_unmarked_zones(network, zone_of_node, notes);
    int unplaced = 0;
    for (int i = 0; i < network->node_count; i++) {
        unplaced += !wt_point_known(network->nodes[i].at);
    }
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "node_id,x_coord,y_coord,zone_id,node_type,through");
    if (unplaced > 0) {
        wt_csv_plain(&csv, "placed");
        wt_note(notes, WT_NOTE_ASSUMED, "nodes without coordinates", (wt_place){0},
                "GMNS needs coordinates, so %d nodes without any are at 0, 0 with placed false",
                unplaced);
    }
    wt_csv_end_row(&csv);
    for (int i = 0; i < network->node_count; i++) {
        const wt_node *node = &network->nodes[i];
        wt_csv_text(&csv, wt_names_at(&network->node_ids, i));
        wt_csv_number(&csv, position_of(network, i).x);
        wt_csv_number(&csv, position_of(network, i).y);
        wt_csv_text(&csv, zone_of_node[i]);
        wt_csv_text(&csv, node->through ? "" : "centroid");
        wt_csv_plain(&csv, node->through ? "true" : "false");
        if (unplaced > 0) {
            wt_csv_plain(&csv, wt_point_known(node->at) ? "true" : "false");
        }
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
    return speed > 0 && speed <= TOP_SPEED ? speed : NAN;
}

/* AequilibraE's importer needs a shape for every link. */
static char *shape_of(const wt_network *network, const wt_link *link, wt_error *error) {
    if (link->bend_count > 0) {
        return wt_link_wkt(network, link, error);
    }
    wt_point from = position_of(network, link->from), to = position_of(network, link->to);
    const double values[] = {from.x, from.y, to.x, to.y};
    char texts[4][WT_NUMBER_SIZE];
    for (int i = 0; i < 4; i++) {
        wt_format_exact(texts[i], values[i]);
    }
    return wt_text_format(error, "LINESTRING (%s %s, %s %s)", texts[0], texts[1], texts[2],
                          texts[3]);
}

/* Blank means all, unless the link's type says otherwise. */
static const char *allowed_uses(char text[WT_USES_TEXT_SIZE], const wt_network *network,
                                const wt_link *link) {
    const char *type = wt_names_at(&network->labels, link->type);
    if (link->banned == 0 && wt_uses_banned_by_type(type, wt_road_table_find(NULL, type)) == 0) {
        return "";
    }
    wt_uses_format(text, network, WT_USES_ALL & ~link->banned);
    return text[0] ? text : "none";
}

/* The whole link's capacity is added where lanes times that of a lane would not give it back. */
static void write_additions(const wt_network *network, const wt_link *link, double lanes,
                            double capacity, wt_csv *csv) {
    char uses[WT_USES_TEXT_SIZE];
    wt_csv_text(csv, allowed_uses(uses, network, link));
    wt_csv_text(csv, wt_uses_format(uses, network, link->no_through));
    wt_csv_number(csv, capacity / lanes * lanes == capacity ? NAN : capacity);
}

static bool write_link(const wt_network *network, int number, wt_csv *csv, wt_error *error) {
    const wt_link *link = &network->links[number];
    wt_link_record record = wt_link_record_of(network, number);
    wt_latency latency = in_minutes(link->latency, minutes_per_unit(network));
    char coefficients[WT_COEFFICIENTS_SIZE];
    double lanes = fmax(1, round(link->lanes));
    char *geometry = shape_of(network, link, error);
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
    wt_csv_number(csv, lanes);
    wt_csv_number(csv, record.capacity / lanes);
    wt_csv_number(csv, link->toll);
    wt_csv_text(csv, record.closed ? "true" : "");
    wt_csv_number(csv, latency.free_flow_time);
    wt_csv_number(csv, isnan(record.alpha) ? NAN : latency.alpha);
    wt_csv_number(csv, record.beta);
    wt_csv_text(csv, record.latency);
    wt_csv_number(csv, isnan(record.slope) ? NAN : latency.slope);
    wt_csv_text(csv, wt_format_coefficients(coefficients, &latency));
    wt_csv_number(csv, record.preload);
    wt_csv_text(csv, geometry);
    write_additions(network, link, lanes, record.capacity, csv);
    wt_csv_end_row(csv);
    free(geometry);
    return true;
}

static bool write_links(const wt_network *network, FILE *file, wt_notes *notes, wt_error *error) {
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "link_id,name,from_node_id,to_node_id,directed,facility_type,length,"
                       "free_speed,lanes,capacity,toll,closed,vdf_fftt,vdf_alpha,vdf_beta,"
                       "latency,slope_per_vehicle,coefficients,preload,geometry,allowed_uses,"
                       "no_through,vdf_cap");
    wt_csv_end_row(&csv);
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (!write_link(network, i, &csv, error)) {
            return false;
        }
        const char *extra = link->preload != 0 ? "preload" : NULL;
        extra = link->no_through ? "ban on through traffic" : extra;
        extra = wt_link_is_shut(link) && link->banned != WT_USES_ALL ? "closure" : extra;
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

static void write_zones(const wt_network *network, FILE *file) {
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "zone_id,node_id");
    wt_csv_end_row(&csv);
    for (int i = 0; i < network->zone_ids.count; i++) {
        wt_csv_text(&csv, wt_names_at(&network->zone_ids, i));
        wt_csv_text(&csv, wt_names_at(&network->node_ids, network->node_of_zone[i]));
        wt_csv_end_row(&csv);
    }
}

/* The schema asks for persons and a pce, which a network does not know. */
static void write_uses(const wt_network *network, FILE *file) {
    char names[WT_USES_TEXT_SIZE];
    wt_csv csv = {.file = file};
    wt_csv_plain(&csv, "use,persons_per_vehicle,pce");
    wt_csv_end_row(&csv);
    int count = WT_KNOWN_USES + network->own_uses.count;
    for (int i = 0; i < count + 2; i++) {
        wt_csv_text(&csv, i < count ? wt_uses_format(names, network, 1U << i)
                                    : (i == count ? "all" : "none"));
        wt_csv_plain(&csv, "1,1");
        wt_csv_end_row(&csv);
    }
}

bool wt_write_gmns_definitions(const wt_network *network, const char *folder, wt_file_set *files,
                               wt_error *error) {
    FILE *file = wt_file_set_open(files, wt_path_in_folder(folder, "zone.csv", error), error);
    if (!file) {
        return false;
    }
    write_zones(network, file);
    bool names_uses = false;
    for (int i = 0; !names_uses && i < network->link_count; i++) {
        char text[WT_USES_TEXT_SIZE];
        names_uses = allowed_uses(text, network, &network->links[i])[0] != '\0';
    }
    if (!names_uses) {
        return true;
    }
    file = wt_file_set_open(files, wt_path_in_folder(folder, "use_definition.csv", error), error);
    if (file) {
        write_uses(network, file);
    }
    return file != NULL;
}
