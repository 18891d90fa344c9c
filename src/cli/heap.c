#include "cli/heap.h"

#include <limits.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
enum {
    HUGE_PAGE = 2 << 20,
    RESERVE = 512 << 20,  /* of addresses; only what is used takes memory */
    USUAL_PAD = 128 << 10 /* the C library's */
};

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

void wt_prefer_huge_pages(void) {
    if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)) {
        return;
    }
    char *start = sbrk(0);
    mallopt(M_MMAP_THRESHOLD, 16 * HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    void *volatile block = malloc(HUGE_PAGE / 8); /* more than the heap has, so that it grows */
    mallopt(M_TOP_PAD, USUAL_PAD);
    free(block);
    start += -(uintptr_t)start % HUGE_PAGE;
    char *end = sbrk(0);
    if (end > start) {
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    }
}
#else
void wt_prefer_huge_pages(void) {
}
#endif
