#include "formats/osm/element.h"

#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

const char *const wt_osm_kind_names[] = {"node", "way", "relation", NULL};

bool wt_osm_add_tag(wt_osm_element *element, const char *key, const char *value, wt_error *error) {
    wt_osm_head *head = &element->head;
    size_t size = head->text_size + strlen(key) + strlen(value) + 2;
    if (size > WT_OSM_MAX_TAG_BYTES) {
        return wt_refuse(error, "%s %" PRId64 " has more than %d bytes of tags, which is the limit",
                         wt_osm_kind_names[head->kind], head->id, WT_OSM_MAX_TAG_BYTES);
    }
    if (!WT_RESERVE(element->text, element->text_capacity, size, error)) {
        return false;
    }
    stpcpy(stpcpy(element->text + head->text_size, key) + 1, value);
    head->text_size = (uint32_t)size;
    return true;
}

bool wt_osm_add_member(wt_osm_element *element, wt_osm_kind kind, int64_t id, const char *role,
                       wt_error *error) {
    static const char *const roles[] = {"from", "via", "to", "outer", "inner", NULL};
    wt_osm_head *head = &element->head;
    if (head->member_count == WT_OSM_MAX_MEMBERS) {
        return wt_refuse(error, "%s %" PRId64 " has more than %d members, which is the limit",
                         wt_osm_kind_names[head->kind], head->id, WT_OSM_MAX_MEMBERS);
    }
    if (!WT_RESERVE(element->members, element->member_capacity, head->member_count + 1, error)) {
        return false;
    }
    int number = role[0] ? wt_text_choice(role, roles) : WT_ROLE_OUTER;
    element->members[head->member_count++] =
        (wt_osm_member){id, kind, number < 0 ? WT_ROLE_OTHER : (wt_osm_role)number};
    return true;
}

void wt_osm_element_clear(wt_osm_element *element) {
    free(element->members);
    free(element->text);
    *element = (wt_osm_element){0};
}
