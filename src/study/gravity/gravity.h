/* A doubly constrained gravity model: a trip matrix from the trip ends of zones.
 *
 * The trips from zone i to zone j are a_i b_j exp(-deterrence * minutes from i to j), with a and b
 * such that every zone has its trip ends. Times are those of the empty network, so the matrix does
 * not depend on a scenario's changes. No trip stays within its zone.
 *
 * A gate stands for the world beyond an edge of the network. Its trips are long ones already, so
 * time deters them half as much. A share of them passes through to another gate, and rather to a
 * far one than to its neighbour: in proportion to the square of the time between the two. */
#ifndef WT_STUDY_GRAVITY_H
#define WT_STUDY_GRAVITY_H

#include "assignment/problem.h"

typedef struct wt_gravity_zone {
    int node;
    bool gate;
    double origins, destinations; /* veh/h */
    double job_share;             /* of the trip ends that jobs make; 0 where that is unknown */
} wt_gravity_zone;

/* No node twice. A zeroed struct is empty; free `zones`. */
typedef struct wt_trip_ends {
    wt_gravity_zone *zones;
    int count;
} wt_trip_ends;

typedef struct wt_gravity_settings {
    double household_rate, person_rate, job_rate; /* veh/h that leave; as many arrive */
    double deterrence;                            /* per minute */
    double gate_trips;    /* veh/h each way at a gate, or NaN for a share of its road's capacity */
    double through_share; /* of the gates' trips, that go on to another gate */
} wt_gravity_settings;

/* Rates for a tenth of a weekday, in a region where most trips are made by car. */
wt_gravity_settings wt_gravity_defaults(void);

/* The trip ends of a zone's land use. `population` counts only where `households` is NaN. */
wt_gravity_zone wt_zone_of_land_use(int node, double households, double population, double jobs,
                                    const wt_gravity_settings *settings);

/* Appends a gate for each of the network's zones whose node is not in `ends`. */
bool wt_add_gates(wt_trip_ends *ends, const wt_network *network,
                  const wt_gravity_settings *settings, wt_error *error);

typedef struct wt_gravity_outcome {
    double mean_minutes;       /* of the trips, on the empty network */
    double destination_factor; /* that made the destinations add up to the origins */
    /* Origins are met wherever a destination can be reached. Destinations are met unless that is
     * impossible, as when one zone has most of the trip ends. */
    double unmet;   /* veh/h of trip ends, summed over the zones */
    int most_unmet; /* the zone with the most of that, as a position in the trip ends */
} wt_gravity_outcome;

/* Fills the empty `matrix`, tidy. `banned` has a flag for each link, or is NULL. Pairs without a
 * route get no trips. Takes time and memory in proportion to the square of the zones. */
bool wt_gravity_matrix(const wt_network *network, const bool *banned, const wt_trip_ends *ends,
                       const wt_gravity_settings *settings, wt_matrix *matrix,
                       wt_gravity_outcome *outcome, wt_error *error);

#endif
