/* track --counts: follow the equilibrium from detector counts. */
#ifndef WT_CLI_TRACK_COUNTS_H
#define WT_CLI_TRACK_COUNTS_H

#include "cli/command.h"
#include "formats/counts_file.h"
#include "report/frames.h"
#include "report/trace.h"
#include "study/count_tracker.h"

#include <jansson.h>

/* The whole command. `flows_every` is as in wt_track_options. */
bool wt_track_counts(wt_call *call, int flows_every, wt_error *error);

/* Refuses the options that only make sense with --counts, or only without it. */
bool wt_check_count_options(const wt_call *call, wt_error *error);

/* What the report needs of a run. */
typedef struct wt_counts_run {
    wt_call *call;
    const wt_study *study;
    bool live;
    wt_counts_tally tally;
    const wt_detector *detectors; /* by link */
    int *group;                   /* by layer, as in wt_group_layers */
    double first_h, last_h;
    double largest_gap;
    wt_trace demand;   /* by layer; empty for a stream, whose length is unknown, and --no-plots */
    wt_frames *frames; /* likewise NULL */
} wt_counts_run;

/* Warns of the layers that the detectors miss or confuse. */
void wt_counts_warn_of_layers(const wt_counts_run *run);

/* Stages detectors.csv and, unless --no-plots was given, the figures and report.html. */
bool wt_counts_write_report(const wt_counts_run *run, wt_error *error);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_counts_summary(const wt_counts_run *run);

void wt_counts_tell(const wt_counts_run *run);

#endif
