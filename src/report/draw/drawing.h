/* A network's geometry on paper, shared by the gnuplot map and the report's. North is up, x runs
 * from 0 to `width` and y from 0 to `height`, and the larger of the two is 1. */
#ifndef WT_REPORT_DRAWING_H
#define WT_REPORT_DRAWING_H

#include "network/network.h"

typedef struct wt_drawing {
    double width, height;
    wt_point *node_at; /* NaN for a node that is not drawn */

    /* A link runs through points[first_point[link]] up to points[first_point[link + 1]]. It has
     * none if it cannot be placed. Parallel links are bowed apart. */
    wt_point *points;
    size_t *first_point;
    bool *two_way; /* by link: another runs opposite, so each keeps to its right */

    int unplaced_links;
    double typical_length; /* the median distance between a link's ends */
    double kilometres;     /* the true length of 1, or 0 if that is unknown */
    bool schematic;        /* the network has no coordinates, and these are our own */
} wt_drawing;

/* Why there can be no drawing, as a sentence, or NULL. */
const char *wt_drawing_obstacle(const wt_network *network);

/* For a network without an obstacle. */
wt_drawing *wt_drawing_create(const wt_network *network, wt_error *error);
void wt_drawing_free(wt_drawing *drawing);

/* Whether most links have a capacity: then maps show load, and otherwise flow. */
bool wt_network_has_capacities(const wt_network *network);

#endif
