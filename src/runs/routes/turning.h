/* solve --turn-flows and --junction: turns.csv, and the diagrams of junctions. */
#ifndef WT_RUNS_TURNING_H
#define WT_RUNS_TURNING_H

#include "runs/command.h"
#include "study/solve_run.h"

bool wt_wants_turn_flows(const wt_call *call);

/* Refuses a bad --junction, before any work is done. */
bool wt_check_junctions(const wt_call *call, const wt_network *network, wt_error *error);

/* Adds the table and the diagrams, if they are wanted. */
bool wt_add_turn_flows(wt_call *call, const wt_solve_run *run, wt_error *error);

#endif
