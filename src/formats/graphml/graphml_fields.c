#include "formats/graphml/graphml_fields.h"

#include <stddef.h>

const char *const wt_graphml_fields[] = {
    [WT_NODE_X] = "x",
    [WT_NODE_Y] = "y",
    [WT_NODE_LON] = "lon",
    [WT_NODE_LAT] = "lat",
    [WT_NODE_LONGITUDE] = "longitude",
    [WT_NODE_LATITUDE] = "latitude",
    [WT_NODE_THROUGH] = "through",
    [WT_NODE_ZONE_ID] = "zone_id",
    [WT_EDGE_NAME] = "name",
    [WT_EDGE_TYPE] = "type",
    [WT_EDGE_LATENCY] = "latency",
    [WT_EDGE_FREE_FLOW_TIME] = "free_flow_time",
    [WT_EDGE_SLOPE] = "slope",
    [WT_EDGE_COEFFICIENTS] = "coefficients",
    [WT_EDGE_CAPACITY] = "capacity",
    [WT_EDGE_ALPHA] = "alpha",
    [WT_EDGE_BETA] = "beta",
    [WT_EDGE_LENGTH] = "length",
    [WT_EDGE_TOLL] = "toll",
    [WT_EDGE_PRELOAD] = "preload",
    [WT_EDGE_CLOSED] = "closed",
    [WT_EDGE_GEOMETRY] = "geometry",
    [WT_EDGE_LANES] = "lanes",
    [WT_EDGE_BANNED] = "banned_uses",
    [WT_EDGE_NO_THROUGH] = "no_through_uses",
    [WT_EDGE_OSM_WAY] = "osm_way",
    [WT_EDGE_SIGNAL_TIME] = "signal_time",
    [WT_GRAPHML_FIELD_COUNT] = NULL,
};
