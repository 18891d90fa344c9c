#include "formats/graphml/graphml_scan.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/osm_tags.h"
#include "formats/text/xml.h"

#include <stdarg.h>
#include <string.h>

/* The elements that we enter. The first three can have attributes. */
typedef enum element {
    GRAPH,
    NODE,
    EDGE,
    DOCUMENT,
    ROOT,
    KEY,
    DEFAULT,
    DATA
} element;

static const char *const element_names[] = {"graph",   "node", "edge",    "",
                                            "graphml", "key",  "default", "data"};

enum {
    OWNER_COUNT = EDGE + 1,
    MAX_KEYS = 10000,
    MAX_DEFAULT_BYTES = 1000 /* it is repeated for each node or edge, much as an entity would be */
};

typedef struct key {
    char *name;              /* in lower case, with underscores */
    char *fallback;          /* its <default>, or NULL */
    int number[OWNER_COUNT]; /* among the names of the nodes' and the edges' list, or -1 */
    bool serves[OWNER_COUNT];
    bool in_use;   /* a node or an edge has a value for it that is not idle */
    bool on_graph; /* the graph has a value for it */
    long line;
} key;

typedef struct scan {
    wt_graphml *graphml;
    wt_reading *reading;
    wt_notes *notes;
    wt_error *error;
    wt_place place;
    element open[5]; /* at most document, graphml, graph, edge, data */
    int depth, skipped_depth;
    key *keys;
    size_t key_count, key_capacity;
    wt_names key_ids[OWNER_COUNT];
    int key_of_id[OWNER_COUNT][MAX_KEYS];
    key *data_key;                     /* of the open <data> */
    bool given[WT_GRAPHML_MOST_NAMES]; /* on the open node or edge */
    bool has_graph, directed;
    size_t link_count;
} scan;

/* Refuses, with the place in front. */
static bool stop(const scan *s, const char *format, ...) WT_PRINTF(2, 3);

static bool stop(const scan *s, const char *format, ...) {
    char cause[512];
    va_list values;
    va_start(values, format);
    wt_vprint(cause, sizeof cause, format, values);
    va_end(values);
    return wt_refuse(s->error, "%s:%ld: %s", s->place.file, s->place.line, cause);
}

static bool enter(scan *s, element entered) {
    s->open[++s->depth] = entered;
    return true;
}

static bool skip_element(scan *s) {
    s->skipped_depth++;
    return true;
}

static char *plain_name(const char *name, wt_error *error) {
    char *plain = wt_text_copy(name, error);
    for (char *c = plain; c && *c; c++) {
        if (*c == ' ' || *c == '-') {
            *c = '_';
        } else if (*c >= 'A' && *c <= 'Z') {
            *c += 'a' - 'A';
        }
    }
    return plain;
}

static wt_graphml_list *list_of(const scan *s, element owner) {
    return owner == NODE ? &s->graphml->nodes : &s->graphml->edges;
}

static bool is_ours(const char *name, element owner) {
    int field = wt_text_choice(name, wt_graphml_fields);
    return field >= 0 && owner == (field < WT_FIRST_EDGE_FIELD ? NODE : EDGE);
}

static bool is_from_osm(const char *name, element owner) {
    static const char *const added_by_osmnx[] = {"osmid", "reversed", "from", "to", NULL};
    return owner == EDGE && (wt_osm_reads(name) || wt_text_choice(name, added_by_osmnx) >= 0);
}

/* Several keys may share a name: NetworkX declares one for each type of value. */
static bool register_key(scan *s, const char *id, element owner) {
    key *added = &s->keys[s->key_count - 1];
    if (wt_names_find(&s->key_ids[owner], id) >= 0) {
        return stop(s, "the key id \"%s\" is declared twice; give each key its own", id);
    }
    int number = wt_names_add(&s->key_ids[owner], id, s->error);
    if (number < 0) {
        return false;
    }
    s->key_of_id[owner][number] = (int)s->key_count - 1;
    added->serves[owner] = true;
    if (!is_ours(added->name, owner) && !is_from_osm(added->name, owner)) {
        return true;
    }
    added->number[owner] = wt_names_add(&list_of(s, owner)->names, added->name, s->error);
    return added->number[owner] >= 0;
}

