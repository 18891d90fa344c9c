/* OpenStreetMap's XML, as its website, JOSM, Overpass and osmium write it. libxml2 reads it, since
 * ReadOSM gives no lines, takes no gzip and would expand entities. */
#include "base/number.h"
#include "base/text.h"
#include "formats/osm/extract.h"
#include "formats/text/xml.h"

#include <string.h>

enum depth {
    ROOT = 1,
    ELEMENT,
    PART
};

typedef struct parser {
    wt_osm_extract *extract;
    wt_osm_element element;
    bool open, in_remark;
    int depth;
    long line;
    wt_error problem; /* without its place */
} parser;

static bool read_id(parser *p, const char *name, const wt_xml_element *tag, const char *attribute,
                    int64_t *id) {
    const char *text = wt_xml_attribute(tag, attribute);
    long long value = 0;
    bool ok = wt_parse_integer(text, &value);
    *id = value;
    return ok || wt_refuse(&p->problem, "this <%s> has the %s \"%.40s\"; give a whole number", name,
                           attribute, text);
}

static bool read_position(parser *p, const wt_xml_element *tag, wt_osm_head *head) {
    const char *lon = wt_xml_attribute(tag, "lon"), *lat = wt_xml_attribute(tag, "lat");
    return (wt_parse_number(lon, &head->lon) && wt_parse_number(lat, &head->lat)) ||
           wt_refuse(&p->problem,
                     "this node has lon \"%.40s\" and lat \"%.40s\"; give both in degrees, with a "
                     "decimal point",
                     lon, lat);
}

/* JOSM keeps what its user has deleted, and marks it. */
static bool start_element(parser *p, const char *name, const wt_xml_element *tag) {
    int kind = wt_text_choice(name, wt_osm_kind_names);
    p->in_remark = strcmp(name, "remark") == 0;
    p->open = kind >= 0 && strcmp(wt_xml_attribute(tag, "action"), "delete") != 0 &&
              strcmp(wt_xml_attribute(tag, "visible"), "false") != 0;
    wt_osm_head *head = &p->element.head;
    *head = (wt_osm_head){.kind = (uint32_t)kind, .line = (uint32_t)p->line};
    return !p->open || (read_id(p, name, tag, "id", &head->id) &&
                        (kind != WT_OSM_NODE || read_position(p, tag, head)));
}

/* Overpass's "out geom" gives the position with the reference, and no node besides. */
static bool add_way_node(parser *p, const wt_xml_element *tag) {
    wt_osm_element node = {.head.kind = WT_OSM_NODE};
    return read_id(p, "nd", tag, "ref", &node.head.id) &&
           wt_osm_add_member(&p->element, WT_OSM_NODE, node.head.id, "", &p->problem) &&
           (!wt_xml_attribute(tag, "lat")[0] ||
            (read_position(p, tag, &node.head) &&
             wt_osm_extract_add(p->extract, &node, &p->problem)));
}

static bool start_part(parser *p, const char *name, const wt_xml_element *tag) {
    if (strcmp(name, "tag") == 0) {
        return wt_osm_add_tag(&p->element, wt_xml_attribute(tag, "k"), wt_xml_attribute(tag, "v"),
                              &p->problem);
    }
    if (p->element.head.kind == WT_OSM_WAY && strcmp(name, "nd") == 0) {
        return add_way_node(p, tag);
    }
    if (p->element.head.kind != WT_OSM_RELATION || strcmp(name, "member") != 0) {
        return true;
    }
    const char *type = wt_xml_attribute(tag, "type");
    int kind = wt_text_choice(type, wt_osm_kind_names);
    int64_t id;
    return (kind >= 0 ||
            wt_refuse(&p->problem,
                      "this <member> has the type \"%.40s\"; give node, way or relation", type)) &&
           read_id(p, name, tag, "ref", &id) &&
           wt_osm_add_member(&p->element, (wt_osm_kind)kind, id, wt_xml_attribute(tag, "role"),
                             &p->problem);
}

static bool on_start(void *context, const char *name, const wt_xml_element *tag, long line) {
    parser *p = context;
    p->line = line;
    if (++p->depth == ROOT) {
        return strcmp(name, "osm") == 0 ||
               wt_refuse(&p->problem,
                         "this XML starts with <%.40s>, not <osm>, so it is no extract; download "
                         "the map as .osm or .osm.pbf",
                         name);
    }
    return p->depth == ELEMENT ? start_element(p, name, tag)
                               : p->depth != PART || !p->open || start_part(p, name, tag);
}

static bool on_end(void *context, const char *text) {
    parser *p = context;
    if (p->depth-- != ELEMENT) {
        return true;
    }
    if (p->in_remark && strstr(text, "error")) {
        return wt_refuse(
            &p->problem,
            "the server did not finish this extract (%.120s); download it again, or a smaller one",
            text);
    }
    return !p->open || wt_osm_extract_add(p->extract, &p->element, &p->problem);
}

bool wt_osm_parse_xml(wt_osm_extract *extract, wt_error *error) {
    parser p = {.extract = extract};
    bool ok = wt_xml_parse_file(extract->path, &(wt_xml_handlers){on_start, on_end, &p}, error);
    if (p.problem.message[0]) {
        wt_error_set(error, p.problem.status, "%s:%ld: %s", extract->path, p.line,
                     p.problem.message);
    }
    wt_osm_element_clear(&p.element);
    return ok;
}
