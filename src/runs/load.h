/* From a call's arguments to a study. */
#ifndef WT_RUNS_LOAD_H
#define WT_RUNS_LOAD_H

#include "report/page/page.h"
#include "runs/command.h"
#include "study/study.h"

/* Loads the operands NETWORK [SCENARIO] with the options that override keys, and tells the
 * notes, except for a check. A study with an elasticity gets its base. */
wt_study *wt_call_study(wt_call *call, wt_purpose purpose, wt_error *error);

/* Likewise for the operand NETWORK and any `scenario`. `last_word`, which may be NULL, outranks
 * even the options. The files read are added to those of `reading`, and the notes are left there.
 * It loads no base.
 */
wt_study *wt_call_scenario(const wt_call *call, wt_reading *reading, const char *scenario,
                           const wt_keys *last_word, wt_purpose purpose, wt_error *error);

/* Fills the empty `names` with one for each scenario operand, numbered where they would clash. */
bool wt_name_scenarios(const wt_call *call, wt_names *names, wt_error *error);

/* The first scenario of a comparison is the pivot, so its own demand is fixed. Refuses an
 * elasticity if no other follows. */
bool wt_check_first_scenario(const wt_call *call, const wt_study *study, wt_notes *notes,
                             wt_error *error);

/* Refuses a run that is longer or shorter than the base's. */
bool wt_check_same_span(const wt_study *study, const wt_run_settings *base, wt_error *error);

#endif
