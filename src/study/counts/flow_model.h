/* The flows to expect at one time, for given intensities, before the counts of that time are seen.
 *
 * They are the equilibrium plus each link's lasting misfit: that from the history, and that which
 * live counts have shown. A misfit belongs to the usual roads. Where a change is in force, it is
 * put down to the trips that explain it best, and those take their new routes. */
#ifndef WT_STUDY_FLOW_MODEL_H
#define WT_STUDY_FLOW_MODEL_H

#include "study/counts/counts.h"
#include "study/counts/tracked_roads.h"

/* A misfit is a share of a link's flow plus this share of the typical flow, since the model may
 * leave a busy link empty. */
#define WT_LEAST_FLOW_SHARE 0.1

/* It may not be moved. Flows are by link, without the preload. */
typedef struct wt_flow_model {
    int link_count, layer_count;
    const wt_history *history; /* or NULL */
    const wt_window *windows;  /* by layer */
    wt_tracked_roads now, usual;
    wt_trip_loader now_trips, usual_trips; /* made when a change needs them */

    double time_h;
    bool changed;                /* the roads are not the usual ones */
    double units[WT_MAX_LAYERS]; /* the intensity that a signal of 1 stands for */
    double intensities[WT_MAX_LAYERS], usual_intensities[WT_MAX_LAYERS];
    double *past_flow; /* the history's, for this time; NaN on the links that it lacks */
    double *plain;     /* on the usual roads, with the history's misfit only */
    double least_flow; /* WT_LEAST_FLOW_SHARE of the typical one of those */
    double *reshaped;  /* the part of the live counts' misfit that is in the matrices, as shares */
    double *misfit;    /* `plain` less the equilibrium on the usual roads */
    double *lasting;   /* the live counts' */
    double *flow;      /* all told */
    double *slopes;    /* [layer * link_count + link]: of `flow`, by the layer's signal */
    double *work;
} wt_flow_model;

/* Borrows all but `settings`. Clear `model` in any case. */
bool wt_flow_model_init(wt_flow_model *model, const wt_road_system *system,
                        const wt_history *history, const wt_window *windows,
                        const wt_equilibrium_settings *settings, wt_error *error);
void wt_flow_model_clear(wt_flow_model *model);

/* Without a history: takes the factors and the `flow_change` of wt_kinship_reshape into the
 * matrices, so that the equilibrium answers to them. */
void wt_flow_model_reshape(wt_flow_model *model, const wt_kinship *kinship,
                           const double *flow_change);

/* Sets the time and `units`: 0 for a surge outside its window, the usual intensity where there is a
 * history, and else 1. */
void wt_flow_model_move(wt_flow_model *model, double time_h, wt_count_calendar calendar);

/* Solves for the layers' `signals`, which are not negative. With a history, `typical` routes spread
 * its misfit to the links that it lacks. Call wt_flow_model_correct next. */
bool wt_flow_model_solve(wt_flow_model *model, const double *signals, wt_trip_loader *typical,
                         wt_error *error);

/* Sets `lasting`, from its `shares` (by link) of wt_misfit_scale, and `flow`. */
bool wt_flow_model_correct(wt_flow_model *model, const double *shares, wt_error *error);

/* After that, sets `slopes`. */
bool wt_flow_model_differentiate(wt_flow_model *model, wt_error *error);

static inline double wt_misfit_scale(const wt_flow_model *model, int link) {
    return model->plain[link] + model->least_flow;
}

/* What the changes in force add to the flow of `link`. */
double wt_diverted_flow(const wt_flow_model *model, int link);

/* Whether any class may use `link` at this time. */
bool wt_link_is_open(const wt_flow_model *model, int link);

#endif