static bool start_key(scan *s, const wt_xml_element *tag) {
    const char *id = wt_xml_attribute(tag, "id"), *owner = wt_xml_attribute(tag, "for");
    const char *name = wt_xml_attribute(tag, "attr.name");
    if (!id[0]) {
        return stop(s, "this <key> has no id; give it one");
    }
    if (s->has_graph) {
        return stop(s, "the key \"%s\" comes after the <graph>; move it before", id);
    }
    if (s->key_count == MAX_KEYS) {
        return stop(s, "more than %d keys, which is the limit", MAX_KEYS);
    }
    if (!WT_RESERVE(s->keys, s->key_capacity, s->key_count + 1, s->error)) {
        return false;
    }
    key *added = &s->keys[s->key_count++];
    *added = (key){.name = plain_name(name[0] ? name : id, s->error),
                   .number = {-1, -1, -1},
                   .line = s->place.line};
    bool ok = added->name != NULL;
    for (element i = GRAPH; ok && i <= EDGE; i++) {
        if (!owner[0] || wt_text_equal(owner, "all") || wt_text_equal(owner, element_names[i])) {
            ok = register_key(s, id, i);
        }
    }
    return ok && enter(s, KEY);
}

static bool edges_have(const scan *s, const char *name) {
    return wt_names_find(&s->graphml->edges.names, name) >= 0;
}

static bool start_graph(scan *s, const wt_xml_element *tag) {
    if (s->has_graph) {
        return stop(s, "a second or nested <graph>; keep one flat graph in the file");
    }
    const char *direction = wt_xml_attribute(tag, "edgedefault");
    s->has_graph = true;
    s->directed = !wt_text_equal(direction, "undirected");
    if (!direction[0]) {
        wt_note(s->notes, WT_NOTE_ASSUMED, "edges taken as one-way", s->place,
                "the <graph> has no edgedefault, so its edges are taken as directed");
    } else if (s->directed && !wt_text_equal(direction, "directed")) {
        return stop(s, "edgedefault is \"%s\"; give directed or undirected", direction);
    }
    s->graphml->from_osm =
        edges_have(s, "highway") && (edges_have(s, "osmid") || !edges_have(s, "free_flow_time"));
    return enter(s, GRAPH);
}

static bool count_item(scan *s, element kind, bool directed) {
    int limit = kind == NODE ? WT_MAX_NODES : WT_MAX_LINKS;
    s->link_count += kind == EDGE ? 2 - directed : 0;
    if (list_of(s, kind)->count == (size_t)limit) {
        return stop(s, "more than %d %ss, which is the limit", limit, element_names[kind]);
    }
    return s->link_count <= WT_MAX_LINKS ||
           stop(s, "more than %d links, one a direction, which is the limit", WT_MAX_LINKS);
}

static bool start_item(scan *s, const wt_xml_element *tag, element kind) {
    static const char *const names[] = {"id", "source", "target"};
    const char *stated = kind == EDGE ? wt_xml_attribute(tag, "directed") : "";
    bool directed = s->directed;
    if (stated[0] && !wt_parse_flag(stated, &directed)) {
        return stop(s, "directed is \"%s\"; give true or false", stated);
    }
    const char *texts[WT_COUNT(names)];
    for (size_t i = 0; i < WT_COUNT(names); i++) {
        texts[i] = wt_xml_attribute(tag, names[i]);
        if (!texts[i][0] && (kind == NODE) == (i == 0)) {
            return stop(s, "this <%s> has no %s; give it one", element_names[kind], names[i]);
        }
    }
    memset(s->given, 0, sizeof s->given);
    if (!count_item(s, kind, directed)) {
        return false;
    }
    wt_graphml_start(list_of(s, kind), s->place.line, directed, texts);
    return enter(s, kind);
}

