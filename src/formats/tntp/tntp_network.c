/* Reads a TNTP network file. */
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/link_record.h"
#include "formats/tntp/tntp_columns.h"
#include "formats/tntp/tntp_size.h"

#include <math.h>
#include <string.h>

typedef struct reader {
    wt_source *source;
    wt_notes *notes;
    wt_network *network;
    wt_tntp_preamble preamble;
    wt_tntp_columns columns;
    wt_tntp_row row;
    long row_count;
    int width;                           /* of the first row, and so of all */
    int excess;                          /* its fields past the limit */
    bool has_values[WT_TNTP_MAX_FIELDS]; /* by column: one is not 0 */
    long first_line;                     /* where that stands */
    bool semicolons;                     /* the row before ended in one */
    bool cut;                            /* the file ends within a row */
    long long *ends; /* the ids of each link's two nodes, until the nodes are numbered */
    size_t end_capacity;
} reader;

#define COMPLAIN(in, topic, ...)                                                                   \
    wt_note((in)->notes, WT_NOTE_ERROR, topic, (in)->source->place, __VA_ARGS__)

static const wt_tntp_field *field_of(const reader *in, wt_tntp_role role) {
    return wt_tntp_field_of(&in->columns, &in->row, role);
}

static void complain_of_field(reader *in, wt_tntp_role role, const wt_tntp_field *field) {
    const char *name = wt_tntp_role_name(role);
    int shown = field->length < 60 ? field->length : 60;
    if (field->length == 0) {
        COMPLAIN(in, "empty fields", "the field for the %s is empty; fill it in", name);
    } else if (wt_text_starts_with(field->text, "inf")) {
        COMPLAIN(in, "infinite values",
                 "the %s is \"%.*s\"; give a finite number, or remove the link", name, shown,
                 field->text);
    } else {
        bool comma = memchr(field->text, ',', (size_t)field->length) != NULL;
        COMPLAIN(in, "fields that are not numbers", "the %s is \"%.*s\", which is not a number%s",
                 name, shown, field->text,
                 comma ? "; TNTP has decimal points and no commas" : "; correct it");
    }
}

/* `fallback` stands in where the file has no such column, and after a complaint. */
static inline double number_of(reader *in, wt_tntp_role role, double fallback) {
    const wt_tntp_field *field = field_of(in, role);
    if (field && isnan(field->value)) {
        complain_of_field(in, role, field);
        return fallback;
    }
    return field ? field->value : fallback;
}

/* -1 after a complaint. */
static long long id_of(reader *in, wt_tntp_role role) {
    const wt_tntp_field *field = field_of(in, role);
    if (wt_tntp_is_id(field->value)) {
        return (long long)field->value;
    }
    COMPLAIN(in, "bad node ids", "the %s is \"%.*s\"; give a whole number of 0 or more%s",
             wt_tntp_role_name(role), field->length < 60 ? field->length : 60, field->text,
             wt_tntp_id_advice(field->text));
    return -1;
}

static double amount_of(reader *in, wt_tntp_role role) {
    double amount = number_of(in, role, 0);
    if (amount < 0) {
        COMPLAIN(in, "negative lengths or tolls", "the %s is %g, which is negative; give 0 or more",
                 wt_tntp_role_name(role), amount);
    }
    return amount < 0 ? 0 : amount;
}

/* A link that is refused stays in the network with a harmless function, lest a check go on to blame
 * its absence for trips without a route. */
static wt_latency latency_of(reader *in) {
    wt_latency latency = wt_latency_default(WT_BPR);
    latency.capacity = number_of(in, WT_TNTP_CAPACITY, 1);
    latency.free_flow_time = number_of(in, WT_TNTP_TIME, 0);
    latency.alpha = number_of(in, WT_TNTP_B, latency.alpha);
    latency.beta = number_of(in, WT_TNTP_POWER, latency.beta);
    wt_error problem;
    if (wt_latency_check(&latency, &problem)) {
        return latency;
    }
    COMPLAIN(in, latency.capacity == 0 ? "links without capacity" : "impossible delay functions",
             "link %ld: %s", in->row_count, problem.message);
    return wt_latency_default(WT_AFFINE);
}

static int type_of(reader *in, wt_error *error) {
    const wt_tntp_field *field = field_of(in, WT_TNTP_TYPE);
    if (!field) {
        return 0;
    }
    /* The row has been split, so the field can be cut out in place. */
    char *text = in->source->text + (field->text - in->source->text);
    text[field->length] = '\0';
    const wt_network *network = in->network;
    int last = network->link_count > 0 ? network->links[network->link_count - 1].type : 0;
    bool same = strcmp(text, wt_names_at(&network->labels, last)) == 0;
    return same ? last : wt_names_add(&in->network->labels, text, error);
}

