/* From the OpenStreetMap tags that OSMnx keeps to a link's time and capacity. */
#ifndef WT_FORMATS_OSM_TAGS_H
#define WT_FORMATS_OSM_TAGS_H

#include "formats/network/link_record.h"

/* Each is empty, a value, values between semicolons, or a Python list such as "['30', '20']" for an
 * edge that was merged from several ways. */
typedef struct wt_osm_tags {
    const char *highway, *maxspeed, *speed_kph, *lanes, *oneway, *access, *motor_vehicle;
    const char *name, *ref;
} wt_osm_tags;

/* Room for the texts that a record comes to point at. */
typedef struct wt_osm_labels {
    char name[512], type[64];
} wt_osm_labels;

/* Whether the `oneway` tag says so. */
bool wt_osm_is_one_way(const char *oneway);

/* In km/h, for a tag whose every value names its unit, such as "25 mph"; else NaN. */
double wt_osm_speed_with_unit(const char *tag);

/* The least positive number in a tag, or infinity. Sets `count` to the number of its values. */
double wt_osm_fewest(const char *tag, int *count);

/* Fills in what `record` lacks, in the units of `network`, and closes it if it is not for cars.
 * Notes each default. False if it noted an error. */
bool wt_osm_complete(wt_link_record *record, const wt_osm_tags *tags, const wt_network *network,
                     wt_osm_labels *labels, wt_reading *reading);

#endif
