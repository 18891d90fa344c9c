/* What `calibrate` has to say, beyond the validation of its result. */
#ifndef WT_REPORT_CALIBRATION_REPORT_H
#define WT_REPORT_CALIBRATION_REPORT_H

#include "report/findings/validation_report.h"
#include "study/calibration/advice.h"
#include "study/calibration/shifts.h"

typedef struct wt_calibration_run {
    wt_study *study;
    const wt_survey *survey;
    wt_speed_fit speeds;
    wt_calibration *calibration;
    wt_agreement before, held_out;
    wt_shifts shifts;
    wt_advice advice;
} wt_calibration_run;

wt_digest wt_calibration_digest(const wt_calibration_run *run);

bool wt_calibration_add_figures(const wt_calibration_run *run, wt_figures *figures,
                                wt_error *error);

/* It shows the kept tables "conflicts", "next_counts" and "speeds" of `results`. */
wt_page *wt_calibration_page(const wt_calibration_run *run, const wt_results *results,
                             wt_error *error);

#endif