static bool add_link(reader *in, wt_error *error) {
    long long from = id_of(in, WT_TNTP_FROM);
    long long to = id_of(in, WT_TNTP_TO);
    wt_link link = {.line = in->source->place.line};
    link.latency = latency_of(in);
    link.length = amount_of(in, WT_TNTP_LENGTH);
    link.toll = amount_of(in, WT_TNTP_TOLL);
    link.type = type_of(in, error);
    size_t end = 2 * (size_t)in->network->link_count;
    if (link.type < 0 || !WT_RESERVE(in->ends, in->end_capacity, end + 2, error)) {
        return false;
    }
    in->ends[end] = from;
    in->ends[end + 1] = to;
    char id[WT_NUMBER_SIZE];
    return from < 0 || to < 0 ||
           wt_network_add_link(in->network, wt_tntp_id_text(id, in->row_count), &link, error) >= 0;
}

/* Takes the first row as the pattern for the rest. */
static bool adopt_width(reader *in, wt_error *error) {
    wt_place place = in->source->place;
    in->width = in->row.count;
    in->excess = in->row.excess;
    in->first_line = place.line;
    for (wt_tntp_role role = 0; role <= WT_TNTP_POWER; role++) {
        if (field_of(in, role)) {
            continue;
        }
        if (role != WT_TNTP_LENGTH && (role <= WT_TNTP_TIME || in->columns.of_role[role] >= 0)) {
            return wt_refuse(error,
                             "%s:%ld: the row has %d field%s, and none for the %s; a link needs "
                             "from, to, capacity, length, free-flow time, B and power, between "
                             "tabs or spaces",
                             place.file, place.line, in->width, in->width == 1 ? "" : "s",
                             wt_tntp_role_name(role));
        }
        wt_note(in->notes, WT_NOTE_ASSUMED, "missing TNTP columns", place,
                "there is no column for the %s; it is taken as %s", wt_tntp_role_name(role),
                role == WT_TNTP_LENGTH ? "0"
                : role == WT_TNTP_B    ? "0.15"
                                       : "4");
    }
    if (in->excess > 0) {
        wt_note(in->notes, WT_NOTE_WARNING, "TNTP rows with too many fields", place,
                "the rows have %d fields; the first %d are read, which is the limit",
                in->width + in->excess, WT_TNTP_MAX_FIELDS);
    } else if (in->columns.named && in->width != in->columns.count) {
        wt_note(in->notes, WT_NOTE_WARNING, "TNTP headers that do not fit their rows", place,
                "the header names %d columns but the rows have %d; they are matched from the left",
                in->columns.count, in->width);
    }
    return true;
}

/* Splitting at blanks alone would shift a row with an empty field; tabs show where that is. */
static void split_row(reader *in, const char *line) {
    int expected = in->width > 0 ? in->width : in->columns.count;
    wt_tntp_split(line, false, &in->row);
    if (in->row.count > 0 && in->row.count < expected) {
        wt_tntp_split(line, true, &in->row);
        if (in->row.count != expected) {
            wt_tntp_split(line, false, &in->row);
        }
    }
}

static bool is_cut(const reader *in) {
    const wt_tntp_row *row = &in->row;
    if (row->end != in->source->text + in->source->size) {
        return false;
    }
    return in->semicolons || row->count < (in->width > 0 ? in->width : WT_TNTP_POWER + 1);
}

static bool read_row(reader *in, const char *line, wt_error *error) {
    const wt_tntp_row *row = &in->row;
    split_row(in, line);
    if (row->count == 0) {
        return true;
    }
    in->row_count++;
    if (is_cut(in)) {
        COMPLAIN(in, "files cut short",
                 "the file ends in the middle of link %ld, before its \";\"; it was cut short",
                 in->row_count);
        in->cut = true;
        return true;
    }
    in->semicolons = *row->end == ';';
    if (in->width == 0 && !adopt_width(in, error)) {
        return false;
    }
    if (row->excess > 0 && row->excess != in->excess) {
        COMPLAIN(
            in, "rows with too few or too many fields",
            "the row has %d fields, past the limit of %d, where line %ld has %d; give each link "
            "a line of its own",
            row->count + row->excess, WT_TNTP_MAX_FIELDS, in->first_line, in->width + in->excess);
        return true;
    }
    if (row->count != in->width) {
        COMPLAIN(in, "rows with too few or too many fields",
                 "the row has %d field%s where line %ld has %d; give every link all of them",
                 row->count, row->count == 1 ? "" : "s", in->first_line, in->width);
        return true;
    }
    const char *rest = in->semicolons ? wt_tntp_skip_blanks(row->end + 1) : "";
    if (*rest >= '0' && *rest <= '9') {
        COMPLAIN(in, "rows with too few or too many fields",
                 "more numbers follow the \";\"; give each link a line of its own");
    }
    for (int column = 0; column < row->count; column++) {
        in->has_values[column] |= row->fields[column].value != 0;
    }
    return add_link(in, error);
}

static int add_node(reader *in, long long id, wt_error *error) {
    char text[WT_NUMBER_SIZE];
    int node = wt_network_add_node(in->network, wt_tntp_id_text(text, id), error);
    if (node >= 0) {
        in->network->nodes[node].through = (double)id >= in->preamble.first_through.value;
    }
    return node;
}

