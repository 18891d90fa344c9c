#include "base/names.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

/* The slot that holds `name`, or the empty one where it belongs. */
static size_t slot_of(const wt_names *names, const char *name) {
    uint64_t hash = 0xcbf29ce484222325; /* FNV-1a */
    for (const char *at = name; *at; at++) {
        hash = (hash ^ (unsigned char)*at) * 0x100000001b3;
    }
    size_t mask = names->slot_count - 1;
    size_t slot = (size_t)(hash ^ (hash >> 32)) & mask;
    while (names->name_in_slot[slot] &&
           strcmp(wt_names_at(names, names->name_in_slot[slot] - 1), name) != 0) {
        slot = (slot + 1) & mask;
    }
    return slot;
}

static bool grow_slots(wt_names *names, wt_error *error) {
    size_t slot_count = names->slot_count ? 4 * names->slot_count : 16;
    int *slots;
    if (!WT_NEW(slots, slot_count, error)) {
        return false;
    }
    free(names->name_in_slot);
    names->name_in_slot = slots;
    names->slot_count = slot_count;
    for (int number = 0; number < names->count; number++) {
        slots[slot_of(names, wt_names_at(names, number))] = number + 1;
    }
    return true;
}

int wt_names_add(wt_names *names, const char *name, wt_error *error) {
    if (2 * (size_t)names->count >= names->slot_count && !grow_slots(names, error)) {
        return -1;
    }
    size_t slot = slot_of(names, name);
    if (names->name_in_slot[slot]) {
        return names->name_in_slot[slot] - 1;
    }
    size_t size = strlen(name) + 1;
    if (!WT_RESERVE(names->bytes, names->byte_capacity, names->byte_count + size, error) ||
        !WT_RESERVE(names->start_of_name, names->start_capacity, names->count + 1, error)) {
        return -1;
    }
    memcpy(names->bytes + names->byte_count, name, size);
    names->start_of_name[names->count] = names->byte_count;
    names->byte_count += size;
    names->name_in_slot[slot] = ++names->count;
    return names->count - 1;
}

int wt_names_find(const wt_names *names, const char *name) {
    return names->count ? names->name_in_slot[slot_of(names, name)] - 1 : -1;
}

bool wt_names_copy(wt_names *copy, const wt_names *names, wt_error *error) {
    for (int number = 0; number < names->count; number++) {
        if (wt_names_add(copy, wt_names_at(names, number), error) < 0) {
            return false;
        }
    }
    return true;
}

void wt_names_clear(wt_names *names) {
    free(names->bytes);
    free(names->start_of_name);
    free(names->name_in_slot);
    *names = (wt_names){0};
}
