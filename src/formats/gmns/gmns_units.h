/* The units of a GMNS network: what config.csv declares, and whether that can be right. */
#ifndef WT_FORMATS_GMNS_UNITS_H
#define WT_FORMATS_GMNS_UNITS_H

#include "formats/reading.h"
#include "network/network.h"

/* Texts are empty where nothing is declared. */
typedef struct wt_gmns_config {
    wt_place place;
    char length[48], speed[48], crs[256];
    bool length_is_certain; /* the link table gives each length in a second unit too */
    bool layer;             /* the links are a GIS layer, which has no config.csv */
    bool measure_lengths;   /* a link without a length gets that of its shape, needed or not */
    double period_hours;    /* that TAPLite's settings.csv gives the demand, or 0 */
} wt_gmns_config;

/* Like wt_find_in_folder, for a table that a network can do without: an empty file is none. */
bool wt_gmns_find_extra(const char *folder, const char *name, char **path, wt_error *error);

/* Reads config.csv, if `folder` has one. Its cost factors go to `network`. */
bool wt_gmns_read_config(wt_reading *reading, const char *folder, wt_gmns_config *config,
                         wt_network *network, wt_error *error);

/* Where `config` has no unit for them, takes those that the link table's headings give, which may
 * be empty. `certain_length`, unless it is NULL, overrides both. */
void wt_gmns_take_units(wt_gmns_config *config, const char *length, const char *speed,
                        const char *certain_length);

/* Whether the network's lengths go with speeds in mph. */
bool wt_gmns_in_miles(const wt_network *network);

/* What a link's row left to be worked out once the units are known. */
typedef struct wt_gmns_pending {
    bool length;   /* from its shape */
    bool time;     /* from its length and `speed` */
    bool own_unit; /* `speed` is in the file's unit, not in km/h */
    double speed;
} wt_gmns_pending;

/* Settles the units, and fills in lengths and times; `pending` has one entry a link. If times
 * depend on a length unit that cannot be right, notes an error that names the likely one. */
bool wt_gmns_apply_units(wt_reading *reading, const wt_gmns_config *config,
                         const wt_gmns_pending *pending, const char *link_path, wt_network *network,
                         wt_error *error);

#endif