/* Small ids are numbered in rising order through a table; others, as they come, by name. */
static bool number_nodes(reader *in, wt_error *error) {
    size_t end_count = 2 * (size_t)in->network->link_count;
    long long small = 2 * (long long)end_count;
    int *node_of_id = NULL;
    bool ok = WT_NEW(node_of_id, small, error);
    for (size_t i = 0; ok && i < end_count; i++) {
        if (in->ends[i] < small) {
            node_of_id[in->ends[i]] = 1;
        }
    }
    for (long long id = 0; ok && id < small; id++) {
        if (node_of_id[id]) {
            node_of_id[id] = add_node(in, id, error);
            ok = node_of_id[id] >= 0;
        }
    }
    for (size_t i = 0; ok && i < end_count; i++) {
        wt_link *link = &in->network->links[i / 2];
        int node = in->ends[i] < small ? node_of_id[in->ends[i]] : add_node(in, in->ends[i], error);
        *(i % 2 == 0 ? &link->from : &link->to) = node;
        ok = node >= 0;
    }
    free(node_of_id);
    return ok;
}

/* Zones are the nodes from 1 up, with or without links, unless the file numbers nodes otherwise. */
static bool add_zones(reader *in, wt_error *error) {
    int count = (int)in->preamble.zones.value;
    int present = 0;
    char id[WT_NUMBER_SIZE];
    for (int zone = 1; zone <= count; zone++) {
        present += wt_names_find(&in->network->node_ids, wt_tntp_id_text(id, zone)) >= 0;
    }
    for (int zone = 1; zone <= count && 2 * present >= count; zone++) {
        int node = add_node(in, zone, error);
        if (node < 0 || !wt_network_add_zone(in->network, wt_tntp_id_text(id, zone), node, error)) {
            return false;
        }
    }
    return true;
}

static void check_counts(reader *in) {
    const wt_tntp_tag *links = &in->preamble.links;
    const wt_tntp_tag *nodes = &in->preamble.nodes;
    const char *file = in->source->place.file;
    if ((double)in->row_count < links->value && !in->cut) {
        COMPLAIN(in, "files cut short",
                 "the file ends after %ld of the %s links that line %ld announces; it was cut "
                 "short, or <NUMBER OF LINKS> needs correcting",
                 in->row_count, links->text, links->line);
    } else if (links->text && (double)in->row_count > links->value) {
        wt_note(in->notes, WT_NOTE_WARNING, "TNTP counts that do not match",
                (wt_place){file, links->line},
                "<NUMBER OF LINKS> is %s but %ld links follow; all are used", links->text,
                in->row_count);
    }
    if (nodes->text && in->network->node_count > nodes->value) {
        wt_note(in->notes, WT_NOTE_WARNING, "TNTP counts that do not match",
                (wt_place){file, nodes->line},
                "<NUMBER OF NODES> is %s but the links join %d; see whether an id is mistyped",
                nodes->text, in->network->node_count);
    }
    if (!in->preamble.first_through.text) {
        wt_note(in->notes, WT_NOTE_ASSUMED, "no first through node", (wt_place){file, 0},
                "there is no <FIRST THRU NODE>, so routes may pass through every node");
    }
}

static bool read_links(reader *in, wt_reading *reading, wt_error *error) {
    wt_source *source = in->source;
    if (!wt_tntp_read_preamble(source, &in->preamble, reading, error)) {
        return false;
    }
    if (*source->rest == '\0') {
        return wt_refuse(error, "%s:%ld: the file ends before its first link; it was cut short",
                         source->place.file, source->place.line);
    }
    in->network->toll_factor = in->preamble.toll_factor.value;
    in->network->distance_factor = in->preamble.distance_factor.value;
    wt_place whole = {source->place.file, 0};
    wt_tntp_units units = {"", in->network->unit_hours};
    in->columns = wt_tntp_find_columns(&in->preamble, &units, whole, in->notes);
    if (!wt_tntp_check_size(source, &in->columns, error)) {
        return false;
    }
    in->network->unit_hours = units.hours;
    wt_set_length_unit(in->network, units.length, whole, reading);
    for (const char *line = wt_source_line(source); line; line = wt_source_line(source)) {
        if (!read_row(in, line, error)) {
            return false;
        }
    }
    if (!number_nodes(in, error)) {
        return false;
    }
    check_counts(in);
    wt_tntp_report_unread(&in->columns, in->width, in->has_values, source->place.file, reading);
    return add_zones(in, error);
}

static bool find_sibling(const char *path, const char *part, char **found, wt_error *error) {
    char *name = wt_tntp_sibling_name(path, part, error);
    bool ok = name && wt_find_beside(path, name, found, error);
    free(name);
    return ok;
}

bool wt_read_tntp(wt_reading *reading, wt_source *source, wt_network_file *file, wt_error *error) {
    const char *path = source->place.file;
    reader in = {.source = source, .notes = &reading->notes, .network = file->network};
    char *node_path = NULL;
    bool ok = read_links(&in, reading, error) &&
              find_sibling(path, "trips", &file->demand_path, error) &&
              find_sibling(path, "node", &node_path, error) &&
              (node_path || find_sibling(path, "nodes", &node_path, error)) &&
              (!node_path || wt_read_tntp_nodes(reading, node_path, file->network, error));
    free(node_path);
    free(in.ends);
    return ok;
}
