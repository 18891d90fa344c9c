#include "formats/supplies.h"

#include "base/memory.h"

#include <string.h>

const wt_supply *wt_supplies_find(const wt_supplies *supplies, const char *name) {
    for (size_t i = 0; supplies && i < supplies->count; i++) {
        if (strcmp(supplies->items[i].name, name) == 0) {
            return &supplies->items[i];
        }
    }
    return NULL;
}

bool wt_supplies_put(wt_supplies *supplies, wt_supply *supply, wt_error *error) {
    const wt_supply *earlier = wt_supplies_find(supplies, supply->name);
    size_t place = earlier ? (size_t)(earlier - supplies->items) : supplies->count;
    if (earlier) {
        wt_supply_clear(&supplies->items[place]);
    } else if (WT_RESERVE(supplies->items, supplies->capacity, place + 1, error)) {
        supplies->count++;
    } else {
        wt_supply_clear(supply);
        return false;
    }
    supplies->items[place] = *supply;
    *supply = (wt_supply){0};
    return true;
}

void wt_supply_clear(wt_supply *supply) {
    free(supply->name);
    free(supply->bytes);
    wt_names_clear(&supply->ids);
    wt_matrix_clear(&supply->trips);
    *supply = (wt_supply){0};
}

void wt_supplies_clear(wt_supplies *supplies) {
    for (size_t i = 0; i < supplies->count; i++) {
        wt_supply_clear(&supplies->items[i]);
    }
    free(supplies->items);
    *supplies = (wt_supplies){0};
}
