/* The links or streets whose loss costs most, for people. */
#ifndef WT_REPORT_CRITICAL_REPORT_H
#define WT_REPORT_CRITICAL_REPORT_H

#include "network/street_plan.h"
#include "report/page/page.h"
#include "study/critical/ranking.h"

typedef struct wt_critical {
    wt_trial_base base;
    wt_street_plan streets;
    wt_ranking ranking; /* sorted */
    bool by_street, converged;
} wt_critical;

typedef struct wt_critical_census {
    int cutting_off, helping;
    double worst_gap;
} wt_critical_census;

wt_critical_census wt_critical_count(const wt_critical *run);

wt_digest wt_critical_digest(const wt_critical *run);

/* Also adds the figures. `results` holds the table "critical". */
wt_page *wt_critical_page(const wt_critical *run, const wt_results *results, wt_figures *figures,
                          wt_error *error);

#endif
