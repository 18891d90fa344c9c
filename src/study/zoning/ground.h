/* A network as the ground on which zones are laid out: where its nodes lie, in metres, and at which
 * of them trips can start and end. */
#ifndef WT_STUDY_ZONING_GROUND_H
#define WT_STUDY_ZONING_GROUND_H

#include "study/zoning/search.h"

#include <math.h>

/* The core is the largest part of the network within which cars can drive anywhere and back. */
enum {
    WT_IN_CORE = 1,      /* whatever the turn rules say */
    WT_REACHES_CORE = 2, /* by a route that obeys them */
    WT_REACHED = 4,      /* likewise, from the core */
    WT_FRONTAGE = 8,     /* a street with doors meets it, not just a motorway or a slip road */
    WT_JUNCTION = 16,    /* it has three neighbours or more */
    WT_ACCESS_POINT = WT_REACHES_CORE | WT_REACHED | WT_FRONTAGE
};

/* A zeroed struct may be cleared. */
typedef struct wt_ground {
    const wt_network *network;
    int node_count; /* when it was surveyed */
    wt_point scale; /* the metres in a unit of x, and of y */
    bool scale_known;
    unsigned char *traits; /* by node; one without coordinates has no frontage */
    wt_search search;
} wt_ground;

/* Borrows `network`. Where the scale is not known, a typical link is taken to be 200 m long. Clear
 * `ground` in any case. */
bool wt_ground_init(wt_ground *ground, const wt_network *network, wt_error *error);
void wt_ground_clear(wt_ground *ground);

static inline bool wt_ground_has(const wt_ground *ground, int node, int traits) {
    return (ground->traits[node] & traits) == traits;
}

/* As the crow flies. */
static inline double wt_ground_metres(const wt_ground *ground, wt_point a, wt_point b) {
    double x = (a.x - b.x) * ground->scale.x, y = (a.y - b.y) * ground->scale.y;
    return sqrt(x * x + y * y);
}

static inline wt_point wt_ground_at(const wt_ground *ground, int node) {
    return ground->network->nodes[node].at;
}

/* The length of `link` on the map. */
double wt_ground_link_metres(const wt_ground *ground, const wt_link *link);

/* The node with all of `traits` that is nearest to `point`, or -1. One pass over the nodes. */
int wt_ground_nearest(const wt_ground *ground, wt_point point, int traits);

/* The name of the widest named street at `node` that is not called `other`, or empty text. */
const char *wt_ground_street(const wt_ground *ground, int node, const char *other);

/* What a link's OpenStreetMap type, or else its speed, says of it. */
typedef struct wt_road_role {
    double frontage;   /* how much is built along it, with 1 for a residential street */
    double gate_share; /* of its capacity, that counts where it leaves the map; 0 if it is minor */
} wt_road_role;

wt_road_role wt_road_role_of(const wt_ground *ground, const wt_link *link);

#endif
