/* `compare` with --vary, --shard or --merge: many runs, of which only the totals are kept. */
#ifndef WT_RUNS_SWEEP_H
#define WT_RUNS_SWEEP_H

#include "runs/command.h"

bool wt_sweep(wt_call *call, wt_error *error);

#endif
