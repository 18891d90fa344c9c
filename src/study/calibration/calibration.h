/* Fits demand, and if asked the speeds of roads, to traffic counts through the equilibrium.
 * docs/calibration.md gives the method.
 *
 * The stations are dealt into folds, and the whole fit, the choice of its spreads included, is made
 * without each fold in turn. The errors on the folds decide how many rounds the fit to all counts
 * gets (none, if it does not help), and whether it moves the roads or only the demand. */
#ifndef WT_STUDY_CALIBRATION_H
#define WT_STUDY_CALIBRATION_H

#include "study/calibration/fit.h"

enum {
    WT_FOLDS = 5,
    WT_LEAST_STATIONS = WT_FOLDS,
    WT_MOST_FITTED_COUNTS = 6000,
    WT_MOST_ROUNDS = 5
};

/* It borrows all that it points to, which must outlive the calibration. */
typedef struct wt_calibration_task {
    const wt_road_system *system;
    double time_h;
    const double *intensities; /* by layer; the counts are of their sum */
    const wt_survey *survey;   /* with its stations found */
    wt_solver_settings solver;
    wt_speed_fit speeds;
    const wt_trip_ends *land_use; /* of a gravity model, or NULL */
    /* Without the folds it takes a small part of the time and all rounds, but nothing shows that
     * the fit helps. One count is then enough. */
    bool skip_folds;
    /* Unless NULL, it hears which share of the work is done, and may return false with an error. */
    bool (*progress)(void *context, double done, wt_error *error);
    void *context;
} wt_calibration_task;

typedef struct wt_calibration {
    int rounds; /* 0 if the model was kept as it is */
    wt_estimate estimate;
    wt_trial before, after; /* the two equilibria; `after` is empty if the model was kept */
    /* By count. A held-out flow is from the fit without that count's fold, after as many rounds as
     * were best on the other folds. */
    double *flow_before, *flow_after, *flow_held_out;
    int *fold;
    /* The %RMSE on the folds after each round, from 0; and that of the held-out flows that would
     * have been, had the model not been kept. */
    double percent_rmse[WT_MOST_ROUNDS + 1], percent_rmse_if_fitted;

    wt_baseline baseline;
    wt_od_cell *cells;
    wt_terms *terms;
} wt_calibration;

/* Refuses too few stations, too many counts, and a model that puts no trips on any count. */
wt_calibration *wt_calibrate(const wt_calibration_task *task, wt_error *error);
void wt_calibration_free(wt_calibration *calibration);

/* The calibrated model's equilibrium. */
static inline wt_trial *wt_calibrated_trial(wt_calibration *calibration) {
    return calibration->rounds > 0 ? &calibration->after : &calibration->before;
}

/* Multiplies the trips of a tidy `matrix` of the class by their pairs' factors. A pair that had no
 * trips on the road stays as it is. */
void wt_calibration_apply(const wt_calibration *calibration, int class_index, wt_matrix *matrix);

#endif
