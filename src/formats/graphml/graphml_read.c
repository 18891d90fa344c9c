/* Builds a network from the nodes and edges that graphml_scan.h gathers. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/graphml/graphml_scan.h"
#include "formats/graphml/osmnx.h"
#include "formats/network/coordinates.h"
#include "formats/text/spelling.h"
#include "network/access.h"

#include <math.h>
#include <string.h>

typedef struct reader {
    wt_reading *reading;
    wt_network *network;
    const char *path;
    wt_graphml graphml;
    bool from_osm;
    bool lists_ways_once; /* a two-way street is one directed edge */
    wt_names edge_ids, repeated_ids;
    const char **node_ids; /* NULL-terminated, for suggestions */
    wt_error *error;
} reader;

/* A node or an edge. */
typedef struct item {
    const reader *reader;
    const wt_graphml_item *stated;
    wt_tags tags;
    wt_place place;
} item;

static item item_of(const reader *r, const wt_graphml_item *stated) {
    return (item){
        r, stated, {stated->attributes, stated->attribute_count}, {r->path, stated->line}};
}

static const char *text_of(item it, wt_graphml_field field) {
    return wt_tag_value(it.tags, wt_graphml_fields[field]);
}

/* NaN for empty text, and after noting an error. */
static double parse_number(const char *text, const char *name, wt_place place, wt_notes *notes) {
    double value;
    if (wt_parse_number(text, &value)) {
        return value;
    }
    if (text[0]) {
        wt_note(notes, WT_NOTE_ERROR, "values that are not numbers", place, "%s is \"%.40s\"; %s",
                name, text,
                strchr(text, ',') ? "write one number, with a decimal point and no commas"
                                  : "give a finite number, or leave it out");
    }
    return NAN;
}

static double number_of(item it, wt_graphml_field field) {
    return parse_number(text_of(it, field), wt_graphml_fields[field], it.place,
                        &it.reader->reading->notes);
}

static bool flag_of(item it, wt_graphml_field field, bool fallback) {
    return wt_read_flag(text_of(it, field), wt_graphml_fields[field], fallback, it.place,
                        &it.reader->reading->notes);
}

static wt_point position_of(item it) {
    for (wt_graphml_field x = WT_NODE_X; x <= WT_NODE_LONGITUDE; x += 2) {
        if (wt_names_find(&it.reader->graphml.nodes.names, wt_graphml_fields[x]) >= 0) {
            wt_point at = {number_of(it, x), number_of(it, x + 1)};
            return isnan(at.x) || isnan(at.y) ? (wt_point){NAN, NAN} : at;
        }
    }
    return (wt_point){NAN, NAN};
}

static bool add_node(reader *r, item it) {
    wt_network *network = r->network;
    const char *id = it.stated->id;
    if (wt_names_find(&network->node_ids, id) >= 0) {
        wt_note(&r->reading->notes, WT_NOTE_ERROR, "node ids used twice", it.place,
                "node id \"%s\" is used twice; give each node its own", id);
        return true;
    }
    int node = wt_network_add_node(network, id, r->error);
    if (node < 0) {
        return false;
    }
    r->node_ids[node] = id;
    network->nodes[node] =
        (wt_node){.at = position_of(it), .through = flag_of(it, WT_NODE_THROUGH, true)};
    const char *zone = text_of(it, WT_NODE_ZONE_ID);
    if (zone[0] && wt_names_find(&network->zone_ids, zone) >= 0) {
        wt_note(&r->reading->notes, WT_NOTE_ERROR, "zone ids used twice", it.place,
                "zone_id \"%s\" is on a second node; keep it only where the zone's trips start",
                zone);
        return true;
    }
    return !zone[0] || wt_network_add_zone(network, zone, node, r->error);
}

/* The node at an edge's end, or -1 after noting an error. */
static int end_of(item it, const char *id) {
    const reader *r = it.reader;
    int node = wt_names_find(&r->network->node_ids, id);
    if (node < 0) {
        wt_notes *notes = &r->reading->notes;
        bool worth_search = notes->error_count < WT_NOTE_EXAMPLES && r->network->node_count < 20000;
        const char *nearest =
            worth_search && strlen(id) > 2 ? wt_text_nearest(id, r->node_ids) : NULL;
        wt_note(notes, WT_NOTE_ERROR, "edges with an unknown node", it.place,
                "this edge names the unknown node \"%s\"; %s%s%s", id,
                nearest ? "did you mean \"" : "correct it, or add a <node> with that id",
                nearest ? nearest : "", nearest ? "\"?" : "");
    }
    return node;
}

