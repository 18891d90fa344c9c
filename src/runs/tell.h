/* All that a run says to its listener, but for the rows of its tables. */
#ifndef WT_RUNS_TELL_H
#define WT_RUNS_TELL_H

#include "report/digest.h"
#include "runs/command.h"

/* A line of the closing summary, unless --quiet was given. */
void wt_say(wt_call *call, const char *format, ...) WT_PRINTF(2, 3);

/* The text and the findings of `digest`, likewise. */
void wt_say_findings(wt_call *call, const wt_digest *digest);

/* Says that the share `done` of the work `label` is done. Cheap enough to call at every step. It
 * fails once the listener has cancelled the run. */
bool wt_tell_progress(wt_call *call, const char *label, double done, wt_error *error);

/* Moves `call->reading.notes` to `call->told` and tells those that are new: assumptions in brief
 * unless --quiet was given, warnings and errors always. Facts are left to `check`. */
void wt_tell_notes(wt_call *call);

/* Tells the first `limit` examples of `group` after `indent`, and counts the rest. */
void wt_tell_group(wt_call *call, wt_event_kind kind, const char *indent,
                   const wt_note_group *group, int limit);

/* An event that is only text, whatever --quiet says. */
void wt_tell(wt_call *call, wt_event_kind kind, const char *format, ...) WT_PRINTF(3, 4);

/* Whether `error` only repeats the first error in `notes`. */
bool wt_error_is_noted(const wt_error *error, const wt_notes *notes);

void wt_call_enter(wt_call *call, wt_phase phase);

#endif
