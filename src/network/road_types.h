/* What a road of each OpenStreetMap type is taken to be like, since the map gives no capacities
 * and often no speed limits or lanes. docs/networks.md prints the built-in table. */
#ifndef WT_NETWORK_ROAD_TYPES_H
#define WT_NETWORK_ROAD_TYPES_H

#include "network/latency.h"

typedef struct wt_road_type {
    char name[32];           /* a value of the `highway` tag, or "other" */
    double speed;            /* km/h, where no limit is given */
    double lanes;            /* in one direction, where none are given */
    double capacity;         /* veh/h a lane */
    double speed_factor;     /* free-flow speed as a share of the limit */
    double signal_delay;     /* seconds at each traffic signal of an extract */
    double alpha, beta;      /* of the delay function; NaN for its customary values */
    wt_latency_kind latency; /* one of the kinds that depend on capacity */
    bool cars;               /* false for footways, busways and the like */
    bool left_out;           /* of extracts, unless a scenario sets `cars` */
} wt_road_type;

/* A zeroed struct, like a NULL pointer to one, is the built-in table. */
typedef struct wt_road_table {
    wt_road_type *types;
    size_t count, capacity;
} wt_road_table;

/* The keys of a scenario's [road TYPE] section, then NULL. */
extern const char *const wt_road_keys[];

/* Applies `key = value` of the section [road `type`]. A new type starts as a copy of "other"; the
 * type "all" changes every row. The message gives value and remedy; the caller adds the place. */
bool wt_road_table_set(wt_road_table *table, const char *type, const char *key, const char *value,
                       wt_error *error);

/* The row called `type`, in any letter case, or NULL. There is always one called "other". */
const wt_road_type *wt_road_table_find(const wt_road_table *table, const char *type);

/* Frees the contents and leaves the built-in table. */
void wt_road_table_clear(wt_road_table *table);

#endif
