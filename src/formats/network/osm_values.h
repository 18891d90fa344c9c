/* OpenStreetMap's tags, and the values in one. A tag holds a value, values between semicolons, or,
 * on an edge that OSMnx merged from several ways, a Python list such as "['30', '20']". */
#ifndef WT_FORMATS_OSM_VALUES_H
#define WT_FORMATS_OSM_VALUES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct wt_tag {
    const char *key, *value;
} wt_tag;

typedef struct wt_tags {
    const wt_tag *items;
    size_t count;
} wt_tags;

/* The text of the first tag called `key`, or empty text. */
const char *wt_tag_value(wt_tags tags, const char *key);

/* A walk through the values of a tag. */
typedef struct wt_osm_values {
    const char *rest;
    bool listed;
    const char *separators;
    char item[200]; /* cut short if need be */
} wt_osm_values;

wt_osm_values wt_osm_values_of(const char *tag);

/* The next value that is not blank, or NULL. pandas writes a missing one as "nan". */
const char *wt_osm_next(wt_osm_values *values);

/* Whether any value of `tag` is among the NULL-terminated `wanted`. */
bool wt_osm_has(const char *tag, const char *const *wanted);

/* The least positive number in a tag, or infinity. Sets `count`, unless that is NULL, to the number
 * of its values. */
double wt_osm_fewest(const char *tag, int *count);

#endif
