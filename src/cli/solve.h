/* One run of `solve`, and the files that it writes. docs/compare.md describes them. */
#ifndef WT_CLI_SOLVE_H
#define WT_CLI_SOLVE_H

#include "base/limits.h"
#include "cli/command.h"
#include "study/optimum.h"
#include "study/study.h"

typedef struct wt_solve_run {
    wt_call *call;
    wt_study *study;
    wt_equilibrium_settings settings;
    double intensities[WT_MAX_LAYERS];
    wt_equilibrium *equilibrium;
    const wt_problem *problem; /* with the changes in force */
    wt_solution solution;
    wt_optimum optimum; /* only for a system optimum */
} wt_solve_run;

/* The demand that has no route, in veh/h. */
double wt_solve_lost_demand(const wt_solve_run *run);

/* These write nothing where there is nothing to say. */
bool wt_solve_write_links(const wt_solve_run *run, wt_error *error);
bool wt_solve_write_geojson(const wt_solve_run *run, wt_error *error);
bool wt_solve_write_cut_off(const wt_solve_run *run, wt_error *error);
bool wt_solve_write_tolls(const wt_solve_run *run, wt_error *error);

#endif
