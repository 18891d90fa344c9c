/* A tracking run, sample by sample: the chosen methods, the GLPK reference and the look ahead.
 * It keeps nothing of earlier samples. */
#ifndef WT_STUDY_TRACK_H
#define WT_STUDY_TRACK_H

#include "study/tracking/follower.h"
#include "study/tracking/origin_check.h"

/* Which samples GLPK solves whole. Unless it is none, GLPK also tests origins at every sample. */
typedef enum wt_reference_use {
    WT_REFERENCE_AUTO, /* as many evenly spaced samples as wt_reference_budget allows */
    WT_REFERENCE_GLPK, /* every sample */
    WT_REFERENCE_NONE
} wt_reference_use;

/* Their names in that order, then NULL. */
extern const char *const wt_reference_use_names[];

/* What a run will do. */
typedef struct wt_track_plan {
    size_t sample_count;
    size_t check_every; /* GLPK solves the last sample and those this far apart; 0 for none */
    size_t check_count;
    int origin_count; /* that GLPK tests in turn; 0 for no such test */
    int origins_a_sample;
    int method_count;
    wt_method methods[WT_METHOD_ALL]; /* the first is the one that is reported in full */
    wt_schedule schedule;
    const wt_tracker_design *design; /* NULL if the first method has none */
} wt_track_plan;

/* By link, the ends of a band that should hold 90% of counts; NULL except from counts. */
typedef struct wt_flow_band {
    const double *low, *high;
} wt_flow_band;

/* The equilibria one horizon after a sample. */
typedef struct wt_outlook {
    double time_h;
    wt_solution expected; /* by the first method */
    wt_solution held;     /* for the latest measurement */
    wt_solution actual;   /* for the demand that came; its arrays are NULL beyond the run */
    wt_flow_band band;    /* of the expected flows */
} wt_outlook;

/* All that it points to holds until the next step. */
typedef struct wt_track_sample {
    size_t number;
    double time_h;
    double watched_h;           /* how long the first method has been measuring */
    const double *layer_demand; /* true, by layer, in veh/h; NULL where the truth is unknown */
    double demand;              /* their sum */
    int method_count;
    wt_tracked methods[WT_METHOD_ALL];
    /* The first method's imbalance, as a share of that of an empty network at the highest demand
     * so far: the relative error in its OD matrix. */
    double demand_error;
    /* Errors are the largest over links, and in loads: where classes share routes, only the loads
     * of an equilibrium are unique, not its vehicle flows. */
    const double *true_load; /* by link: parameter feedback's if all methods run, or NULL */
    double flow_error[WT_METHOD_ALL]; /* each method's, from that */
    const double *reference_flow;     /* by link, or NULL where GLPK did not run */
    double reference_error;           /* the first method's, from GLPK, or NaN */
    wt_flow_band band;                /* of the first method's flows */
    wt_origin_verdict origins;        /* GLPK's, on the first method */
    const wt_outlook *outlook;        /* NULL without a horizon */
    bool converged;                   /* every native solve reached the gap */
} wt_track_sample;

typedef struct wt_track wt_track;

/* Borrows `study`, whose [tracker] section chooses the methods and the horizon. With a
 * reference it also borrows `notes`, to warn of each sample that fails its test. */
wt_track *wt_track_create(const wt_study *study, wt_reference_use reference, int threads,
                          wt_notes *notes, wt_error *error);
void wt_track_free(wt_track *track);

const wt_track_plan *wt_track_plan_of(const wt_track *track);

/* The next of the plan's samples, which run from the start to the end; NULL on failure. */
const wt_track_sample *wt_track_step(wt_track *track, wt_error *error);

#endif
