/* What a tracking run comes to: its figures, its page and its summaries. */
#ifndef WT_REPORT_TRACK_REPORT_H
#define WT_REPORT_TRACK_REPORT_H

#include "network/street_plan.h"
#include "report/draw/trace.h"
#include "report/page/page.h"
#include "study/tracking/track_score.h"

/* What the figures need of a run. */
typedef struct wt_track_history {
    wt_trace numbers, flows;
    wt_trace reference_error, reference_flows;
    wt_trace expected, actual, held; /* flows, for the last week of outlooks */
    double outlook_from_h;
    wt_frames *frames;
} wt_track_history;

typedef struct wt_track_run {
    const wt_study *study;
    wt_street_plan streets; /* of its network */
    const wt_track_plan *plan;
    wt_reference_use reference;
    int flows_every;
    wt_track_score score;
    wt_track_history history; /* empty if there are to be no figures */
} wt_track_run;

bool wt_track_history_init(wt_track_history *history, const wt_study *study,
                           const wt_track_plan *plan, wt_error *error);
void wt_track_history_add(wt_track_history *history, const wt_track_sample *sample);
void wt_track_history_clear(wt_track_history *history);

/* The rest are for a run that has ended. */
bool wt_track_add_figures(const wt_track_run *run, wt_figures *figures, wt_error *error);
wt_page *wt_track_page(const wt_track_run *run, const wt_results *results, wt_error *error);
wt_digest wt_track_digest(const wt_track_run *run, const wt_results *results);

#endif
