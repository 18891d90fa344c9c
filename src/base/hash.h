/* Numbers that look random, and are the same in every run. */
#ifndef WT_BASE_HASH_H
#define WT_BASE_HASH_H

#include <stdint.h>

/* SplitMix64's output function: each bit of the result depends on every bit of `x`. */
static inline uint64_t wt_scramble(uint64_t x) {
    x += 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

#endif
