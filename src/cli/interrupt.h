/* What Ctrl-C does, and SIGTERM and SIGHUP likewise. By default it ends the program. */
#ifndef WT_CLI_INTERRUPT_H
#define WT_CLI_INTERRUPT_H

#include "runs/command.h"

/* Call this first. It also makes a limit on file size a failed write, like a full disk. */
void wt_catch_interrupts(void);

/* For a wt_client. While results are staged, an interrupt first removes them, and while they are
 * committed it waits. A live stream has no other end, so there it only ends the input, and the run
 * keeps its results; a closed pipe is then a failed write. */
void wt_interrupts_enter(wt_call *call, wt_phase phase);

/* Whether an interrupt waits for a commit to end. */
bool wt_interrupt_waits(void);

/* Call this before the staging folder's name is freed. */
void wt_forget_staging(void);

#endif
