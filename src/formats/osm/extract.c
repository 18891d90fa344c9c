#include "formats/osm/extract.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/osm_tags.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum key_use {
    FOR_ROADS,
    FOR_OTHERS,
    DROPPED
};

enum {
    MOST_KEPT_TAGS = 256 /* on one element */
};

bool wt_osm_qualifies(const char *key) {
    char stem[32];
    wt_print(stem, sizeof stem, "%.*s", (int)strcspn(key, ":"), key);
    bool is_label = strcmp(stem, "name") == 0 || strcmp(stem, "ref") == 0;
    return !wt_osm_reads(key) && !strstr(key, "bicycle") &&
           (wt_text_starts_with(key, "max") || (!is_label && wt_osm_reads(stem)));
}

static enum key_use use_of(const char *key) {
    /* clang-format off */
    static const char *const others[] = {
        "area", "service", "toll", "route", "barrier", "direction", "traffic_signals:direction",
        "noexit", "type", "except", "hour_on", "day_on", "time", "building", "building:levels",
        "height", "landuse", "amenity", "shop", "office", "tourism", "place", "boundary",
        "admin_level", NULL};
    /* clang-format on */
    if (wt_osm_reads(key)) {
        return FOR_ROADS;
    }
    bool kept = wt_text_choice(key, others) >= 0 || wt_text_starts_with(key, "restriction") ||
                wt_osm_qualifies(key);
    return kept ? FOR_OTHERS : DROPPED;
}

/* The number of `key`, or -1. */
static int add_key(wt_osm_extract *extract, const char *key, wt_error *error) {
    int known = extract->keys.count;
    int number = WT_RESERVE(extract->use_of_key, extract->use_capacity, known + 1, error)
                     ? wt_names_add(&extract->keys, key, error)
                     : -1;
    if (number == known) {
        extract->use_of_key[number] = (char)use_of(key);
    }
    return number;
}

static bool comes_before(const wt_osm_extract *extract, int key, int other) {
    int order = extract->use_of_key[key] - extract->use_of_key[other];
    return order < 0 || (order == 0 && key < other);
}

static bool add_tag(wt_osm_extract *extract, wt_osm_item *item, int key, const char *text,
                    wt_error *error) {
    if (item->tag_count == MOST_KEPT_TAGS || extract->tag_count == WT_OSM_MAX_ELEMENTS) {
        return wt_refuse(
            error, "more than %d tags of use on one element, or %d in all, which is the limit",
            MOST_KEPT_TAGS, WT_OSM_MAX_ELEMENTS);
    }
    int value = wt_names_add(&extract->values, text, error);
    if (value < 0 ||
        !WT_RESERVE(extract->numbered_tags, extract->tag_capacity, extract->tag_count + 1, error)) {
        return false;
    }
    int(*tags)[2] = extract->numbered_tags;
    size_t at = extract->tag_count++;
    for (; at > item->first_tag && comes_before(extract, key, tags[at - 1][0]); at--) {
        memcpy(tags[at], tags[at - 1], sizeof tags[at]);
    }
    tags[at][0] = key;
    tags[at][1] = value;
    item->tag_count++;
    item->road_tag_count += extract->use_of_key[key] == FOR_ROADS;
    return true;
}

static bool add_tags(wt_osm_extract *extract, const wt_osm_element *element, wt_osm_item *item,
                     wt_error *error) {
    bool ok = true;
    for (size_t at = 0; ok && at < element->head.text_size;) {
        const char *key = element->text + at, *value = key + strlen(key) + 1;
        int number = add_key(extract, key, error);
        ok = number >= 0 && (extract->use_of_key[number] == DROPPED ||
                             add_tag(extract, item, number, value, error));
        at += strlen(key) + strlen(value) + 2;
    }
    return ok;
}

static bool has_room(size_t count, const char *what, wt_error *error) {
    return count <= WT_OSM_MAX_ELEMENTS ||
           wt_refuse(error, "more than %d %ss, which is the limit; cut a smaller extract",
                     WT_OSM_MAX_ELEMENTS, what);
}

static bool add_node(wt_osm_extract *extract, const wt_osm_head *head, wt_error *error) {
    if (!(fabs(head->lon) <= 180 && fabs(head->lat) <= 90)) {
        return wt_refuse(error,
                         "node %" PRId64 " is at longitude %g and latitude %g, which is not on the "
                         "globe; download the extract again",
                         head->id, head->lon, head->lat);
    }
    if (!has_room(extract->node_count + 1, "node", error) ||
        !WT_RESERVE(extract->nodes, extract->node_capacity, extract->node_count + 1, error)) {
        return false;
    }
    extract->nodes[extract->node_count++] =
        (wt_osm_node){head->id, (int32_t)lround(head->lon * 1e7), (int32_t)lround(head->lat * 1e7)};
    return true;
}

static bool add_way_nodes(wt_osm_extract *extract, const wt_osm_element *element, wt_osm_item *way,
                          wt_error *error) {
    size_t needed = extract->way_node_count + element->head.member_count;
    if (!has_room(needed, "nodes of way", error) ||
        !WT_RESERVE(extract->way_nodes, extract->way_node_capacity, needed, error)) {
        return false;
    }
    way->first = (uint32_t)extract->way_node_count;
    for (uint32_t i = 0; i < element->head.member_count; i++) {
        if (i == 0 || element->members[i].id != element->members[i - 1].id) {
            extract->way_nodes[way->first + way->count++] = element->members[i].id;
        }
    }
    extract->way_node_count += way->count;
    return true;
}

