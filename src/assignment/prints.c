#include "assignment/prints.h"

#include "base/memory.h"

#include <string.h>

/* At most half of the slots are taken. */
static size_t slots_for(size_t count) {
    size_t slots = 16;
    while (slots < 2 * count) {
        slots *= 2;
    }
    return slots;
}

bool wt_print_table_reset(wt_print_table *table, size_t expected, wt_error *error) {
    size_t slots = slots_for(expected);
    table->count = 0;
    if (slots > table->slot_count) {
        table->slot_count = 0;
        return wt_print_table_reserve(table, expected, error);
    }
    table->slot_count = slots;
    memset(table->slots, 0, slots * sizeof *table->slots);
    return true;
}

void wt_print_table_clear(wt_print_table *table) {
    free(table->slots);
    *table = (wt_print_table){0};
}

bool wt_print_table_reserve(wt_print_table *table, size_t more, wt_error *error) {
    if (2 * (table->count + more) < table->slot_count) {
        return true;
    }
    wt_print_table larger = {.slot_count = slots_for(table->count + more + 1)};
    if (!WT_NEW(larger.slots, larger.slot_count, error)) {
        return false;
    }
    for (size_t i = 0; i < table->slot_count; i++) {
        if (table->slots[i].number_plus_one) {
            larger.count = table->slots[i].number_plus_one - 1; /* so that it keeps its number */
            wt_print_number(&larger, table->slots[i].print);
        }
    }
    larger.count = table->count;
    free(table->slots);
    *table = larger;
    return true;
}