static bool start_data(scan *s, const wt_xml_element *tag, element owner) {
    const char *id = wt_xml_attribute(tag, "key");
    int number = wt_names_find(&s->key_ids[owner], id);
    if (number < 0) {
        wt_note(s->notes, WT_NOTE_ERROR, "values with an undeclared key", s->place,
                "the key \"%s\" is not declared; correct it, or put <key id=\"%s\" for=\"%s\"/> "
                "before the <graph>",
                id, id, element_names[owner]);
        return skip_element(s);
    }
    s->data_key = &s->keys[s->key_of_id[owner][number]];
    return enter(s, DATA);
}

static bool on_start(void *context, const char *name, const wt_xml_element *tag, long line) {
    static const char *const harmless[] = {"desc", "port", "locator", "data", NULL};
    scan *s = context;
    element parent = s->open[s->depth];
    if (s->skipped_depth > 0 || parent == DATA || parent == DEFAULT) {
        return skip_element(s); /* such as yEd's drawing instructions */
    }
    s->place.line = line;
    if (parent == DOCUMENT) {
        return strcmp(name, "graphml") == 0
                   ? enter(s, ROOT)
                   : stop(s, "this XML starts with <%s>, not <graphml>; export it as GraphML",
                          name);
    }
    if (parent == ROOT && strcmp(name, "key") == 0) {
        return start_key(s, tag);
    }
    if (parent == KEY && strcmp(name, "default") == 0) {
        return enter(s, DEFAULT);
    }
    if (parent != KEY && strcmp(name, "graph") == 0) {
        return start_graph(s, tag);
    }
    if (parent == GRAPH && (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0)) {
        return start_item(s, tag, name[0] == 'n' ? NODE : EDGE);
    }
    if (parent <= EDGE && strcmp(name, "data") == 0) {
        return start_data(s, tag, parent);
    }
    if (wt_text_choice(name, harmless) >= 0) {
        return skip_element(s);
    }
    return stop(s, "<%s> cannot stand in <%s> in a road network; correct or remove it", name,
                element_names[parent]);
}

static bool end_data(scan *s, element owner, const char *text) {
    key *used = s->data_key;
    int number = used->number[owner];
    used->in_use = used->in_use || !wt_is_idle_value(text);
    if (!text[0] || (owner != GRAPH && number < 0)) {
        return true;
    }
    bool *given = owner == GRAPH ? &used->on_graph : &s->given[number];
    if (*given) {
        wt_note(s->notes, WT_NOTE_ERROR, "attributes given twice", s->place,
                "this %s has a second %s, \"%.40s\"; keep one", element_names[owner], used->name,
                text);
        return true;
    }
    *given = true;
    if (owner == GRAPH) {
        return wt_network_file_add_setting(&s->graphml->graph, used->name, text, s->place.line,
                                           s->error);
    }
    wt_graphml_add(list_of(s, owner), number, text);
    return true;
}

static bool replace_text(char **kept, const char *text, wt_error *error) {
    free(*kept);
    *kept = wt_text_copy(text, error);
    return *kept != NULL;
}

static bool end_default(const scan *s, const char *text) {
    key *last = &s->keys[s->key_count - 1];
    bool ok = replace_text(&last->fallback, text, s->error);
    for (element owner = NODE; ok && owner <= EDGE; owner++) {
        ok = last->number[owner] < 0 ||
             (strlen(text) <= MAX_DEFAULT_BYTES
                  ? replace_text(&list_of(s, owner)->fallbacks[last->number[owner]], text, s->error)
                  : stop(s, "the default %s is longer than %d bytes, which is the limit",
                         last->name, MAX_DEFAULT_BYTES));
    }
    return ok;
}

