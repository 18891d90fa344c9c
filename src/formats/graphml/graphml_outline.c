#include "formats/graphml/graphml_outline.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/graphml/graphml_size.h"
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
    MAX_COPIED_BYTES = 1000,
    ASIDE = '@',             /* in the copy, before a number in `long_values` */
    MAX_DEFAULT_BYTES = 1000 /* it is repeated for each node or edge, much as an entity would be */
};

typedef struct key {
    char *name;             /* in lower case, with underscores */
    char *fallback;         /* its <default>, or NULL */
    int field[OWNER_COUNT]; /* what it means on a node and on an edge, or -1 */
    bool serves[OWNER_COUNT];
    bool on_graph; /* the graph has a value for it */
    long line;
} key;

typedef struct scan {
    wt_graphml_outline *outline;
    wt_notes *notes;
    wt_error *error;
    wt_place place;
    element open[5]; /* at most document, graphml, graph, edge, data */
    int depth, skipped_depth;
    key *keys;
    size_t key_count, key_capacity;
    wt_names key_ids[OWNER_COUNT];
    int key_of_id[OWNER_COUNT][MAX_KEYS];
    key *data_key;                      /* of the open <data> */
    bool given[WT_GRAPHML_FIELD_COUNT]; /* on the open node or edge */
    bool has_graph, directed;
    FILE *copy;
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
    int field = wt_text_choice(added->name, wt_graphml_fields);
    if (field >= 0 && owner == (field < WT_FIRST_EDGE_FIELD ? NODE : EDGE)) {
        added->field[owner] = field;
        s->outline->has_field[field] = true;
    }
    return true;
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
                   .field = {-1, -1, -1},
                   .line = s->place.line};
    bool ok = added->name != NULL;
    for (element i = GRAPH; ok && i <= EDGE; i++) {
        if (!owner[0] || wt_text_equal(owner, "all") || wt_text_equal(owner, element_names[i])) {
            ok = register_key(s, id, i);
        }
    }
    return ok && enter(s, KEY);
}

static bool copy_text(const scan *s, const char *text) {
    if (text[0] != ASIDE && strlen(text) <= MAX_COPIED_BYTES) {
        wt_xml_put(s->copy, text);
        return true;
    }
    int number = wt_names_add(&s->outline->long_values, text, s->error);
    fprintf(s->copy, "%c%d", ASIDE, number);
    return number >= 0;
}

/* Several keys may share a name: NetworkX declares one for each type of value. */
static bool copy_keys(const scan *s) {
    bool ok = true;
    fputs("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n", s->copy);
    for (int field = 0; field < WT_GRAPHML_FIELD_COUNT; field++) {
        element owner = field < WT_FIRST_EDGE_FIELD ? NODE : EDGE;
        const char *fallback = "";
        for (size_t i = 0; i < s->key_count; i++) {
            if (s->keys[i].field[owner] == field && s->keys[i].fallback) {
                fallback = s->keys[i].fallback;
            }
        }
        if (s->outline->has_field[field]) {
            fprintf(s->copy, "<key id=\"%d\" for=\"%s\" attr.name=\"%s\" attr.type=\"string\">",
                    field, element_names[owner], wt_graphml_fields[field]);
            fputs("<default>", s->copy);
            ok = ok && copy_text(s, fallback);
            fputs("</default></key>\n", s->copy);
        }
    }
    return ok;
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
    bool copied = copy_keys(s);
    fputs("<graph edgedefault=\"directed\">\n", s->copy);
    return copied && enter(s, GRAPH);
}

/* The vertex that the attribute `name` of a node or an edge calls, or -1. */
static int vertex_of(scan *s, const wt_xml_element *tag, element owner, const char *name) {
    const char *id = wt_xml_attribute(tag, name);
    if (!id[0]) {
        stop(s, "this <%s> has no %s; give it one", element_names[owner], name);
        return -1;
    }
    return wt_names_add(&s->outline->vertex_ids, id, s->error);
}

static bool start_node(scan *s, const wt_xml_element *tag) {
    wt_graphml_outline *outline = s->outline;
    int vertex = vertex_of(s, tag, NODE, "id");
    if (vertex < 0 ||
        !WT_RESERVE(outline->nodes, outline->node_capacity, outline->node_count + 1, s->error)) {
        return false;
    }
    outline->nodes[outline->node_count++] = (wt_graphml_node){vertex, s->place.line};
    fprintf(s->copy, "<node id=\"%d\">", vertex);
    return enter(s, NODE);
}

