/* The runs of a sweep.
 *
 * A varied key applies to the scenarios that have its section, or to all if none has. Each scenario
 * is run for every combination of the values that apply to it. A run of an alternative is compared
 * with the base's run for the same values; a run of the base, with the first. */
#ifndef WT_RUNS_SWEEP_PLAN_H
#define WT_RUNS_SWEEP_PLAN_H

#include "formats/results/outcomes.h"
#include "runs/command.h"

enum {
    WT_MAX_VARIED = 16,
    WT_MAX_SWEEP_RUNS = 100000
};

typedef struct wt_sweep_plan {
    wt_outcomes table;              /* a row a run, without outcomes yet */
    wt_names values[WT_MAX_VARIED]; /* by varied key */
    const char **scenario_of_run;   /* its path */
} wt_sweep_plan;

/* Fills the zeroed `plan` from the operands and --vary. Clear it in any case. */
bool wt_sweep_plan_make(wt_sweep_plan *plan, const wt_call *call, wt_error *error);

/* The study of one run. Its notes and inputs go to `reading`. */
wt_study *wt_sweep_plan_load(const wt_sweep_plan *plan, int run, const wt_call *call,
                             wt_reading *reading, wt_error *error);

/* Frees the contents. */
void wt_sweep_plan_clear(wt_sweep_plan *plan);

#endif
