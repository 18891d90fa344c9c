/* All that the program prints. Control characters other than a newline are shown as "?", so that
 * text from a file cannot steer the terminal. */
#ifndef WT_CLI_PRINT_H
#define WT_CLI_PRINT_H

#include "cli/progress.h"
#include "runs/command.h"

/* A wt_listener, whose context is a wt_progress. Findings and notes go to standard output, the rest
 * to standard error. */
bool wt_print_event(void *context, const wt_event *event);

void wt_print_overview(FILE *stream);
void wt_print_help(const wt_command *command);

#endif
