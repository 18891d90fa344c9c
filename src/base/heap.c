#include "base/heap.h"

#include "base/memory.h"

bool wt_heap_push(wt_heap *heap, double key, int item, wt_error *error) {
    if (!WT_RESERVE(heap->entries, heap->capacity, heap->count + 1, error)) {
        return false;
    }
    size_t at = heap->count++;
    for (; at > 0 && heap->entries[(at - 1) / 2].key > key; at = (at - 1) / 2) {
        heap->entries[at] = heap->entries[(at - 1) / 2];
    }
    heap->entries[at] = (wt_heap_entry){key, item};
    return true;
}

wt_heap_entry wt_heap_pop(wt_heap *heap) {
    wt_heap_entry *entries = heap->entries;
    wt_heap_entry least = entries[0], last = entries[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += entries[child + 1].key < entries[child].key; /* `last` is still there to read */
        if (entries[child].key >= last.key) {
            break;
        }
        entries[at] = entries[child];
        at = child;
    }
    entries[at] = last;
    return least;
}