static bool on_end(void *context, const char *text) {
    scan *s = context;
    if (s->skipped_depth > 0) {
        s->skipped_depth--;
        return true;
    }
    element closed = s->open[s->depth--];
    if (closed == DATA) {
        return end_data(s, s->open[s->depth], text);
    }
    if (closed == DEFAULT && text[0]) {
        return end_default(s, text);
    }
    if (closed == NODE || closed == EDGE) {
        wt_graphml_end(list_of(s, closed));
    }
    return true;
}

static bool is_read(const scan *s, const key *k) {
    return k->number[NODE] >= 0 || (k->serves[GRAPH] && (k->on_graph || !k->serves[EDGE])) ||
           (k->number[EDGE] >= 0 && (s->graphml->from_osm || is_ours(k->name, EDGE)));
}

/* An attribute that goes unread may be a slip. OSMnx's `travel_time` only repeats its speeds. */
static void note_unread(const scan *s, const key *k) {
    bool may_be_slip =
        !s->graphml->from_osm && !k->serves[NODE] && k->serves[EDGE] && strlen(k->name) > 2;
    const char *nearest =
        may_be_slip ? wt_text_nearest(k->name, wt_graphml_fields + WT_FIRST_EDGE_FIELD) : NULL;
    bool slip = nearest && !edges_have(s, nearest);
    if (slip) {
        wt_note(s->notes, WT_NOTE_WARNING, "edge attributes that may be misspelt",
                (wt_place){s->place.file, k->line},
                "the edge attribute \"%s\" is ignored; did you mean \"%s\"?", k->name, nearest);
    }
    bool repeats =
        s->graphml->from_osm && edges_have(s, "speed_kph") && strcmp(k->name, "travel_time") == 0;
    bool idle = !k->in_use && (!k->fallback || wt_is_idle_value(k->fallback));
    wt_unread_add(s->reading, s->place.file, WT_PART_ATTRIBUTE, k->name,
                  slip || repeats || idle ? WT_PART_HARMLESS : WT_PART_UNREAD);
}

static bool finish(scan *s) {
    if (!s->has_graph) {
        return wt_refuse(s->error, "%s: there is no <graph> in this file; export it again",
                         s->place.file);
    }
    for (size_t i = 0; i < s->key_count; i++) {
        const key *k = &s->keys[i];
        if (k->serves[GRAPH] && !k->serves[EDGE] && k->fallback && !k->on_graph &&
            !wt_network_file_add_setting(&s->graphml->graph, k->name, k->fallback, k->line,
                                         s->error)) {
            return false;
        }
        if (!is_read(s, k)) {
            note_unread(s, k);
        }
    }
    return s->graphml->edges.count > 0 ||
           wt_refuse(s->error, "%s: the graph has no edges; add the roads as <edge> elements",
                     s->place.file);
}

bool wt_graphml_scan(wt_graphml *graphml, wt_source *source, wt_reading *reading, wt_error *error) {
    scan *s;
    if (!WT_NEW(s, 1, error)) {
        return false;
    }
    graphml->store = (wt_graphml_store){source->text, source->text};
    graphml->nodes.store = graphml->edges.store = &graphml->store;
    graphml->edges.kind = 2;
    s->graphml = graphml;
    s->reading = reading;
    s->notes = &reading->notes;
    s->error = error;
    s->place.file = source->place.file;
    s->open[0] = DOCUMENT;
    bool ok = wt_xml_parse(source, &(wt_xml_handlers){on_start, on_end, s}, error) && finish(s);
    for (size_t i = 0; i < s->key_count; i++) {
        free(s->keys[i].name);
        free(s->keys[i].fallback);
    }
    for (int owner = 0; owner < OWNER_COUNT; owner++) {
        wt_names_clear(&s->key_ids[owner]);
    }
    free(s->keys);
    free(s);
    return ok;
}

void wt_graphml_clear(wt_graphml *graphml) {
    wt_graphml_list_clear(&graphml->nodes);
    wt_graphml_list_clear(&graphml->edges);
    wt_network_file_clear(&graphml->graph);
    *graphml = (wt_graphml){0};
}
