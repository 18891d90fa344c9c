/* Distances, units of length, and whether a network's lengths agree with its coordinates. */
#ifndef WT_NETWORK_LENGTHS_H
#define WT_NETWORK_LENGTHS_H

#include "network/network.h"

#include <math.h>

typedef struct wt_length_unit {
    const char *name; /* as a network's `length_unit` has it */
    double metres;
} wt_length_unit;

/* The unit that `text` spells ("km", "Miles", "foot"), or NULL. */
const wt_length_unit *wt_length_unit_find(const char *text);

static inline bool wt_point_known(wt_point point) {
    return isfinite(point.x) && isfinite(point.y);
}

/* In metres along the globe if the network is geographic, else in the unit of its coordinates.
 * NaN if either point is unknown. */
double wt_distance(const wt_network *network, wt_point a, wt_point b);

/* Likewise from one end of `link` to the other, by way of its bends. */
double wt_link_span(const wt_network *network, const wt_link *link);

/* The median over links of those values of `measure` that are positive and finite; NaN if there
 * are none. */
bool wt_link_median(const wt_network *network,
                    double (*measure)(const wt_network *network, const wt_link *link),
                    double *median, wt_error *error);

/* What wt_distance gives for a metre, or NaN if that is not known. */
bool wt_measure_metre(const wt_network *network, double *metre, wt_error *error);

typedef struct wt_unit_verdict {
    const wt_length_unit *likely; /* what the evidence points to, or NULL */
    bool wrong;                   /* the network's `length_unit` cannot be right */
    char reason[256];             /* if so: the evidence and the remedy, for a message */
} wt_unit_verdict;

/* Compares the links' lengths with the distances between their ends or, failing that, with the
 * size of any plausible road. */
bool wt_judge_length_unit(const wt_network *network, wt_unit_verdict *verdict, wt_error *error);

#endif
