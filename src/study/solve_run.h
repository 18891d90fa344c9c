/* One run of `solve`. */
#ifndef WT_STUDY_SOLVE_RUN_H
#define WT_STUDY_SOLVE_RUN_H

#include "base/limits.h"
#include "network/street_plan.h"
#include "study/optimum.h"
#include "study/routes/request.h"

typedef struct wt_solve_run {
    wt_study *study;
    wt_street_plan streets; /* of its network */
    wt_equilibrium_settings settings;
    double intensities[WT_MAX_LAYERS];
    wt_equilibrium *equilibrium;
    const wt_problem *problem; /* with the changes in force */
    wt_solution solution;
    wt_route_request routes;
    double *saturation; /* by link */
    wt_optimum optimum; /* only for a system optimum */
    bool converged;     /* in every solve that was needed */
} wt_solve_run;

/* In veh/h: the demand of one class, or of all for -1, and the demand that has no route. */
double wt_solve_demand(const wt_solve_run *run, int class_index);
double wt_solve_lost_demand(const wt_solve_run *run);

#endif
