/* Finds links by street name, as a planner would type it.
 *
 * A link's name may have several parts: two languages ("Rue de la Loi - Wetstraat"), or the names
 * of ways that were merged ("High Street / Bridge Road"). Parts are divided by a slash, a
 * semicolon, or a dash with blanks around it. A name finds the links that have it as one whole
 * part, or as several in a row, in any letter case of any alphabet. So "wetstraat" finds that
 * street, but "Louise" finds neither Avenue Louise nor Place Louise. */
#ifndef WT_NETWORK_STREETS_H
#define WT_NETWORK_STREETS_H

#include "network/network.h"

typedef struct wt_streets wt_streets;

/* Borrows `network`, which must gain no links meanwhile. */
wt_streets *wt_streets_create(const wt_network *network, wt_error *error);
void wt_streets_free(wt_streets *streets);

/* How many links `name` finds. Sets their flags in `chosen` (by link), unless that is NULL. One
 * pass over the links. */
int wt_streets_find(wt_streets *streets, const char *name, bool *chosen);

/* For a `name` that finds nothing: a street whose name holds it, or that it is likely a slip for,
 * or NULL. It lasts as long as `streets`. */
const char *wt_streets_suggest(wt_streets *streets, const char *name);

#endif
