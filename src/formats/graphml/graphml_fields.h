/* The attributes of GraphML nodes and edges that mean something to us, but for the tags of
 * OpenStreetMap. */
#ifndef WT_FORMATS_GRAPHML_FIELDS_H
#define WT_FORMATS_GRAPHML_FIELDS_H

typedef enum wt_graphml_field {
    WT_NODE_X,
    WT_NODE_Y,
    WT_NODE_LON,
    WT_NODE_LAT,
    WT_NODE_LONGITUDE,
    WT_NODE_LATITUDE,
    WT_NODE_THROUGH,
    WT_NODE_ZONE_ID,

    WT_EDGE_NAME,
    WT_EDGE_TYPE,
    WT_EDGE_LATENCY,
    WT_EDGE_FREE_FLOW_TIME,
    WT_EDGE_SLOPE,
    WT_EDGE_COEFFICIENTS,
    WT_EDGE_CAPACITY,
    WT_EDGE_ALPHA,
    WT_EDGE_BETA,
    WT_EDGE_LENGTH,
    WT_EDGE_TOLL,
    WT_EDGE_PRELOAD,
    WT_EDGE_CLOSED,
    WT_EDGE_GEOMETRY,
    WT_EDGE_LANES,
    WT_EDGE_BANNED,
    WT_EDGE_NO_THROUGH,
    WT_EDGE_OSM_WAY,
    WT_EDGE_SIGNAL_TIME,

    WT_GRAPHML_FIELD_COUNT,
    WT_FIRST_EDGE_FIELD = WT_EDGE_NAME
} wt_graphml_field;

/* Their names in a file, in the order above, then NULL. */
extern const char *const wt_graphml_fields[];

#endif
