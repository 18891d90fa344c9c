/* All that the program says. Control characters other than a newline are shown as "?", so that
 * text from a file cannot steer the terminal. */
#ifndef WT_CLI_PRINT_H
#define WT_CLI_PRINT_H

#include "cli/command.h"
#include "report/digest.h"

/* A line on standard output, unless --quiet was given. The newline is added. */
void wt_say(const wt_call *call, const char *format, ...) WT_PRINTF(2, 3);

/* "warning: " and a line on standard error. */
void wt_warn(const char *format, ...) WT_PRINTF(1, 2);

/* "error: " and a line on standard error. */
void wt_complain(const char *format, ...) WT_PRINTF(1, 2);

/* The width of the terminal on the file descriptor `output`, or 0 if it is not one. */
int wt_terminal_width(int output);

/* The two parts of a digest: its text and findings like wt_say, and its warnings like wt_warn. */
void wt_print_findings(const wt_call *call, const wt_digest *digest);
void wt_print_warnings(const wt_digest *digest);

/* Prints `call->reading.notes` and empties it: assumptions in brief unless --quiet was given,
 * warnings and errors always, and nothing twice. Facts are left to `check`. */
void wt_print_notes(wt_call *call);

/* Whether `error` only repeats the first error in `notes`. */
bool wt_error_is_noted(const wt_error *error, const wt_notes *notes);

/* Prints every group of one level with all its examples, on standard output. */
void wt_list_notes(const wt_notes *notes, wt_note_level level);

#endif
