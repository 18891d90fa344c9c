/* One run of `solve`, and the files that it writes. docs/compare.md describes them. */
#ifndef WT_FORMATS_SOLVE_FILES_H
#define WT_FORMATS_SOLVE_FILES_H

#include "base/limits.h"
#include "base/output.h"
#include "study/optimum.h"
#include "study/study.h"

#include <jansson.h>

typedef struct wt_solve_run {
    wt_study *study;
    wt_equilibrium_settings settings;
    double intensities[WT_MAX_LAYERS];
    wt_equilibrium *equilibrium;
    const wt_problem *problem; /* with the changes in force */
    wt_solution solution;
    double *saturation; /* by link */
    wt_optimum optimum; /* only for a system optimum */
    bool converged;     /* in every solve that was needed */
} wt_solve_run;

/* In veh/h: the demand of one class, or of all for -1, and the demand that has no route. */
double wt_solve_demand(const wt_solve_run *run, int class_index);
double wt_solve_lost_demand(const wt_solve_run *run);

/* These write nothing where there is nothing to say. */
bool wt_solve_write_links(const wt_solve_run *run, wt_output *output, wt_error *error);
bool wt_solve_write_cut_off(const wt_solve_run *run, wt_output *output, wt_error *error);
bool wt_solve_write_geojson(const wt_solve_run *run, wt_output *output, wt_notes *notes,
                            wt_error *error);
bool wt_solve_write_tolls(const wt_solve_run *run, wt_output *output, wt_notes *notes,
                          wt_error *error);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_solve_summary(const wt_solve_run *run);

#endif
