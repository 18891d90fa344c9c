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
    int base_run_count;             /* the first scenario's, which come first */
} wt_sweep_plan;

/* Fills the zeroed `plan` from the operands and --vary. Clear it in any case. */
bool wt_sweep_plan_make(wt_sweep_plan *plan, const wt_call *call, wt_error *error);

/* Whether a run has a user benefit against the one that it is compared with. Runs of the first
 * scenario that differ in demand have none, and so can be reused whichever comes first. */
bool wt_sweep_plan_has_base(const wt_sweep_plan *plan, int run);

/* The study of one run, with the run that it is compared with as its base. The demand of the first
 * scenario is always fixed. Its notes, and the inputs of both, go to `reading`. */
wt_study *wt_sweep_plan_load(const wt_sweep_plan *plan, int run, const wt_call *call,
                             wt_reading *reading, wt_error *error);

/* Frees the contents. */
void wt_sweep_plan_clear(wt_sweep_plan *plan);

#endif
