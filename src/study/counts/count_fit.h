/* Fits the layers' intensities to the counts of one time step, on a linearised equilibrium.
 *
 * A count is judged against the other counts, not against the past. So one that disagrees with the
 * rest is left out, while a surge that all detectors see is followed at once. */
#ifndef WT_STUDY_COUNT_FIT_H
#define WT_STUDY_COUNT_FIT_H

#include "base/error.h"

typedef struct wt_fit_row {
    double count;  /* veh/h, like the two flows */
    double flow;   /* at the point of linearisation */
    double fitted; /* at the fitted intensities */
    bool stuck;    /* its detector; for the caller alone */
    bool barred;   /* by the caller: not to be used */
    bool used;     /* by the fit */
} wt_fit_row;

typedef struct wt_count_fit {
    int layer_count, row_count;
    double interval_h; /* over which vehicles were counted */
    double noise;      /* the counts' usual scatter, as a multiple of wt_count_deviation */
    wt_fit_row *rows;
    double *slopes; /* [row * layer_count + layer]: flow by intensity */
    /* By layer. Intensities that the counts leave open stay at `expected`, each in proportion to
     * its `size`. */
    double *point, *expected, *size, *intensity;
    /* Normal equations of the rows used, at a noise of 1: information * intensity = evidence. */
    double *information, *evidence;
    double scatter; /* `noise` as this step alone shows it; NaN with too few counts */

    double *system, *right, *misfits; /* working space */
} wt_count_fit;

bool wt_count_fit_init(wt_count_fit *fit, int layer_count, int most_rows, double interval_h,
                       wt_error *error);
void wt_count_fit_clear(wt_count_fit *fit);

/* The standard deviation of a good detector's count: 5% of the flow, and chance. */
double wt_count_deviation(const wt_count_fit *fit, double flow);

/* Sets `intensity`, which is never negative, the normal equations, `scatter`, and each row's
 * `fitted` and `used`. */
bool wt_count_fit_solve(wt_count_fit *fit, wt_error *error);

/* The feasibility projection: fills `carried` with the intensities of at least 0 whose counted
 * flows, at the last fit, are nearest to those of `estimate`. */
bool wt_count_fit_project(wt_count_fit *fit, const double *estimate, double *carried,
                          wt_error *error);

#endif
