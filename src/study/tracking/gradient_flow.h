/* The rival without a model: projected primal-dual gradient flow on the whole Lagrangian.
 *
 * Flows fall with their reduced cost and stop at zero; multipliers rise with the shortage at their
 * node. Each variable is scaled by its curvature, and the flows answer to where the multipliers are
 * heading (an augmented Lagrangian), without which commodities would trade flow for ever. It
 * reaches the equilibrium of a steady demand, and lags behind a moving one: its flows are then not
 * even conserved. */
#ifndef WT_STUDY_GRADIENT_FLOW_H
#define WT_STUDY_GRADIENT_FLOW_H

#include "study/road_system.h"
#include "study/tracking/sensor.h"

enum {
    WT_MAX_GRADIENT_FLOWS = 20000 /* commodities times links */
};

typedef struct wt_gradient_flow wt_gradient_flow;

/* Starts from no flow. `rate` is in 1/h. Borrows `system`, and refuses one past the limit, or
 * a run of so many `hours` that it would take minutes. */
wt_gradient_flow *wt_gradient_flow_create(const wt_road_system *system, wt_sensor sensor,
                                          double rate, double hours, wt_error *error);
void wt_gradient_flow_free(wt_gradient_flow *flow);

typedef struct wt_flow_state {
    const wt_problem *problem; /* with the changes in force */
    wt_solution solution;      /* flows that are not conserved have no gap: it is NaN */
    double departures;         /* the net flow out of the origins, in veh/h */
    double gradient_norm, dual_norm;
} wt_flow_state;

/* Integrates up to `time_h`, which must not lie in the past. */
bool wt_gradient_flow_advance(wt_gradient_flow *flow, double time_h, wt_error *error);

/* Scores the present flows against the true intensities, which leave no trace in the method. The
 * state's arrays hold until the next call. */
void wt_gradient_flow_assess(wt_gradient_flow *flow, const double *truth, wt_flow_state *state);

#endif
