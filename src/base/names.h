/* A set of distinct strings, numbered from 0 in the order added: the ids of nodes, links, zones.
 * A zeroed struct is an empty set. */
#ifndef WT_BASE_NAMES_H
#define WT_BASE_NAMES_H

#include "base/error.h"

typedef struct wt_names {
    int count;
    char *bytes; /* the strings, end to end */
    size_t byte_count, byte_capacity;
    size_t *start_of_name;
    size_t start_capacity;
    int *name_in_slot; /* hash table: a name's number plus 1, or 0 */
    size_t slot_count;
} wt_names;

/* The number of `name`, which is added if it is new; -1 if memory ran out. */
int wt_names_add(wt_names *names, const char *name, wt_error *error);

/* The number of `name`, or -1. */
int wt_names_find(const wt_names *names, const char *name);

/* Valid until the next addition. */
static inline const char *wt_names_at(const wt_names *names, int number) {
    return names->bytes + names->start_of_name[number];
}

/* Fills the empty set `copy`. */
bool wt_names_copy(wt_names *copy, const wt_names *names, wt_error *error);

/* Frees the contents and leaves an empty set. */
void wt_names_clear(wt_names *names);

#endif
