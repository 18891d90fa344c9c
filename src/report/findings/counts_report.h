/* What a run from detector counts comes to: its table, its figures, its page and its summaries. */
#ifndef WT_REPORT_COUNTS_REPORT_H
#define WT_REPORT_COUNTS_REPORT_H

#include "formats/counts/counts_file.h"
#include "report/draw/trace.h"
#include "report/page/page.h"
#include "study/counts/count_tracker.h"
#include "study/sense.h"

#include <jansson.h>

typedef struct wt_counts_run {
    const wt_study *study;
    wt_counts_tally tally;
    const wt_detector *detectors; /* by link */
    const wt_history *history;    /* or NULL */
    int *group;                   /* by layer, as in wt_group_layers */
    double first_h, last_h;
    double demand_sum; /* of the estimates, over the steps */
    double largest_gap;
    bool gap_missed;
    wt_symptoms symptoms; /* at the worst step */
    wt_trace demand; /* by layer; empty for a stream, whose length is unknown, or without figures */
    wt_frames *frames; /* likewise NULL */
} wt_counts_run;

/* Warns of the layers that the detectors miss or confuse. The run need not have ended. */
void wt_counts_warn_of_layers(const wt_counts_run *run, wt_notes *notes);

/* The table "left_out", and its rows for one step. */
wt_result *wt_counts_start_left_out(wt_results *results);
void wt_counts_list_left_out(wt_result *table, const wt_counts_run *run, const wt_count_step *step,
                             const wt_count_verdict *verdicts);

/* The table "detectors". */
void wt_counts_tabulate(const wt_counts_run *run, wt_results *results);

/* Also adds the figures. */
wt_page *wt_counts_page(const wt_counts_run *run, wt_figures *figures, wt_error *error);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_counts_summary(const wt_counts_run *run);

wt_digest wt_counts_digest(const wt_counts_run *run);

#endif
