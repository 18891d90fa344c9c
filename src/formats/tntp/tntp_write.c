#include "formats/tntp/tntp_write.h"

#include "base/csv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/demand.h"
#include "formats/text/spelling.h"
#include "formats/tntp/tntp.h"
#include "network/lengths.h"

#include <limits.h>
#include <string.h>

/* BPR multiplies its delay by the free-flow time, so this stands in for a time of 0. */
static const double LEAST_TIME = 1e-12;

/* In the order in which TNTP numbers them. */
typedef enum node_rank {
    CENTROID, /* no route passes through it */
    ZONE,
    JUNCTION
} node_rank;

typedef struct writer {
    const wt_network *network;
    const wt_matrix *demand;
    const char *path;
    wt_file_set *files;
    wt_notes *notes;
    int *number_of_node;
    int zone_count, first_through, last_node;
    int link_count; /* without the closed ones */
    bool numbered_types;
} writer;

#define WARN(out, topic, ...)                                                                      \
    wt_note((out)->notes, WT_NOTE_WARNING, topic, (wt_place){0}, __VA_ARGS__)

static void rank_nodes(const writer *out, node_rank *rank) {
    const wt_network *network = out->network;
    for (int node = 0; node < network->node_count; node++) {
        rank[node] = JUNCTION;
    }
    for (int zone = 0; zone < network->zone_ids.count; zone++) {
        rank[network->node_of_zone[zone]] = ZONE;
    }
    for (size_t i = 0; out->demand && i < out->demand->count; i++) {
        rank[out->demand->trips[i].origin] = rank[out->demand->trips[i].destination] = ZONE;
    }
    for (int node = 0; node < network->node_count; node++) {
        rank[node] = network->nodes[node].through ? rank[node] : CENTROID;
    }
}

/* Sets the header's figures, and tells whether they describe the nodes as they are numbered:
 * centroids first, and few gaps among the zones or among all, since other programs size their
 * arrays by the highest numbers. */
static bool summarise_numbers(writer *out, const node_rank *rank) {
    int highest[JUNCTION + 1] = {0};
    int lowest_through = INT_MAX;
    int zones = 0;
    for (int node = 0; node < out->network->node_count; node++) {
        int number = out->number_of_node[node];
        for (node_rank r = rank[node]; r <= JUNCTION; r++) {
            highest[r] = number > highest[r] ? number : highest[r];
        }
        lowest_through =
            rank[node] != CENTROID && number < lowest_through ? number : lowest_through;
        zones += rank[node] != JUNCTION;
    }
    out->first_through = highest[CENTROID] + 1;
    out->zone_count = highest[ZONE];
    out->last_node = highest[JUNCTION];
    return lowest_through >= out->first_through && out->zone_count <= 2 * zones;
}

static bool keep_numbers(writer *out, const node_rank *rank) {
    const wt_network *network = out->network;
    bool fit = wt_ids_are_numbers(&network->node_ids);
    for (int node = 0; fit && node < network->node_count; node++) {
        long long id = 0;
        wt_parse_integer(wt_names_at(&network->node_ids, node), &id);
        fit = id >= 1 && id <= 2LL * network->node_count && id <= WT_MAX_NODES;
        out->number_of_node[node] = fit ? (int)id : 0;
    }
    return fit && summarise_numbers(out, rank);
}

static bool number_nodes(writer *out, wt_error *error) {
    int node_count = out->network->node_count;
    node_rank *rank = NULL;
    bool ok = WT_NEW(rank, node_count, error) && WT_NEW(out->number_of_node, node_count, error);
    if (ok) {
        rank_nodes(out, rank);
    }
    if (ok && !keep_numbers(out, rank)) {
        int next = 1;
        for (node_rank r = CENTROID; r <= JUNCTION; r++) {
            for (int node = 0; node < node_count; node++) {
                out->number_of_node[node] = rank[node] == r ? next++ : out->number_of_node[node];
            }
        }
        summarise_numbers(out, rank);
    }
    free(rank);
    return ok && (out->zone_count <= WT_MAX_ZONES ||
                  wt_refuse(error, "%s: TNTP would need %d zones, past the limit of %d", out->path,
                            out->zone_count, WT_MAX_ZONES));
}

/* The power of a latency that is a constant plus at most one power of the flow, else 0. */
static int single_power(const wt_latency *latency, double *coefficient) {
    *coefficient = latency->kind == WT_AFFINE ? latency->slope : 0;
    if (latency->kind != WT_POLYNOMIAL) {
        return latency->kind == WT_AFFINE;
    }
    int power = 1;
    for (int i = 0; i < latency->degree; i++) {
        if (latency->coefficients[i] != 0 && *coefficient != 0) {
            return 0;
        }
        if (latency->coefficients[i] != 0) {
            *coefficient = latency->coefficients[i];
            power = i + 1;
        }
    }
    return power;
}

