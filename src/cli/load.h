/* From a call's arguments to a study. */
#ifndef WT_CLI_LOAD_H
#define WT_CLI_LOAD_H

#include "cli/command.h"
#include "study/study.h"

/* Loads the operands NETWORK [SCENARIO] with the options that override keys, prints the notes,
 * and adds the files read to `call->reading.inputs`. */
wt_study *wt_call_study(wt_call *call, wt_purpose purpose, wt_error *error);

/* Puts the options that override scenario keys into `keys`. */
bool wt_call_overrides(wt_call *call, wt_keys *keys, wt_error *error);

#endif
