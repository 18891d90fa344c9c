/* From the tags of an OpenStreetMap way to a link's direction, time, capacity and access: the rules
 * that the readers of OSMnx's files and of extracts share. */
#ifndef WT_FORMATS_OSM_TAGS_H
#define WT_FORMATS_OSM_TAGS_H

#include "formats/network/link_record.h"
#include "formats/network/osm_speeds.h"
#include "formats/network/osm_values.h"
#include "network/access_tags.h"

#define WT_OSM_CREDIT "(c) OpenStreetMap contributors"

/* Seen along the way as it is drawn. */
typedef enum wt_osm_direction {
    WT_OSM_FORWARD,
    WT_OSM_BACKWARD,
    WT_OSM_EITHER
} wt_osm_direction;

static inline wt_osm_direction wt_osm_opposite(wt_osm_direction direction) {
    return direction == WT_OSM_EITHER ? direction : WT_OSM_BACKWARD - direction;
}

/* Room for the texts that a record comes to point at. */
typedef struct wt_osm_labels {
    char name[512], type[64];
} wt_osm_labels;

/* Whether the functions below look at tags called `key`. */
bool wt_osm_reads(const char *key);

/* Where traffic may go, by `oneway` or, without that, as is the rule on roundabouts and motorways.
 */
wt_osm_direction wt_osm_direction_of(wt_tags tags);

/* Whether a tag holds for one direction only, such as `lanes:forward`. */
bool wt_osm_differs_by_direction(wt_tags tags);

/* Who may use a way of the type `road` in `direction`. */
wt_tagged_access wt_osm_access(wt_tags tags, wt_osm_direction direction, const wt_road_type *road);

/* Who may pass a node with a `barrier`. A gate is open unless its tags say otherwise. */
wt_tagged_access wt_osm_barrier_access(wt_tags tags);

/* Fills in what `record` lacks, in the units of `network`, and says who may use it. The link runs
 * in `direction` along its way, which is WT_OSM_EITHER if that is not known. Notes each default.
 * False if it noted an error. */
bool wt_osm_complete(wt_link_record *record, wt_tags tags, wt_osm_direction direction,
                     const wt_network *network, wt_osm_labels *labels, wt_reading *reading);

#endif