static wt_latency as_bpr(const writer *out, int link) {
    const wt_latency *latency = &out->network->links[link].latency;
    const char *id = wt_names_at(&out->network->link_ids, link);
    wt_latency bpr = *latency;
    bpr.capacity = latency->capacity > 0 ? latency->capacity : 1;
    if (latency->kind == WT_BPR) {
        return bpr;
    }
    double coefficient = 0;
    bpr.beta = single_power(latency, &coefficient);
    double delay = coefficient * pow(bpr.capacity, bpr.beta);
    if (bpr.beta == 0) {
        wt_delay full = wt_latency_at(latency, bpr.capacity);
        delay = full.time - wt_latency_time(latency, 0);
        bpr.beta = delay > 0 ? fmax(1, bpr.capacity * full.slope / delay) : 1;
        WARN(out, "delay functions that TNTP cannot hold",
             "link %s is %s; it became the BPR curve that meets it at no flow and at a flow of %g, "
             "so the equilibrium will differ",
             id, wt_latency_names[latency->kind], bpr.capacity);
    }
    if (delay > 0 && bpr.free_flow_time == 0) {
        bpr.free_flow_time = LEAST_TIME;
        WARN(out, "free-flow times of 0 that TNTP cannot hold",
             "BPR has no delay without a free-flow time, so link %s was given one of %g", id,
             LEAST_TIME);
    }
    bpr.alpha = delay > 0 ? delay / bpr.free_flow_time : 0;
    return bpr;
}

static void put_number(FILE *file, const char *before, double value) {
    char text[WT_NUMBER_SIZE];
    wt_format_exact(text, value);
    fputs(before, file);
    fputs(text, file);
}

static void write_preamble(const writer *out, FILE *file) {
    const wt_network *network = out->network;
    fprintf(file,
            "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> %d\n"
            "<NUMBER OF LINKS> %d",
            out->zone_count, out->last_node, out->first_through, out->link_count);
    if (network->toll_factor != 0 || network->distance_factor != 0) {
        put_number(file, "\n<TOLL FACTOR> ", network->toll_factor);
        put_number(file, "\n<DISTANCE FACTOR> ", network->distance_factor);
    }
    fprintf(
        file,
        "\n<ORIGINAL HEADER>~\tFrom\tTo\tCapacity (veh/h)\tLength (%s)\tFree Flow Time (%s)\tB\t"
        "Power\tSpeed\tToll\tType\t;\n<END OF METADATA>\n\n\n~\tinit_node\tterm_node\tcapacity\t"
        "length\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;\n",
        network->length_unit[0] ? network->length_unit : "unit unknown",
        wt_network_time_unit(network));
}

static double type_number(const writer *out, int label) {
    long long number = label;
    if (out->numbered_types) {
        wt_parse_integer(wt_names_at(&out->network->labels, label), &number);
    }
    return (double)number;
}

static void write_links(const writer *out, FILE *file) {
    write_preamble(out, file);
    for (int i = 0; i < out->network->link_count; i++) {
        const wt_link *link = &out->network->links[i];
        if (link->closed) {
            continue;
        }
        wt_latency bpr = as_bpr(out, i);
        const double fields[] = {out->number_of_node[link->from],
                                 out->number_of_node[link->to],
                                 bpr.capacity,
                                 link->length,
                                 bpr.free_flow_time,
                                 bpr.alpha,
                                 bpr.beta,
                                 0,
                                 link->toll,
                                 type_number(out, link->type)};
        for (size_t field = 0; field < WT_COUNT(fields); field++) {
            put_number(file, "\t", fields[field]);
        }
        fputs("\t;\n", file);
    }
}

static void survey_links(writer *out) {
    const wt_network *network = out->network;
    int named = 0;
    out->numbered_types = true;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        const char *id = wt_names_at(&network->link_ids, i);
        long long type = 0;
        out->link_count += !link->closed;
        out->numbered_types &=
            link->type == 0 || wt_parse_integer(wt_names_at(&network->labels, link->type), &type);
        named += link->name != 0;
        if (link->closed) {
            WARN(out, "closed links that TNTP cannot hold", "link %s is closed, and is left out",
                 id);
        } else if (link->preload != 0) {
            WARN(out, "preloads that TNTP cannot hold",
                 "link %s loses its preload of %g, so the equilibrium will differ", id,
                 link->preload);
        }
    }
    if (named > 0) {
        WARN(out, "details that TNTP cannot hold", "TNTP has no place for the links' names");
    }
    if (network->bend_count > 0) {
        WARN(out, "details that TNTP cannot hold", "TNTP has no place for the links' shapes");
    }
    if (network->crs[0] && !network->geographic) {
        WARN(out, "details that TNTP cannot hold",
             "TNTP has no place for the coordinate system, %s", network->crs);
    }
}

