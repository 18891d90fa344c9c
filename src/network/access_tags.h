/* Who may use a way, by OpenStreetMap's access tags. */
#ifndef WT_NETWORK_ACCESS_TAGS_H
#define WT_NETWORK_ACCESS_TAGS_H

#include "network/access.h"

/* The value of the tag `key`: empty where there is none, or a list if ways were merged. */
typedef const char *wt_tag_lookup(const void *context, const char *key);

typedef struct wt_tagged_access {
    wt_uses banned, no_through;
    const char *key;         /* the tag that decided for cars, or NULL */
    const char *unknown_key; /* one with a value that we do not know and passed over, or NULL */
} wt_tagged_access;

/* Starts from `banned`, as the road's type has it, and applies the tags from the most general to
 * the most specific. Of several values in a tag the strictest holds. */
wt_tagged_access wt_access_by_tags(wt_uses banned, wt_tag_lookup *lookup, const void *context);

/* The uses that a key such as "hgv" covers; 0 for any other word. */
wt_uses wt_uses_of_access_key(const char *key);

#endif
