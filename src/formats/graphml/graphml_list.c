/* An item is packed as its line, its kind plus whether it is directed, and its id, source and
 * target. For each attribute follow the number of its name, plus 1, and its text; then a 0. Beside
 * the texts that is 13 bytes, as many as <node id=""/> has. */
#include "formats/graphml/graphml_list.h"

#include <stdlib.h>
#include <string.h>

void wt_graphml_start(wt_graphml_list *list, long line, bool directed, const char *const ends[3]) {
    char *at = mempcpy(list->store->end, &line, sizeof line);
    *at++ = (char)(list->kind + directed);
    list->store->end = stpcpy(stpcpy(stpcpy(at, ends[0]) + 1, ends[1]) + 1, ends[2]) + 1;
    list->count++;
}

void wt_graphml_add(wt_graphml_list *list, int name, const char *text) {
    *list->store->end++ = (char)(name + 1);
    list->store->end = stpcpy(list->store->end, text) + 1;
}

void wt_graphml_end(wt_graphml_list *list) {
    *list->store->end++ = 0;
}

static const char *unpack_text(const char **at) {
    const char *text = *at;
    *at += strlen(text) + 1;
    return text;
}

/* False if the item is the other list's. */
static bool unpack(const wt_graphml_list *list, wt_graphml_item *item) {
    const char *at = list->store->start + item->end;
    memcpy(&item->line, at, sizeof item->line);
    at += sizeof item->line;
    item->directed = *at % 2;
    bool own = *at++ - item->directed == list->kind;
    item->id = unpack_text(&at);
    item->source = unpack_text(&at);
    item->target = unpack_text(&at);
    wt_tag *next = item->attributes;
    for (int name; (name = (unsigned char)*at++);) {
        *next++ = (wt_tag){own ? wt_names_at(&list->names, name - 1) : "", unpack_text(&at)};
    }
    for (int name = 0; name < list->names.count; name++) {
        if (list->fallbacks[name]) {
            *next++ = (wt_tag){wt_names_at(&list->names, name), list->fallbacks[name]};
        }
    }
    item->attribute_count = (size_t)(next - item->attributes);
    item->end = (size_t)(at - list->store->start);
    return own;
}

bool wt_graphml_next(const wt_graphml_list *list, wt_graphml_item *item) {
    bool found = false;
    while (!found && item->number < list->count) {
        found = unpack(list, item);
    }
    item->number += found;
    return found;
}

void wt_graphml_list_clear(wt_graphml_list *list) {
    for (int name = 0; name < list->names.count; name++) {
        free(list->fallbacks[name]);
    }
    wt_names_clear(&list->names);
}
