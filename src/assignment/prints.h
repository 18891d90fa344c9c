/* A print is a sum of random 64-bit numbers, one for each member of a set, and tells sets apart.
 * Among a million sets, two agree by chance once in 30 million times. */
#ifndef WT_ASSIGNMENT_PRINTS_H
#define WT_ASSIGNMENT_PRINTS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Members may also be taken away. A print and its negative then stand for one thing, seen from its
 * two sides: the plain side has its top bit clear. */
static inline int wt_print_sign(uint64_t print) {
    return 1 - 2 * (int)(print >> 63);
}

static inline uint64_t wt_plain_print(uint64_t print) {
    return print * (uint64_t)wt_print_sign(print);
}

typedef struct wt_print_slot {
    uint64_t print;
    size_t number_plus_one;
} wt_print_slot;

/* Numbers prints from 0, in the order in which it meets them. It starts zeroed. */
typedef struct wt_print_table {
    wt_print_slot *slots;
    size_t slot_count, count;
} wt_print_table;

/* Empties it, and makes room for about `expected`. */
bool wt_print_table_reset(wt_print_table *table, size_t expected, wt_error *error);
void wt_print_table_clear(wt_print_table *table);

/* Makes room for `more` new prints. */
bool wt_print_table_reserve(wt_print_table *table, size_t more, wt_error *error);

static inline wt_print_slot *wt_print_home(const wt_print_table *table, uint64_t print) {
    return &table->slots[print & (table->slot_count - 1)];
}

/* The print's number, which is the table's `count` before the call if it is new. */
static inline size_t wt_print_number(wt_print_table *table, uint64_t print) {
    wt_print_slot *slot = wt_print_home(table, print);
    while (slot->number_plus_one && slot->print != print) {
        slot = wt_print_home(table, (uint64_t)(slot - table->slots) + 1);
    }
    if (!slot->number_plus_one) {
        *slot = (wt_print_slot){print, ++table->count};
    }
    return slot->number_plus_one - 1;
}

#endif