/* A new string. NetworkX numbers edges from 0 between each two nodes, so its ids need the ends. */
static char *link_id(item it) {
    const reader *r = it.reader;
    const char *own = it.stated->id, *start = it.stated->source, *end = it.stated->target;
    if (own[0] && wt_names_find(&r->repeated_ids, own) < 0 && !(r->from_osm && strlen(own) <= 2)) {
        return wt_text_copy(own, r->error);
    }
    if (!r->from_osm && r->edge_ids.count == 0) {
        return wt_text_format(r->error, "%zu", it.stated->number);
    }
    char *made = own[0] || r->from_osm
                     ? wt_text_format(r->error, "%s-%s-%s", start, end, own[0] ? own : "0")
                     : wt_text_format(r->error, "%s-%s", start, end);
    if (made && (wt_names_find(&r->network->link_ids, made) >= 0 ||
                 wt_names_find(&r->edge_ids, made) >= 0)) {
        char *taken = made;
        made = wt_text_format(r->error, "%s-%zu", taken, it.stated->number);
        free(taken);
    }
    if (made && !r->from_osm) {
        wt_note(&r->reading->notes, WT_NOTE_ASSUMED, "links named after their ends", it.place,
                "this edge has no id of its own, so it is called %s", made);
    }
    return made;
}

static wt_uses uses_of(item it, wt_graphml_field field) {
    wt_uses uses = 0;
    wt_error problem;
    if (!wt_uses_parse(it.reader->network, text_of(it, field), &uses, &problem)) {
        wt_note(&it.reader->reading->notes, WT_NOTE_ERROR, "bad lists of uses", it.place, "%s: %s",
                wt_graphml_fields[field], problem.message);
    }
    return uses;
}

static void read_values(item it, wt_link_record *record) {
    bool toll_is_flag;
    record->name = text_of(it, WT_EDGE_NAME);
    record->type = text_of(it, WT_EDGE_TYPE);
    record->geometry = text_of(it, WT_EDGE_GEOMETRY);
    record->latency = text_of(it, WT_EDGE_LATENCY);
    record->coefficients = text_of(it, WT_EDGE_COEFFICIENTS);
    record->free_flow_time = number_of(it, WT_EDGE_FREE_FLOW_TIME);
    record->slope = number_of(it, WT_EDGE_SLOPE);
    record->capacity = number_of(it, WT_EDGE_CAPACITY);
    record->alpha = number_of(it, WT_EDGE_ALPHA);
    record->beta = number_of(it, WT_EDGE_BETA);
    record->length = number_of(it, WT_EDGE_LENGTH);
    record->preload = number_of(it, WT_EDGE_PRELOAD);
    record->closed = flag_of(it, WT_EDGE_CLOSED, false);
    record->osm_ways = text_of(it, WT_EDGE_OSM_WAY);
    record->signal_time = fmin(fmax(number_of(it, WT_EDGE_SIGNAL_TIME), 0), record->free_flow_time);
    record->banned = uses_of(it, WT_EDGE_BANNED);
    record->no_through = uses_of(it, WT_EDGE_NO_THROUGH);
    record->lanes = wt_osm_fewest(text_of(it, WT_EDGE_LANES), NULL);
    if (record->lanes > 1 && isfinite(record->lanes) && record->capacity > 0) {
        wt_note(&it.reader->reading->notes, WT_NOTE_ASSUMED,
                "capacities taken for all lanes together", it.place,
                "link %s has %g lanes; its capacity of %g is taken for all of them together",
                record->id, record->lanes, record->capacity);
    }
    const char *toll = text_of(it, WT_EDGE_TOLL);
    if (!it.reader->from_osm || !toll[0] || wt_parse_number(toll, &record->toll)) {
        record->toll = number_of(it, WT_EDGE_TOLL);
    } else if (!wt_parse_flag(toll, &toll_is_flag) || toll_is_flag) {
        wt_link_record_note_toll(record, toll, &it.reader->reading->notes);
    }
}

static bool add_edge(reader *r, item it) {
    wt_notes *notes = &r->reading->notes;
    wt_link_record record = wt_link_record_blank(it.place);
    size_t errors = notes->error_count;
    record.from = end_of(it, it.stated->source);
    record.to = end_of(it, it.stated->target);
    record.both_ways = !it.stated->directed;
    if (notes->error_count > errors) {
        return true;
    }
    char *id = link_id(it);
    if (!id) {
        return false;
    }
    record.id = id;
    read_values(it, &record);
    bool ok = notes->error_count > errors ||
              (r->from_osm ? wt_osmnx_add(record, it.tags, r->lists_ways_once, r->network,
                                          r->reading, r->error)
                           : wt_link_record_add(&record, r->network, notes, r->error));
    free(id);
    return ok;
}

