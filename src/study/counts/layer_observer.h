/* The observer of the layers' signals: their intensities, or with a history their ratios to the
 * usual ones.
 *
 * At each step it linearises the flows in the signals, fits those to the counts, and blends the fit
 * with what the internal model expected. */
#ifndef WT_STUDY_LAYER_OBSERVER_H
#define WT_STUDY_LAYER_OBSERVER_H

#include "study/counts/detectors.h"
#include "study/counts/flow_model.h"
#include "study/counts/intensity_filter.h"

typedef struct wt_layer_observer {
    wt_intensity_model model;
    wt_intensity_filter *filter;
    wt_count_fit fit;    /* its rows are the counts of the last step */
    double flow_size;    /* the largest root mean square of one step's counted flows; 0 at first */
    double noise_steps;  /* that showed the scatter of the counts */
    double *information; /* summed over the steps */
} wt_layer_observer;

/* What the counts of a step are compared with. */
typedef struct wt_observed {
    wt_flow_model *model;    /* at the step's time */
    wt_trip_loader *typical; /* as for wt_flow_model_solve */
    const double *shares;    /* as for wt_flow_model_correct */
    const wt_detector *detectors;
    const wt_count_step *step;
    double calendar_h;
} wt_observed;

/* Clear `observer` in any case. */
bool wt_layer_observer_init(wt_layer_observer *observer, const wt_intensity_model *model,
                            const wt_road_system *system, double interval_h, wt_error *error);
void wt_layer_observer_clear(wt_layer_observer *observer);
void wt_layer_observer_list(wt_layer_observer *observer, wt_state *state);

/* Makes it start afresh at the next step. */
void wt_layer_observer_forget(wt_layer_observer *observer);

/* Takes in a step. It leaves the model's slopes near those at the result. */
bool wt_observe_layers(wt_layer_observer *observer, const wt_observed *at, wt_error *error);

/* Fills `estimate` with the signals that are expected at `at->calendar_h`, and solves and corrects
 * `at->model` for their feasibility projection. */
bool wt_expect_layers(wt_layer_observer *observer, const wt_observed *at, double *estimate,
                      wt_error *error);

/* The variance of the relative level of all demand at `calendar_h`, were the layers independent. */
double wt_level_variance(wt_layer_observer *observer, const wt_flow_model *model,
                         double calendar_h);

#endif
