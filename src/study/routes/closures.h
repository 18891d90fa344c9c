/* For each closure of an alternative: who used its links in the base, and where they go now.
 *
 * The users are the base's trips on any of the closure's links while it is in force. In the
 * alternative they divide among their pair's routes as all its trips do. So the same trips are
 * followed through both, even where the two differ in demand. */
#ifndef WT_STUDY_ROUTES_CLOSURES_H
#define WT_STUDY_ROUTES_CLOSURES_H

#include "study/pairs.h"

/* Sums over users. The costs are of those who still have a route. */
typedef struct wt_closure_use {
    double trips, stranded, base_cost, cost;
} wt_closure_use;

typedef struct wt_closure {
    const char *name;      /* that of its [change NAME], which it borrows */
    int change;            /* of the alternative */
    double first_h, hours; /* when, and for how long, it closes a link that the base has open */
    wt_closure_use total;
    wt_closure_use *of_pair; /* by pair of the base's ledger */
    double *base_vehicles;   /* the users, by link of the base */
    double *vehicles;        /* likewise of the alternative */
} wt_closure;

/* A zeroed struct has none. */
typedef struct wt_closures {
    wt_closure *items;
    int count;
    double route_miss; /* the worst, as in wt_solution */
} wt_closures;

typedef struct wt_closure_study {
    const wt_study *base, *alternative; /* with the same slices */
    const wt_pairs *ledger;             /* the base's */
    int threads;
    /* Called after each slice, unless NULL. It returns false, with an error, to end the work. */
    bool (*goes_on)(void *context, wt_error *error);
    void *context;
} wt_closure_study;

/* Solves both scenarios again, but only while a closure is in force. Links are matched by id and
 * classes by name; a class that the alternative lacks is routed as its first layer's. Clear
 * `closures` in any case. */
bool wt_closures_find(wt_closures *closures, const wt_closure_study *study, wt_error *error);
void wt_closures_clear(wt_closures *closures);

/* The closure's users on a link of the alternative, as they were in the base. */
double wt_closure_base_vehicles(const wt_closure *closure, const wt_network *base,
                                const wt_network *alternative, int link);

#endif
