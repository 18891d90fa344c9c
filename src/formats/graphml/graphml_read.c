/* Builds a network from the graph that igraph reads. graphml_outline.h says what comes first. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/graphml/graphml_outline.h"
#include "formats/network/coordinates.h"
#include "formats/network/osm_tags.h"
#include "formats/text/spelling.h"

#include <igraph.h>
#include <math.h>
#include <string.h>

typedef struct reader {
    wt_reading *reading;
    wt_network *network;
    const char *path;
    wt_graphml_outline outline;
    igraph_t graph;
    bool from_osm;
    int *node_of_vertex;   /* -1 for an edge end that no <node> declares */
    int *uses_of_id;       /* by the outline's edge id */
    const char **node_ids; /* NULL-terminated, for suggestions */
    wt_error *error;
} reader;

/* A node or an edge, by igraph's number. */
typedef struct item {
    const reader *reader;
    igraph_integer_t number;
    wt_place place;
} item;

static const char *text_of(item it, wt_graphml_field field) {
    if (!it.reader->outline.has_field[field]) {
        return "";
    }
    const igraph_t *graph = &it.reader->graph;
    const char *name = wt_graphml_fields[field];
    const char *text =
        field < WT_FIRST_EDGE_FIELD ? VAS(graph, name, it.number) : EAS(graph, name, it.number);
    return wt_graphml_value(&it.reader->outline, text ? text : "");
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
        if (it.reader->outline.has_field[x]) {
            wt_point at = {number_of(it, x), number_of(it, x + 1)};
            return isnan(at.x) || isnan(at.y) ? (wt_point){NAN, NAN} : at;
        }
    }
    return (wt_point){NAN, NAN};
}

