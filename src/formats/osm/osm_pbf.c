/* PBF through ReadOSM. It trusts the numbers in a block, and crashes on wrong ones, so it runs in a
 * process of its own that sends the elements back: each a head, its members and its tags. */
#include "base/memory.h"
#include "formats/demand/child.h"
#include "formats/osm/extract.h"
#include "formats/osm/pbf_check.h"
#include "formats/text/encoding.h"

#include <late/readosm.h>

enum {
    THE_END = WT_OSM_KINDS, /* as the kind of a last head, which a wt_error follows */
    BASE_SECONDS = 10,
    BYTES_PER_SECOND = 200000
};

typedef struct sender {
    FILE *out;
    wt_osm_element *element;
    wt_error *problem;
} sender;

static void put(FILE *out, const void *items, size_t size, size_t count) {
    if (count > 0) {
        fwrite_unlocked(items, size, count, out);
    }
}

static int send_element(const sender *s, bool ok, const readosm_tag *tags, int count) {
    const wt_osm_element *element = s->element;
    for (int i = 0; ok && i < count; i++) {
        ok = wt_osm_add_tag(s->element, tags[i].key, tags[i].value, s->problem);
    }
    if (ok) {
        put(s->out, &element->head, sizeof element->head, 1);
        put(s->out, element->members, sizeof *element->members, element->head.member_count);
        put(s->out, element->text, 1, element->head.text_size);
    }
    return ok ? READOSM_OK : READOSM_ABORT;
}

static int send_node(const void *context, const readosm_node *node) {
    const sender *s = context;
    s->element->head =
        (wt_osm_head){node->id, node->longitude, node->latitude, .kind = WT_OSM_NODE};
    return send_element(s, true, node->tags, node->tag_count);
}

static int send_way(const void *context, const readosm_way *way) {
    const sender *s = context;
    s->element->head = (wt_osm_head){.id = way->id, .kind = WT_OSM_WAY};
    bool ok = true;
    for (int i = 0; ok && i < way->node_ref_count; i++) {
        ok = wt_osm_add_member(s->element, WT_OSM_NODE, way->node_refs[i], "", s->problem);
    }
    return send_element(s, ok, way->tags, way->tag_count);
}

static int send_relation(const void *context, const readosm_relation *relation) {
    const sender *s = context;
    s->element->head = (wt_osm_head){.id = relation->id, .kind = WT_OSM_RELATION};
    bool ok = true;
    for (int i = 0; ok && i < relation->member_count; i++) {
        const readosm_member *member = &relation->members[i];
        wt_osm_kind kind = member->member_type == READOSM_MEMBER_NODE  ? WT_OSM_NODE
                           : member->member_type == READOSM_MEMBER_WAY ? WT_OSM_WAY
                                                                       : WT_OSM_RELATION;
        ok = wt_osm_add_member(s->element, kind, member->id, member->role ? member->role : "",
                               s->problem);
    }
    return send_element(s, ok, relation->tags, relation->tag_count);
}

static void send_all(const void *path, FILE *out) {
    wt_osm_element element = {0};
    wt_error problem = {0};
    const void *handle;
    int status = readosm_open(path, &handle);
    if (status == READOSM_OK) {
        status = readosm_parse(handle, &(sender){out, &element, &problem}, send_node, send_way,
                               send_relation);
    }
    readosm_close(handle);
    if (status != READOSM_OK && !problem.message[0]) {
        wt_error_set(&problem, WT_BAD_INPUT, "%s",
                     status == READOSM_INVALID_SUFFIX
                         ? "this is a PBF file; give it a name that ends in .osm.pbf"
                         : "ReadOSM cannot make sense of a block, so the file is damaged or of an "
                           "unusual form; download it again, or save it as XML");
    }
    put(out, &(wt_osm_head){.kind = THE_END}, sizeof(wt_osm_head), 1);
    put(out, &problem, sizeof problem, 1);
    wt_osm_element_clear(&element);
}

static bool take(FILE *in, void *items, size_t size, size_t count, wt_error *problem) {
    return count == 0 || fread_unlocked(items, size, count, in) == count ||
           wt_refuse(problem, "the file is damaged: ReadOSM crashed on it, or ran past the limit "
                              "on processor time; download it again");
}

static bool take_rest(FILE *in, wt_osm_element *element, wt_error *problem) {
    const wt_osm_head *head = &element->head;
    bool ok = WT_RESERVE(element->members, element->member_capacity, head->member_count, problem) &&
              WT_RESERVE(element->text, element->text_capacity, head->text_size, problem) &&
              take(in, element->members, sizeof *element->members, head->member_count, problem) &&
              take(in, element->text, 1, head->text_size, problem);
    return ok &&
           (wt_is_utf8(element->text, head->text_size) ||
            wt_refuse(
                problem,
                "%s %lld has a tag that is not UTF-8, so the file is damaged; download it again",
                wt_osm_kind_names[head->kind], (long long)head->id));
}

static bool take_all(FILE *in, wt_osm_extract *extract, wt_error *problem) {
    wt_osm_element element = {0};
    bool ok = true;
    while (ok && (ok = take(in, &element.head, sizeof element.head, 1, problem)) &&
           element.head.kind < THE_END) {
        ok = take_rest(in, &element, problem) && wt_osm_extract_add(extract, &element, problem);
    }
    wt_osm_element_clear(&element);
    return ok && take(in, problem, sizeof *problem, 1, problem) && !problem->message[0];
}

bool wt_osm_parse_pbf(wt_osm_extract *extract, wt_error *error) {
    size_t size;
    wt_child child;
    if (!wt_pbf_check(extract->path, &size, error) || !wt_late_load(&wt_late_readosm, error) ||
        !wt_child_start(&child, send_all, extract->path, BASE_SECONDS + size / BYTES_PER_SECOND,
                        error)) {
        return false;
    }
    wt_error problem = {0};
    bool ok = take_all(child.output, extract, &problem);
    wt_child_stop(&child);
    if (!ok) {
        wt_error_set(error, problem.status, "%s: %s", extract->path, problem.message);
    }
    return ok;
}
