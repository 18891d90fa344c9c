/* The parts of the track command, for it and for the commands that build on it. */
#ifndef WT_CLI_TRACK_H
#define WT_CLI_TRACK_H

#include "cli/command.h"
#include "report/page.h"
#include "report/trace.h"
#include "study/track_score.h"

#include <jansson.h>

typedef struct wt_track_options {
    wt_reference_use reference;
    int flows_every; /* 0 to thin flows.csv to about a million rows */
} wt_track_options;

/* Tracks `study` and stages all results but summary.json in the open `call->output`. Then commits
 * them with that summary, and prints the closing summary. Sets `call->gap_missed`. */
bool wt_track_study(wt_call *call, wt_study *study, const wt_track_options *options,
                    wt_error *error);

/* What the figures need of a run. */
typedef struct wt_track_history {
    wt_trace numbers, flows;
    wt_trace reference_error, reference_flows;
    wt_trace expected, actual, held; /* flows, for the last week of outlooks */
    double outlook_from_h;
    wt_frames *frames;
} wt_track_history;

/* A run that has ended. */
typedef struct wt_track_run {
    wt_call *call;
    const wt_study *study;
    const wt_track_plan *plan;
    wt_track_options options; /* with `flows_every` chosen */
    wt_track_score score;
    wt_track_history history; /* empty under --no-plots */
} wt_track_run;

bool wt_track_history_init(wt_track_history *history, const wt_study *study,
                           const wt_track_plan *plan, wt_error *error);
void wt_track_history_add(wt_track_history *history, const wt_track_sample *sample);
void wt_track_history_clear(wt_track_history *history);

bool wt_track_add_figures(const wt_track_run *run, wt_figures *figures, wt_error *error);

/* The findings in a planner's words: on standard output, and on the page. */
void wt_track_tell(const wt_track_run *run);
bool wt_track_write_page(const wt_track_run *run, const wt_figures *figures, wt_error *error);

/* methods.csv, if all methods ran. */
bool wt_track_write_methods(const wt_track_run *run, wt_error *error);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_track_summary(const wt_track_run *run);

#endif