static bool add_node(reader *r, const wt_graphml_node *declared) {
    wt_network *network = r->network;
    item it = {r, declared->vertex, {r->path, declared->line}};
    const char *id = wt_names_at(&r->outline.vertex_ids, declared->vertex);
    if (r->node_of_vertex[declared->vertex] >= 0) {
        wt_note(&r->reading->notes, WT_NOTE_ERROR, "node ids used twice", it.place,
                "node id \"%s\" is used twice; give each node its own", id);
        return true;
    }
    int node = wt_network_add_node(network, id, r->error);
    if (node < 0) {
        return false;
    }
    r->node_of_vertex[declared->vertex] = node;
    r->node_ids[node] = id;
    network->nodes[node] = (wt_node){position_of(it), flag_of(it, WT_NODE_THROUGH, true)};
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
static int end_of(item it, igraph_integer_t vertex) {
    const reader *r = it.reader;
    if (r->node_of_vertex[vertex] < 0) {
        wt_notes *notes = &r->reading->notes;
        const char *id = wt_names_at(&r->outline.vertex_ids, (int)vertex);
        bool worth_search = notes->error_count < WT_NOTE_EXAMPLES && r->network->node_count < 20000;
        const char *nearest =
            worth_search && strlen(id) > 2 ? wt_text_nearest(id, r->node_ids) : NULL;
        wt_note(notes, WT_NOTE_ERROR, "edges with an unknown node", it.place,
                "this edge names the unknown node \"%s\"; %s%s%s", id,
                nearest ? "did you mean \"" : "correct it, or add a <node> with that id",
                nearest ? nearest : "", nearest ? "\"?" : "");
    }
    return r->node_of_vertex[vertex];
}

/* A new string. NetworkX numbers edges from 0 between each two nodes, so its ids need the ends. */
static char *link_id(item it, int from, int to) {
    const reader *r = it.reader;
    int id = r->outline.edges[it.number].id;
    const char *own = id >= 0 ? wt_names_at(&r->outline.edge_ids, id) : "0";
    if (id >= 0 && r->uses_of_id[id] == 1 && !(r->from_osm && strlen(own) <= 2)) {
        return wt_text_copy(own, r->error);
    }
    if (id < 0 && !r->from_osm && r->outline.edge_ids.count == 0) {
        return wt_text_format(r->error, "%lld", (long long)it.number + 1);
    }
    const char *start = r->node_ids[from], *end = r->node_ids[to];
    char *made = id < 0 && !r->from_osm ? wt_text_format(r->error, "%s-%s", start, end)
                                        : wt_text_format(r->error, "%s-%s-%s", start, end, own);
    if (made && (wt_names_find(&r->network->link_ids, made) >= 0 ||
                 wt_names_find(&r->outline.edge_ids, made) >= 0)) {
        char *taken = made;
        made = wt_text_format(r->error, "%s-%lld", taken, (long long)it.number + 1);
        free(taken);
    }
    if (made && !r->from_osm) {
        wt_note(&r->reading->notes, WT_NOTE_ASSUMED, "links named after their ends", it.place,
                "this edge has no id of its own, so it is called %s", made);
    }
    return made;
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
    const char *toll = text_of(it, WT_EDGE_TOLL);
    if (!it.reader->from_osm || !toll[0] || wt_parse_number(toll, &record->toll)) {
        record->toll = number_of(it, WT_EDGE_TOLL);
    } else if (!wt_parse_flag(toll, &toll_is_flag) || toll_is_flag) {
        wt_note(&it.reader->reading->notes, WT_NOTE_ASSUMED, "toll roads without a price", it.place,
                "link %s has toll \"%.40s\", which is no amount; 0 is used", record->id, toll);
    }
}

/* An undirected graph from OSMnx still marks its one-way streets, and where each starts. */
static bool apply_osm_tags(item it, wt_link_record *record, wt_osm_labels *labels) {
    const reader *r = it.reader;
    wt_osm_tags tags = {.highway = text_of(it, WT_EDGE_HIGHWAY),
                        .maxspeed = text_of(it, WT_EDGE_MAXSPEED),
                        .speed_kph = text_of(it, WT_EDGE_SPEED_KPH),
                        .lanes = text_of(it, WT_EDGE_LANES),
                        .oneway = text_of(it, WT_EDGE_ONEWAY),
                        .access = text_of(it, WT_EDGE_ACCESS),
                        .motor_vehicle = text_of(it, WT_EDGE_MOTOR_VEHICLE),
                        .name = record->name,
                        .ref = text_of(it, WT_EDGE_REF)};
    if (record->both_ways && wt_osm_is_one_way(tags.oneway)) {
        int start = wt_names_find(&r->network->node_ids, text_of(it, WT_EDGE_FROM));
        if (start == record->from || start == record->to) {
            record->to = start == record->from ? record->to : record->from;
            record->from = start;
            record->both_ways = false;
        } else {
            wt_note(&r->reading->notes, WT_NOTE_WARNING, "one-way streets opened both ways",
                    it.place, "link %s is one-way in an undirected graph; save the directed one",
                    record->id);
        }
    }
    return wt_osm_complete(record, &tags, r->network, labels, r->reading);
}

static bool add_edge(reader *r, igraph_integer_t number) {
    const wt_graphml_edge *edge = &r->outline.edges[number];
    wt_notes *notes = &r->reading->notes;
    item it = {r, number, {r->path, edge->line}};
    wt_link_record record = wt_link_record_blank(it.place);
    size_t errors = notes->error_count;
    record.from = end_of(it, IGRAPH_FROM(&r->graph, number));
    record.to = end_of(it, IGRAPH_TO(&r->graph, number));
    record.both_ways = !edge->directed;
    if (notes->error_count > errors) {
        return true;
    }
    char *id = link_id(it, record.from, record.to);
    if (!id) {
        return false;
    }
    record.id = id;
    read_values(it, &record);
    wt_osm_labels labels;
    bool usable =
        notes->error_count == errors && (!r->from_osm || apply_osm_tags(it, &record, &labels));
    bool ok = !usable || wt_link_record_add(&record, r->network, notes, r->error);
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
    for (size_t i = 0; i < r->outline.graph.setting_count; i++) {
        const wt_file_setting *setting = &r->outline.graph.settings[i];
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

static bool build(reader *r, wt_network_file *file) {
    const wt_graphml_outline *outline = &r->outline;
    if (igraph_vcount(&r->graph) != outline->vertex_ids.count ||
        (size_t)igraph_ecount(&r->graph) != outline->edge_count) {
        return wt_fail(r->error, "%s: igraph did not read all nodes and edges", r->path);
    }
    bool ok = WT_NEW(r->node_of_vertex, outline->vertex_ids.count, r->error) &&
              WT_NEW(r->uses_of_id, outline->edge_ids.count, r->error) &&
              WT_NEW(r->node_ids, outline->node_count + 1, r->error);
    for (int i = 0; ok && i < outline->vertex_ids.count; i++) {
        r->node_of_vertex[i] = -1;
    }
    for (size_t i = 0; ok && i < outline->edge_count; i++) {
        if (outline->edges[i].id >= 0) {
            r->uses_of_id[outline->edges[i].id]++;
        }
    }
    for (size_t i = 0; ok && i < outline->node_count; i++) {
        ok = add_node(r, &outline->nodes[i]);
    }
    ok = ok && read_graph_attributes(r, file);
    for (size_t i = 0; ok && i < outline->edge_count; i++) {
        ok = add_edge(r, (igraph_integer_t)i);
    }
    return ok;
}

/* igraph's handlers and its attribute table are the process's, so we put the caller's back. */
static bool build_through_igraph(reader *r, wt_network_file *file) {
    FILE *copy = fmemopen(r->outline.copy, r->outline.copy_size, "r");
    if (!copy) {
        return wt_fail(r->error, "%s: out of memory", r->path);
    }
    igraph_error_handler_t *on_error = igraph_set_error_handler(igraph_error_handler_ignore);
    igraph_warning_handler_t *on_warning =
        igraph_set_warning_handler(igraph_warning_handler_ignore);
    igraph_attribute_table_t *table = igraph_set_attribute_table(&igraph_cattribute_table);
    igraph_error_t status = igraph_read_graph_graphml(&r->graph, copy, 0);
    bool ok = status == IGRAPH_SUCCESS ||
              wt_fail(r->error, "%s: igraph failed (%s); memory may have run out", r->path,
                      igraph_strerror(status));
    if (ok) {
        ok = build(r, file);
        igraph_destroy(&r->graph);
    }
    igraph_set_attribute_table(table);
    igraph_set_warning_handler(on_warning);
    igraph_set_error_handler(on_error);
    fclose(copy);
    return ok;
}

bool wt_read_graphml(wt_reading *reading, wt_source *source, wt_network_file *file,
                     wt_error *error) {
    reader r = {
        .reading = reading, .network = file->network, .path = source->place.file, .error = error};
    bool ok =
        wt_graphml_outline_read(&r.outline, source, &reading->notes, error) &&
        (r.outline.edge_count > 0 ||
         wt_refuse(error, "%s: the graph has no edges; add the roads as <edge> elements", r.path));
    const bool *has = r.outline.has_field;
    r.from_osm = has[WT_EDGE_HIGHWAY] && (has[WT_EDGE_OSMID] || !has[WT_EDGE_FREE_FLOW_TIME]);
    if (ok && r.from_osm) {
        snprintf(r.network->credit, sizeof r.network->credit, "(c) OpenStreetMap contributors");
        wt_note(&reading->notes, WT_NOTE_READ, "OpenStreetMap", (wt_place){r.path, 0},
                "an OSMnx network: links are called FROM-TO-KEY, and their times and capacities "
                "follow from length, maxspeed, lanes and highway");
    }
    ok = ok && build_through_igraph(&r, file);
    wt_graphml_outline_clear(&r.outline);
    free(r.node_of_vertex);
    free(r.uses_of_id);
    free(r.node_ids);
    return ok;
}
