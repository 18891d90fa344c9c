/* Allocation that checks for overflow and reports exhaustion. Release with free(). */
#ifndef WT_BASE_MEMORY_H
#define WT_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>
#include <stdlib.h>

#define WT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed room for `count` items. NULL only on failure, even for a count of 0. */
void *wt_alloc(size_t count, size_t size, wt_error *error);

/* A copy of `count` items. */
void *wt_clone(const void *items, size_t count, size_t size, wt_error *error);

/* Sets `pointer` to `count` zeroed items of its own type; yields whether that worked. */
#define WT_NEW(pointer, count, error)                                                              \
    (((pointer) = wt_alloc((size_t)(count), sizeof(__typeof__(*(pointer))), error)) != NULL)

/* Makes a growing array hold at least `needed` items; `capacity` is a size_t variable. New room
 * is not zeroed. On failure it yields false and the array is as it was. */
#define WT_RESERVE(pointer, capacity, needed, error)                                               \
    ((size_t)(needed) <= (capacity) ||                                                             \
     wt_grow(&(pointer), &(capacity), (size_t)(needed), sizeof(__typeof__(*(pointer))), error))

bool wt_grow(void *pointer_address, size_t *capacity, size_t needed, size_t size, wt_error *error);

/* Asks for the start of an array ahead of its use. The processor reads ahead in long ones itself.
 */
static inline void wt_fetch(const void *begin, const void *end) {
    const char *start = begin;
    for (ptrdiff_t at = 0; at < (const char *)end - start && at < 8192; at += 64) {
        __builtin_prefetch(start + at, 0, 2);
    }
}

#endif
