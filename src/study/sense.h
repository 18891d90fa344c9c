/* Whether a result could be true of real roads. An equilibrium is exact for any input, so a wrong
 * unit or period shows only in its size. The bounds lie far beyond real congestion: a warning means
 * that the input is wrong, and names the likely cause. */
#ifndef WT_STUDY_SENSE_H
#define WT_STUDY_SENSE_H

#include "base/notes.h"
#include "study/road_system.h"

/* What is judged of one equilibrium. A zeroed struct has nothing odd. */
typedef struct wt_symptoms {
    double trip_hours, free_trip_hours; /* of the mean trip: as it is, and at free flow */
    double slowdown;   /* time over free-flow time, with the delay on links that have a capacity */
    double speed;      /* km/h over all traffic; 0 where the unit of length is unknown */
    double saturation; /* the highest of a link that it slows tenfold, ... */
    char link[48];     /* ... and that link's id */
    double route_miss; /* as in wt_solution */
} wt_symptoms;

/* For a `solution` that carries `trips` veh/h. One pass over the links. */
wt_symptoms wt_symptoms_of(const wt_network *network, const wt_solution *solution, double trips);

/* Over a run: keeps in `worst` whichever of the two is more congested. */
void wt_symptoms_keep_worst(wt_symptoms *worst, const wt_symptoms *other);

enum {
    WT_DOUBT_SIZE = 400
};

/* Whether anything is absurd. If so, says the first such thing and its likely cause, in a clause.
 */
bool wt_doubt_result(const wt_symptoms *symptoms, char doubt[WT_DOUBT_SIZE]);

/* Warns if the unique routes did not give the link flows. */
void wt_check_routes(const wt_symptoms *symptoms, wt_notes *notes);

/* Notes both of those, where they apply, as warnings. */
void wt_check_sense(const wt_symptoms *symptoms, wt_notes *notes);

/* Warns of tolls, in the network or its changes, that weigh nothing or absurdly much in the choice
 * of routes. `weighed` says that a weight of 0 is meant. `place` is that of a scenario's toll, if
 * there is one. */
void wt_check_tolls(const wt_road_system *system, bool weighed, wt_place place, wt_notes *notes);

#endif
