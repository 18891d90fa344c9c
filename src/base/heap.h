/* A priority queue of integers, least key first. A zeroed struct is empty; free `entries`.
 * To lower an item's key, push it again and pass over the stale entry when it comes out. */
#ifndef WT_BASE_HEAP_H
#define WT_BASE_HEAP_H

#include "base/error.h"

typedef struct wt_heap_entry {
    double key;
    int item;
} wt_heap_entry;

typedef struct wt_heap {
    wt_heap_entry *entries;
    size_t count, capacity;
} wt_heap;

bool wt_heap_push(wt_heap *heap, double key, int item, wt_error *error);

/* The heap must not be empty. */
wt_heap_entry wt_heap_pop(wt_heap *heap);

#endif
