/* Ctrl-C, and the like, leave no staged results behind. */
#ifndef WT_CLI_INTERRUPT_H
#define WT_CLI_INTERRUPT_H

#include "base/output.h"

/* From now on a signal to stop removes the staging folder of `output` before it ends the program.
 * NULL lifts that. */
void wt_discard_on_interrupt(const wt_output *output);

/* Like wt_output_commit, but a signal to stop waits until the results are in place. */
bool wt_commit_uninterrupted(wt_output *output, wt_error *error);

#endif
