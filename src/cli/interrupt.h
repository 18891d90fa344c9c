/* What Ctrl-C does, and SIGTERM and SIGHUP likewise. By default it ends the program. */
#ifndef WT_CLI_INTERRUPT_H
#define WT_CLI_INTERRUPT_H

#include "base/output.h"

/* Call this first. It also makes a limit on file size a failed write, like a full disk. */
void wt_catch_interrupts(void);

/* From now on an interrupt first removes the staging folder of `output`. NULL lifts that. */
void wt_discard_on_interrupt(const wt_output *output);

/* An interrupt between these two takes effect at the second. */
void wt_hold_interrupts(void);
void wt_release_interrupts(void);
bool wt_interrupt_waits(void);

/* Brings standard input to its end. */
void wt_end_input(void);

/* For a live stream, which has no other end: from now on an interrupt does only that, so the run
 * finishes and keeps its results. A closed pipe becomes a failed write. */
void wt_end_input_on_interrupt(void);

#endif
