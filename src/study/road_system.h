/* All of a study that is known in advance: the network, its timed changes, the vehicle classes
 * and each demand layer's matrix. It holds no profile, so a tracker may see it. */
#ifndef WT_STUDY_ROAD_SYSTEM_H
#define WT_STUDY_ROAD_SYSTEM_H

#include "assignment/problem.h"
#include "study/clock.h"

/* What a change does to one link. NaN leaves a value as it is. */
typedef struct wt_link_change {
    int link;
    double capacity_factor, free_flow_time, toll, preload;
    double lanes, more_lanes; /* so many, or so many more; 0 for no change. A last lane stays. */
    double speed_factor;      /* divides the free-flow time, whatever set that */
} wt_link_change;

/* One that leaves `link` as it is. */
wt_link_change wt_link_unchanged(int link);

void wt_link_change_apply(const wt_link_change *change, wt_link *link);

typedef enum wt_access {
    WT_ACCESS_KEPT,
    WT_ACCESS_CLOSED,
    WT_ACCESS_OPENED /* a new link is in the network, closed, and its change opens it */
} wt_access;

typedef struct wt_change {
    wt_window window;
    wt_access access;
    int link_count;
    wt_link_change *links;
    size_t first_turn, turn_count; /* the network's waiting turn rules that it brings into force */
} wt_change;

/* Whether it may give a trip a route, or take its last one. */
static inline bool wt_change_bears_on_access(const wt_change *change) {
    return change->access != WT_ACCESS_KEPT || change->turn_count > 0;
}

typedef struct wt_road_system {
    wt_network *network; /* with no change in force */
    int class_count, layer_count, change_count;
    wt_class *classes;
    wt_layer *layers;    /* layers[k].matrix is &matrices[k] */
    wt_matrix *matrices; /* growth included */
    wt_change *changes;
    wt_names class_names, layer_names, change_names;
} wt_road_system;

/* The problem with no change in force. To obey its turn rules, see assignment/routing.h. */
wt_problem wt_road_system_problem(const wt_road_system *system);

/* Fills `trips` (by layer) with each matrix's total. */
void wt_road_system_trips(const wt_road_system *system, double *trips);

/* A new network with the changes in force at `time_h`, applied in order. */
wt_network *wt_road_system_network_at(const wt_road_system *system, double time_h, wt_error *error);

/* The first time after `time_h` at which a change starts or ends, or INFINITY. */
double wt_road_system_next_change(const wt_road_system *system, double time_h);

/* Whether any change closes or opens a link or a turn. */
bool wt_road_system_access_varies(const wt_road_system *system);

/* What demand calls `node`: its zone's id, found by a search, or else its own. */
const char *wt_zone_name(const wt_network *network, int node);

/* A new array of those names by node, for long tables. It borrows them from `network`. */
const char **wt_zone_names(const wt_network *network, wt_error *error);

/* Frees the contents. */
void wt_road_system_clear(wt_road_system *system);

#endif