static FILE *open_sibling(const writer *out, const char *part, const char *extension,
                          wt_error *error) {
    char *name = wt_tntp_sibling_name(out->path, part, error);
    char *path = name ? wt_path_beside(out->path, name, error) : NULL;
    if (path && extension) {
        const char *dot = strrchr(name, '.');
        char *stem = path;
        path = wt_text_format(error, "%.*s%s", (int)(strlen(stem) - (dot ? strlen(dot) : 0)), stem,
                              extension);
        free(stem);
    }
    free(name);
    return wt_file_set_open(out->files, path, error);
}

static bool write_nodes(const writer *out, wt_error *error) {
    FILE *file = NULL;
    for (int node = 0; node < out->network->node_count; node++) {
        wt_point at = out->network->nodes[node].at;
        if (!wt_point_known(at)) {
            continue;
        }
        if (!file) {
            file = open_sibling(out, "node", NULL, error);
            if (!file) {
                return false;
            }
            fputs("node\tX\tY\t;\n", file);
        }
        put_number(file, "", out->number_of_node[node]);
        put_number(file, "\t", at.x);
        put_number(file, "\t", at.y);
        fputs("\t;\n", file);
    }
    return true;
}

static bool write_trips(const writer *out, wt_error *error) {
    wt_demand demand = {.path = out->path};
    FILE *file = open_sibling(out, "trips", NULL, error);
    bool ok = file != NULL;
    for (int zone = 1; ok && zone <= out->zone_count; zone++) {
        char id[WT_NUMBER_SIZE];
        ok = wt_demand_end(&demand, wt_tntp_id_text(id, zone), 0, error) >= 0;
    }
    for (size_t i = 0; ok && i < out->demand->count; i++) {
        wt_trip trip = out->demand->trips[i];
        trip.origin = out->number_of_node[trip.origin] - 1;
        trip.destination = out->number_of_node[trip.destination] - 1;
        ok = wt_matrix_add(&demand.matrix, trip, error);
    }
    ok = ok && wt_matrix_tidy(&demand.matrix, NULL, error);
    if (ok) {
        wt_write_tntp_trips(&demand, file);
    }
    wt_demand_clear(&demand);
    return ok;
}

/* Writes a row unless `csv` is NULL. Returns whether the id changes. */
static bool list_id(wt_csv *csv, const char *kind, const char *id, double number) {
    char text[WT_NUMBER_SIZE];
    wt_format_exact(text, number);
    if (csv) {
        wt_csv_plain(csv, kind);
        wt_csv_text(csv, id);
        wt_csv_plain(csv, text);
        wt_csv_end_row(csv);
    }
    return strcmp(id, text) != 0;
}

static bool list_ids(const writer *out, wt_csv *csv) {
    const wt_network *network = out->network;
    bool changed = !out->numbered_types;
    for (int node = 0; node < network->node_count; node++) {
        changed |=
            list_id(csv, "node", wt_names_at(&network->node_ids, node), out->number_of_node[node]);
    }
    for (int zone = 0; zone < network->zone_ids.count; zone++) {
        changed |= list_id(csv, "zone", wt_names_at(&network->zone_ids, zone),
                           out->number_of_node[network->node_of_zone[zone]]);
    }
    for (int link = 0, row = 0; link < network->link_count; link++) {
        if (!network->links[link].closed) {
            changed |= list_id(csv, "link", wt_names_at(&network->link_ids, link), ++row);
        }
    }
    return changed;
}

static bool list_types(const writer *out, wt_csv *csv, wt_error *error) {
    const wt_network *network = out->network;
    bool *listed = NULL;
    if (!WT_NEW(listed, network->labels.count, error)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        int type = network->links[link].type;
        if (type != 0 && !listed[type]) {
            listed[type] = true;
            list_id(csv, "type", wt_names_at(&network->labels, type), type_number(out, type));
        }
    }
    free(listed);
    return true;
}

static bool write_ids(const writer *out, wt_error *error) {
    if (!list_ids(out, NULL)) {
        return true;
    }
    wt_csv csv = {.file = open_sibling(out, "ids", ".csv", error)};
    if (!csv.file) {
        return false;
    }
    WARN(out, "ids that TNTP cannot hold",
         "TNTP has only numbers for ids, with zones first and links by row; %s lists the old ids "
         "and the new",
         out->files->files[out->files->count - 1].path);
    wt_csv_plain(&csv, "kind,id,tntp_id");
    wt_csv_end_row(&csv);
    list_ids(out, &csv);
    return list_types(out, &csv, error);
}

bool wt_write_tntp(const wt_network *network, const wt_matrix *demand, const char *path,
                   wt_file_set *files, wt_notes *notes, wt_error *error) {
    writer out = {
        .network = network, .demand = demand, .path = path, .files = files, .notes = notes};
    FILE *file = wt_file_set_open(files, wt_text_copy(path, error), error);
    bool ok = file && number_nodes(&out, error);
    if (ok) {
        survey_links(&out);
        write_links(&out, file);
    }
    ok = ok && (!demand || write_trips(&out, error)) && write_nodes(&out, error) &&
         write_ids(&out, error);
    free(out.number_of_node);
    return ok;
}