static bool add_members(wt_osm_extract *extract, const wt_osm_element *element,
                        wt_osm_item *relation, wt_error *error) {
    size_t needed = extract->member_count + element->head.member_count;
    if (!has_room(needed, "members of relation", error) ||
        !WT_RESERVE(extract->members, extract->member_capacity, needed, error)) {
        return false;
    }
    relation->first = (uint32_t)extract->member_count;
    for (; relation->count < element->head.member_count; relation->count++) {
        extract->members[extract->member_count++] = element->members[relation->count];
    }
    return true;
}

bool wt_osm_extract_add(wt_osm_extract *extract, const wt_osm_element *element, wt_error *error) {
    const wt_osm_head *head = &element->head;
    wt_osm_item item = {
        .id = head->id, .first_tag = (uint32_t)extract->tag_count, .line = head->line};
    wt_osm_items *items = &extract->items[head->kind];
    bool ok = add_tags(extract, element, &item, error) &&
              (head->kind == WT_OSM_NODE  ? add_node(extract, head, error)
               : head->kind == WT_OSM_WAY ? add_way_nodes(extract, element, &item, error)
                                          : add_members(extract, element, &item, error));
    if (!ok || (head->kind == WT_OSM_NODE && item.tag_count == 0)) {
        return ok;
    }
    if (!has_room(items->count + 1, wt_osm_kind_names[head->kind], error) ||
        !WT_RESERVE(items->at, items->capacity, items->count + 1, error)) {
        return false;
    }
    items->at[items->count++] = item;
    return true;
}

/* Nodes and items both begin with their id. */
static int compare_ids(const void *a, const void *b) {
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

/* qsort need not keep the order of equals, so the rest of a repeated node decides. */
static int compare_nodes(const void *a, const void *b) {
    int order = compare_ids(a, b);
    return order != 0 ? order : memcmp(a, b, sizeof(wt_osm_node));
}

static int compare_items(const void *a, const void *b) {
    const wt_osm_item *first = a, *second = b;
    int64_t later =
        ((int64_t)first->first + first->first_tag) - ((int64_t)second->first + second->first_tag);
    return first->id != second->id ? compare_ids(a, b) : (later > 0) - (later < 0);
}

/* Returns how many are left. */
static size_t sort_by_id(void *array, size_t count, size_t size,
                         int (*compare)(const void *, const void *)) {
    char *bytes = array;
    size_t kept = 1;
    while (kept < count && compare_ids(bytes + (kept - 1) * size, bytes + kept * size) < 0) {
        kept++;
    }
    if (kept >= count) {
        return count;
    }
    qsort(array, count, size, compare);
    kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 == count || compare_ids(bytes + i * size, bytes + (i + 1) * size) != 0) {
            memmove(bytes + kept++ * size, bytes + i * size, size);
        }
    }
    return kept;
}

bool wt_osm_extract_finish(wt_osm_extract *extract, wt_error *error) {
    extract->node_count =
        sort_by_id(extract->nodes, extract->node_count, sizeof(wt_osm_node), compare_nodes);
    for (int kind = 0; kind < WT_OSM_KINDS; kind++) {
        wt_osm_items *items = &extract->items[kind];
        size_t count = sort_by_id(items->at, items->count, sizeof(wt_osm_item), compare_items);
        extract->repeated += kind == WT_OSM_NODE ? 0 : items->count - count;
        items->count = count;
    }
    for (size_t i = 0; i < extract->way_node_count; i++) {
        extract->way_nodes[i] = wt_osm_find_node(extract, extract->way_nodes[i]);
    }
    if (!WT_NEW(extract->tags, extract->tag_count, error)) {
        return false;
    }
    for (size_t i = 0; i < extract->tag_count; i++) {
        extract->tags[i] = (wt_tag){wt_names_at(&extract->keys, extract->numbered_tags[i][0]),
                                    wt_names_at(&extract->values, extract->numbered_tags[i][1])};
    }
    free(extract->numbered_tags);
    extract->numbered_tags = NULL;
    return true;
}

static const void *search(int64_t id, const void *array, size_t count, size_t size) {
    return count > 0 ? bsearch(&id, array, count, size, compare_ids) : NULL;
}

int wt_osm_find_node(const wt_osm_extract *extract, int64_t id) {
    const wt_osm_node *node = search(id, extract->nodes, extract->node_count, sizeof *node);
    return node ? (int)(node - extract->nodes) : -1;
}

const wt_osm_item *wt_osm_find(const wt_osm_extract *extract, wt_osm_kind kind, int64_t id) {
    return search(id, extract->items[kind].at, extract->items[kind].count, sizeof(wt_osm_item));
}

void wt_osm_extract_clear(wt_osm_extract *extract) {
    for (int kind = 0; kind < WT_OSM_KINDS; kind++) {
        free(extract->items[kind].at);
    }
    free(extract->nodes);
    free(extract->way_nodes);
    free(extract->members);
    free(extract->use_of_key);
    free(extract->numbered_tags);
    free(extract->tags);
    wt_names_clear(&extract->keys);
    wt_names_clear(&extract->values);
    *extract = (wt_osm_extract){0};
}