static void set_time_unit(reader *r, const char *text, wt_place place) {
    double hours = wt_time_unit_hours(text);
    if (hours > 0) {
        r->network->unit_hours = hours;
    } else {
        wt_note(&r->reading->notes, WT_NOTE_ERROR, "unknown units", place,
                "time_unit is \"%.40s\"; give min, h or s", text);
    }
}

static double factor_of(reader *r, const wt_file_setting *setting) {
    wt_place place = {r->path, setting->line};
    double factor = parse_number(setting->value, setting->key, place, &r->reading->notes);
    return wt_checked_cost_factor(factor, setting->key, place, &r->reading->notes);
}

static void set_credit(reader *r, const wt_file_setting *setting) {
    size_t size = strlen(setting->value) + 1;
    if (size <= sizeof r->network->credit) {
        memcpy(r->network->credit, setting->value, size);
    } else {
        wt_note(&r->reading->notes, WT_NOTE_WARNING, "credits that are too long",
                (wt_place){r->path, setting->line}, "the credit is left out; keep it to %zu bytes",
                sizeof r->network->credit - 1);
    }
}

/* Keeps the graph's attributes that describe the network, and hands the others on as settings. */
static bool read_graph_attributes(reader *r, wt_network_file *file) {
    static const char *const descriptive[] = {"name",         "title",        "description",
                                              "id",           "created_with", "created_date",
                                              "simplified",   "consolidated", "streets_per_node",
                                              "node_default", "edge_default", NULL};
    wt_file_setting crs = {.value = ""}, length_unit = {.value = r->from_osm ? "m" : ""};
    for (size_t i = 0; i < r->graphml.graph.setting_count; i++) {
        const wt_file_setting *setting = &r->graphml.graph.settings[i];
        if (strcmp(setting->key, "crs") == 0) {
            crs = *setting;
        } else if (strcmp(setting->key, "length_unit") == 0) {
            length_unit = *setting;
        } else if (strcmp(setting->key, "credit") == 0) {
            set_credit(r, setting);
        } else if (strcmp(setting->key, "time_unit") == 0) {
            set_time_unit(r, setting->value, (wt_place){r->path, setting->line});
        } else if (strcmp(setting->key, "toll_factor") == 0) {
            r->network->toll_factor = factor_of(r, setting);
        } else if (strcmp(setting->key, "distance_factor") == 0) {
            r->network->distance_factor = factor_of(r, setting);
        } else if (wt_text_choice(setting->key, descriptive) < 0 &&
                   !wt_network_file_add_setting(file, setting->key, setting->value, setting->line,
                                                r->error)) {
            return false;
        }
    }
    wt_set_length_unit(r->network, length_unit.value, (wt_place){r->path, length_unit.line},
                       r->reading);
    wt_set_coordinate_system(r->network, crs.value, (wt_place){r->path, crs.line},
                             &r->reading->notes);
    return true;
}

static bool gather_edge_ids(reader *r) {
    bool ok = true;
    for (wt_graphml_item edge = {0}; ok && wt_graphml_next(&r->graphml.edges, &edge);) {
        wt_names *ids = wt_names_find(&r->edge_ids, edge.id) < 0 ? &r->edge_ids : &r->repeated_ids;
        ok = !edge.id[0] || wt_names_add(ids, edge.id, r->error) >= 0;
    }
    return ok;
}

static bool build(reader *r, wt_network_file *file) {
    r->from_osm = r->graphml.from_osm;
    bool ok = WT_NEW(r->node_ids, r->graphml.nodes.count + 1, r->error) && gather_edge_ids(r) &&
              (!r->from_osm || wt_osmnx_begin(&r->graphml.edges, r->path, &r->lists_ways_once,
                                              r->network, r->reading, r->error));
    for (wt_graphml_item node = {0}; ok && wt_graphml_next(&r->graphml.nodes, &node);) {
        ok = add_node(r, item_of(r, &node));
    }
    ok = ok && read_graph_attributes(r, file);
    for (wt_graphml_item edge = {0}; ok && wt_graphml_next(&r->graphml.edges, &edge);) {
        ok = add_edge(r, item_of(r, &edge));
    }
    return ok;
}

bool wt_read_graphml(wt_reading *reading, wt_source *source, wt_network_file *file,
                     wt_error *error) {
    reader r = {
        .reading = reading, .network = file->network, .path = source->place.file, .error = error};
    bool ok = wt_graphml_scan(&r.graphml, source, reading, error) && build(&r, file);
    wt_graphml_clear(&r.graphml);
    wt_names_clear(&r.edge_ids);
    wt_names_clear(&r.repeated_ids);
    free(r.node_ids);
    return ok;
}
