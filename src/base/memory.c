#include "base/memory.h"

#include <string.h>

static void report_exhaustion(size_t count, size_t size, wt_error *error) {
    wt_error_set(error, WT_FAILURE, "out of memory while asking for %.0f MB",
                 1 + (double)count * (double)size / 1e6);
}

void *wt_alloc(size_t count, size_t size, wt_error *error) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory) {
        report_exhaustion(count, size, error);
    }
    return memory;
}

void *wt_clone(const void *items, size_t count, size_t size, wt_error *error) {
    void *copy = wt_alloc(count, size, error);
    if (copy && count) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

bool wt_grow(void *pointer_address, size_t *capacity, size_t needed, size_t size, wt_error *error) {
    size_t wanted = *capacity + *capacity / 2 + 4;
    wanted = wanted > needed ? wanted : needed;
    void *items;
    memcpy(&items, pointer_address, sizeof items);
    items = reallocarray(items, wanted, size);
    if (!items) {
        report_exhaustion(wanted, size, error);
        return false;
    }
    memcpy(pointer_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}
