/* `compare` with --vary, --shard or --merge: many runs, of which only the totals are kept. */
#ifndef WT_CLI_SWEEP_H
#define WT_CLI_SWEEP_H

#include "cli/command.h"

bool wt_sweep(wt_call *call, wt_error *error);

#endif
