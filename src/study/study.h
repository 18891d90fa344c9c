/* A network and a scenario, read, checked and ready to run. */
#ifndef WT_STUDY_STUDY_H
#define WT_STUDY_STUDY_H

#include "base/limits.h"
#include "study/appraisal/fuel.h"
#include "study/equilibrium.h"
#include "study/gravity/gravity.h"
#include "study/profile.h"
#include "study/scenario/keys.h"
#include "study/tracking/tracker_settings.h"
#include "study/zoning/zoning.h"

/* The purpose decides the default step, the profile of a layer that has none, and the times at
 * which demand must have a route. */
typedef enum wt_purpose {
    WT_FOR_SOLVE,
    WT_FOR_TRACK,
    WT_FOR_COMPARE,
    WT_FOR_CHECK /* as for tracking, with a diagnosis of the network */
} wt_purpose;

typedef struct wt_run_settings {
    double start_h; /* on the clock, which counts from the first midnight */
    double hours, step_h;
    double at_h; /* the time that `solve` takes */
    double gap;
    int max_iterations;
    bool drop_unreachable;
} wt_run_settings;

static inline double wt_run_end(const wt_run_settings *run) {
    return run->start_h + run->hours;
}

typedef struct wt_study {
    char *name; /* the scenario file's, or else the network's, without folder and extension */
    wt_run_settings run;
    wt_tracker_settings tracker;
    wt_road_system system;
    wt_profile *profiles;    /* by layer: the truth */
    wt_matrix *unreachable;  /* by layer: trips dropped because they never have a route */
    wt_trip_ends *trip_ends; /* by layer: empty unless the gravity model made it */
    wt_zoning zoning;        /* of the zones that were made for it */
    bool guessed;            /* the demand of a layer was guessed from the map */
    wt_keys keys;            /* all that was set, from whichever source */

    double *elasticities; /* by layer; NULL if all are 0. They act only where there is a base. */
    const struct wt_study *base; /* what it is set against, or NULL */
    struct wt_study *own_base;   /* the same, if it is freed with this one */
    wt_fuel_curve fuel[WT_MAX_CLASSES];
} wt_study;

void wt_study_free(wt_study *study);

/* Says, if it is so, that the demand was guessed from the map. Reports know it by its topic. */
#define WT_GUESS_TOPIC "demand that is a guess"
void wt_study_warn_of_guess(const wt_study *study, wt_notes *notes);

/* Fills `intensities` (by layer) with the true ones. */
void wt_study_intensities(const wt_study *study, double time_h, double *intensities);

/* The true demand of all layers, in veh/h, is highest at this time of the run. */
double wt_study_busiest_time(const wt_study *study);

/* The native solver with the study's gap, limit on iterations and elasticities. */
wt_equilibrium_settings wt_study_solver_settings(const wt_study *study, int threads);

#endif
