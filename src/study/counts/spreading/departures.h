/* What live counts show beyond the layers' intensities: that the pattern of demand is wrong.
 *
 * The *lasting* misfit is each detector's mean departure over about a week, spread to all links.
 * The *passing* departure is what is left at one step, likewise spread; it fades from step to step.
 * How large each cause is, and how fast departures fade, is learnt from the counts so far. */
#ifndef WT_STUDY_DEPARTURES_H
#define WT_STUDY_DEPARTURES_H

#include "study/counts/detectors.h"
#include "study/counts/flow_model.h"
#include "study/counts/spreading/kriging.h"
#include "study/counts/state.h"

/* The relative error that is expected of a link's flow, from matrices that no count has corrected.
 */
#define WT_GIVEN_DOUBT 0.3

/* One count of a step. */
typedef struct wt_link_reading {
    int link;
    double flow; /* less the preload */
    wt_detector_state state;
    bool wild; /* so that it is a fault, whatever other detectors say */
} wt_link_reading;

/* What a step gives to work from. */
typedef struct wt_departure_step {
    const wt_flow_model *model;
    int count;
    wt_link_reading *readings;
    double elapsed_h, strides; /* since the last step: in hours, and in usual steps */
} wt_departure_step;

/* Arrays are by link. */
typedef struct wt_lasting {
    /* A detector's fading sums: of departures, of wt_misfit_scale, of variances, and of 1. */
    double *departures, *scales, *noise, *readings;
    double *outliers; /* how many came in a row; negative for low ones */
    double *shares;   /* the misfit, for wt_flow_model_correct */
    double *weights, weighed_variances[WT_BY_HABIT]; /* likewise for wt_kinship_reshape */
    wt_levels levels;
    /* Of the last step, as shares too: the misfit's variance; and what it would be, and its
     * variance, without the link's own detector. */
    double *variance, *left_out, *left_out_variance;
} wt_lasting;

/* How much of a departure is left a step later, from fading sums for a regression. */
typedef struct wt_fading {
    double sums[2];
} wt_fading;

/* Arrays are by link. */
typedef struct wt_passing {
    /* As shares of wt_passing_scale: the part that links share, that part without the link's own
     * detector, and the part that a counted link has alone. */
    double *shared, *left_out_shared, *own;
    wt_fading shared_fading, own_fading;
    wt_levels levels;
    /* Of the last step, in veh/h: the departure and the variance of a count about it, with and
     * without the link's own detector; and the variance that a step adds. */
    double *departure, *variance, *left_out, *left_out_variance, *fresh_variance;
} wt_passing;

typedef struct wt_departures {
    int link_count;
    const wt_history *history; /* or NULL */
    double steps;
    wt_kriging kriging;
    wt_lasting lasting;
    wt_passing passing;
    double *arrays;
} wt_departures;

/* Borrows `kinship` and `history`. Clear `departures` in any case. */
bool wt_departures_init(wt_departures *departures, const wt_road_system *system,
                        const wt_kinship *kinship, const wt_history *history, double interval_h,
                        wt_error *error);
void wt_departures_clear(wt_departures *departures);
void wt_departures_list(wt_departures *departures, wt_state *state);

/* What is expected before any count, by cause. The lasting ones are for a doubt of 1. */
void wt_usual_passing_variances(bool with_habits, double *variances);
void wt_usual_lasting_variances(bool with_habits, double *variances);

/* A step takes these three in turn, and corrects its model before the last.
 *
 * The first declares an outlying count working after all if the model is at fault: if other
 * detectors bear it out, or nothing is known yet of its link. */
bool wt_acquit_outliers(wt_departures *departures, const wt_departure_step *step, wt_error *error);
bool wt_learn_lasting(wt_departures *departures, const wt_departure_step *step, wt_error *error);
bool wt_learn_passing(wt_departures *departures, const wt_departure_step *step, wt_error *error);

/* Sets `kriging` up for passing departures from the model's flows, without sightings. */
void wt_pose_passing(wt_departures *departures, const wt_flow_model *model);

/* Adds a broad move of `share` of each layer, if there are several. */
void wt_add_layer_moves(wt_kriging *kriging, const wt_flow_model *model, double share);

/* The share of a departure that is left after so many usual steps. */
double wt_left_after(const wt_fading *fading, double strides);

static inline double wt_passing_scale(const wt_departures *departures, const wt_flow_model *model,
                                      int link) {
    return model->flow[link] + model->least_flow + 1 / departures->kriging.interval_h;
}

/* What is left of the passing departure on `link` at the time of `model`. */
double wt_faded_departure(const wt_departures *departures, const wt_flow_model *model, int link,
                          double strides);

#endif
