/* Inputs that a caller hands over in memory. Each has a name, by which options and scenarios call
 * it as they would a file, and then passes through the same checks. */
#ifndef WT_FORMATS_SUPPLIES_H
#define WT_FORMATS_SUPPLIES_H

#include "base/names.h"
#include "network/matrix.h"

typedef struct wt_supply {
    char *name;
    char *bytes; /* of a file; NULL for demand */
    size_t size;
    int end_count;
    wt_names ids;    /* of the ends; empty if they are the network's zones, in order */
    wt_matrix trips; /* between the ends; the volumes are not checked yet */
} wt_supply;

/* A zeroed struct is empty. */
typedef struct wt_supplies {
    wt_supply *items;
    size_t count, capacity;
} wt_supplies;

/* Takes over the contents of `supply`, even on failure, in place of any of that name. */
bool wt_supplies_put(wt_supplies *supplies, wt_supply *supply, wt_error *error);

/* The supply called `name`, or NULL. `supplies` may be NULL. */
const wt_supply *wt_supplies_find(const wt_supplies *supplies, const char *name);

void wt_supply_clear(wt_supply *supply);
void wt_supplies_clear(wt_supplies *supplies);

#endif
