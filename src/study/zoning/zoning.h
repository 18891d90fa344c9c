/* Zones for a network that has none: laid out automatically or given as polygons, with gates where
 * main roads leave the map. Their centroids and connectors are appended to the network, and a
 * zone's id is its name, such as "Fontvieille 2". The same map always gives the same zones. */
#ifndef WT_STUDY_ZONING_H
#define WT_STUDY_ZONING_H

#include "base/notes.h"
#include "network/land.h"
#include "study/gravity/gravity.h"

typedef struct wt_zone_outline {
    const char *name; /* each is different */
    const wt_area *area;
} wt_zone_outline;

typedef struct wt_zoning_plan {
    const wt_land *land;             /* of an extract, or NULL */
    const wt_zone_outline *outlines; /* with none, the zones are laid out automatically */
    int outline_count;
    wt_place place; /* for notes */
} wt_zoning_plan;

typedef struct wt_made_zone {
    double residents, jobs; /* each weighted by how much those people drive */
    bool on_motorway;       /* it is the gate of a motorway or a trunk road */
} wt_made_zone;

/* A zeroed struct has no zones; free `zones`. */
typedef struct wt_zoning {
    int zone_count, gate_count; /* the network's zones are these, and then the gates */
    int spare_count;        /* the network's last links, which stranded.h adds after the changes */
    wt_made_zone *zones;    /* by zone of the network */
    double residents, jobs; /* in all zones, unweighted */
    double street_share;    /* of those, that were guessed from streets, not from buildings */
} wt_zoning;

/* Whether a guess of the demand would be sound. The network must have a known scale and neither
 * zones nor centroids. Unless it is an `extract`, it must also be large enough to be a real town.
 */
bool wt_can_guess_demand(const wt_network *network, bool extract, bool *can, wt_error *error);

bool wt_network_has_zones(const wt_network *network);

/* Adds the zones to `network`, which must have none. Refuses one in which cars can drive nowhere
 * and back. */
bool wt_make_zones(wt_network *network, const wt_zoning_plan *plan, wt_zoning *zoning,
                   wt_notes *notes, wt_error *error);

/* Fills the empty `ends` for the zones and the gates. */
bool wt_guess_trip_ends(const wt_zoning *zoning, const wt_network *network,
                        const wt_gravity_settings *settings, wt_trip_ends *ends, wt_error *error);

#endif
