/* The best estimate of the flows at one time, with a band that should hold 90% of counts. */
#ifndef WT_STUDY_FLOW_ESTIMATE_H
#define WT_STUDY_FLOW_ESTIMATE_H

#include "study/counts/flow_model.h"

/* The half-width of a band, in standard deviations. Errors are not normal, and variances are only
 * estimates, so it follows the share of counts that the band has missed so far. */
typedef struct wt_band {
    double width, tests;
} wt_band;

wt_band wt_band_start(void);

/* Whether the band of `variance` about `flow` holds `count`. */
bool wt_band_holds(const wt_band *band, double flow, double variance, double count);

/* After a step at which it `missed` so many of those `tested`. */
void wt_band_learn(wt_band *band, int tested, int missed);

/* Arrays are by link. */
typedef struct wt_flow_estimate {
    wt_link_flows flows; /* the caller sets `flow` */
    double *variance;    /* and this */
    double *low, *high;
    wt_solution solution;
} wt_flow_estimate;

/* Clear `estimate` in any case. */
bool wt_flow_estimate_init(wt_flow_estimate *estimate, const wt_road_system *system,
                           wt_error *error);
void wt_flow_estimate_clear(wt_flow_estimate *estimate);

/* Makes the flows possible, and fills in the rest. The classes divide as in the model's
 * equilibrium, whose gap the solution has; the times are those of the estimated flows. */
bool wt_flow_estimate_finish(wt_flow_estimate *estimate, const wt_flow_model *model,
                             const wt_band *band, wt_error *error);

#endif