static bool start_edge(scan *s, const wt_xml_element *tag) {
    wt_graphml_outline *outline = s->outline;
    wt_graphml_edge edge = {.id = -1, .directed = s->directed, .line = s->place.line};
    const char *id = wt_xml_attribute(tag, "id"), *directed = wt_xml_attribute(tag, "directed");
    if (directed[0] && !wt_parse_flag(directed, &edge.directed)) {
        return stop(s, "directed is \"%s\"; give true or false", directed);
    }
    int source = vertex_of(s, tag, EDGE, "source");
    int target = source < 0 ? -1 : vertex_of(s, tag, EDGE, "target");
    if (target < 0 ||
        !WT_RESERVE(outline->edges, outline->edge_capacity, outline->edge_count + 1, s->error)) {
        return false;
    }
    edge.id = id[0] ? wt_names_add(&outline->edge_ids, id, s->error) : -1;
    outline->edges[outline->edge_count++] = edge;
    fprintf(s->copy, "<edge source=\"%d\" target=\"%d\">", source, target);
    return (edge.id >= 0 || !id[0]) && enter(s, EDGE);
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
        memset(s->given, 0, sizeof s->given);
        return name[0] == 'n' ? start_node(s, tag) : start_edge(s, tag);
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

const char *wt_graphml_value(const wt_graphml_outline *outline, const char *copied) {
    return copied[0] == ASIDE
               ? wt_names_at(&outline->long_values, (int)strtol(copied + 1, NULL, 10))
               : copied;
}

static bool end_data(scan *s, element owner, const char *text) {
    key *used = s->data_key;
    int field = used->field[owner];
    if (!text[0] || (owner != GRAPH && field < 0)) {
        return true;
    }
    bool *given = owner == GRAPH ? &used->on_graph : &s->given[field];
    if (*given) {
        wt_note(s->notes, WT_NOTE_ERROR, "attributes given twice", s->place,
                "this %s has a second %s, \"%.40s\"; keep one", element_names[owner], used->name,
                text);
        return true;
    }
    *given = true;
    if (owner == GRAPH) {
        return wt_network_file_add_setting(&s->outline->graph, used->name, text, s->place.line,
                                           s->error);
    }
    fprintf(s->copy, "<data key=\"%d\">", field);
    bool copied = copy_text(s, text);
    fputs("</data>", s->copy);
    return copied;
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
        key *last = &s->keys[s->key_count - 1];
        if ((last->field[NODE] >= 0 || last->field[EDGE] >= 0) &&
            strlen(text) > MAX_DEFAULT_BYTES) {
            return stop(s, "the default %s is longer than %d bytes, which is the limit", last->name,
                        MAX_DEFAULT_BYTES);
        }
        free(last->fallback);
        last->fallback = wt_text_copy(text, s->error);
        return last->fallback != NULL;
    }
    if (closed <= EDGE || closed == ROOT) {
        fprintf(s->copy, "</%s>\n", element_names[closed]);
    }
    return true;
}

/* Says which edge attributes go unused, since one may be a slip or a name that we do not know. */
static void note_unused_keys(const scan *s) {
    const char *own[WT_EDGE_HIGHWAY - WT_FIRST_EDGE_FIELD + 1] = {0};
    memcpy(own, wt_graphml_fields + WT_FIRST_EDGE_FIELD, sizeof own - sizeof own[0]);
    bool from_osm = s->outline->has_field[WT_EDGE_HIGHWAY];
    for (size_t i = 0; !from_osm && i < s->key_count; i++) {
        const key *unused = &s->keys[i];
        if (!unused->serves[EDGE] || unused->serves[NODE] || unused->field[EDGE] >= 0) {
            continue;
        }
        wt_place place = {s->place.file, unused->line};
        const char *nearest = strlen(unused->name) > 2 ? wt_text_nearest(unused->name, own) : NULL;
        if (nearest && !s->outline->has_field[wt_text_choice(nearest, wt_graphml_fields)]) {
            wt_note(s->notes, WT_NOTE_WARNING, "edge attributes that may be misspelt", place,
                    "the edge attribute \"%s\" is ignored; did you mean \"%s\"?", unused->name,
                    nearest);
        } else {
            wt_note(s->notes, WT_NOTE_READ, "edge attributes that are not used", place,
                    "the edge attribute \"%s\" is ignored", unused->name);
        }
    }
}

static bool finish(scan *s) {
    if (!s->has_graph) {
        return wt_refuse(s->error, "%s: there is no <graph> in this file; export it again",
                         s->place.file);
    }
    for (size_t i = 0; i < s->key_count; i++) {
        const key *k = &s->keys[i];
        if (k->serves[GRAPH] && !k->serves[EDGE] && k->fallback && !k->on_graph &&
            !wt_network_file_add_setting(&s->outline->graph, k->name, k->fallback, k->line,
                                         s->error)) {
            return false;
        }
    }
    note_unused_keys(s);
    return (fflush(s->copy) == 0 && !ferror(s->copy)) ||
           wt_fail(s->error, "%s: out of memory", s->place.file);
}

bool wt_graphml_outline_read(wt_graphml_outline *outline, const wt_source *source, wt_notes *notes,
                             wt_error *error) {
    scan *s;
    if (!wt_graphml_check_size(source, error) || !WT_NEW(s, 1, error)) {
        return false;
    }
    s->outline = outline;
    s->notes = notes;
    s->error = error;
    s->place.file = source->place.file;
    s->open[0] = DOCUMENT;
    s->copy = open_memstream(&outline->copy, &outline->copy_size);
    bool ok = (s->copy || wt_fail(error, "%s: out of memory", s->place.file)) &&
              wt_xml_parse(source, &(wt_xml_handlers){on_start, on_end, s}, error) && finish(s);
    if (s->copy) {
        fclose(s->copy);
    }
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

void wt_graphml_outline_clear(wt_graphml_outline *outline) {
    wt_names_clear(&outline->vertex_ids);
    wt_names_clear(&outline->edge_ids);
    wt_names_clear(&outline->long_values);
    wt_network_file_clear(&outline->graph);
    free(outline->nodes);
    free(outline->edges);
    free(outline->copy);
    *outline = (wt_graphml_outline){0};
}
