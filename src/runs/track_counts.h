/* track --counts: follow the equilibrium from detector counts. */
#ifndef WT_RUNS_TRACK_COUNTS_H
#define WT_RUNS_TRACK_COUNTS_H

#include "runs/command.h"

/* The whole command. A `flows_every` of 0 thins flows.csv to about a million rows. */
bool wt_track_counts(wt_call *call, int flows_every, wt_error *error);

/* Refuses the options that only make sense with --counts, or only without it. */
bool wt_check_count_options(const wt_call *call, wt_error *error);

#endif
