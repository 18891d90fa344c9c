/* What a planner reads off one equilibrium. */
#ifndef WT_STUDY_TOTALS_H
#define WT_STUDY_TOTALS_H

#include "assignment/problem.h"

/* Each is a rate: so much for each hour that the equilibrium holds. */
typedef struct wt_totals {
    double vehicle_hours;
    double vehicle_distance; /* in the network's unit of length */
    double delay_hours;      /* vehicle-hours beyond those at free flow */
    double toll_revenue;
    int links_over_capacity;
} wt_totals;

wt_totals wt_totals_of(const wt_network *network, const wt_solution *solution);

/* What all vehicles pay on links, in time units: their time and the worth of tolls and distance. */
double wt_link_costs(const wt_problem *problem, const wt_solution *solution);

/* How far total travel time or cost may be from the exact equilibrium's, in time units. */
double wt_time_uncertainty(const wt_problem *problem, const wt_solution *solution);

/* A link's load, with its preload, over its capacity; NaN where it is closed or has none. */
double wt_saturation(const wt_network *network, const wt_solution *solution, int link);

/* Fills `best` with the positions of up to `limit` of the largest `values` that are above 0,
 * largest first. Returns how many. */
int wt_largest(const double *values, size_t count, size_t *best, int limit);

#endif
