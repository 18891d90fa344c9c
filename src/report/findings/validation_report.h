/* What a comparison with counts has to say: findings, figures and its part of a page. */
#ifndef WT_REPORT_VALIDATION_REPORT_H
#define WT_REPORT_VALIDATION_REPORT_H

#include "report/page/page.h"
#include "study/calibration/validation.h"

/* It borrows all but the groups of `validation`. */
typedef struct wt_count_check {
    const wt_road_system *system;
    const wt_survey *survey;
    const double *flows; /* by count */
    wt_validation validation;
} wt_count_check;

/* How near the flows are, and whether the usual criterion is met. */
void wt_validation_digest(const wt_count_check *check, const char *label, wt_digest *digest);

/* Flows against counts, as the figure `name`. `earlier` may be NULL, or flows to show behind. */
bool wt_validation_add_scatter(const wt_survey *survey, const double *flows, const double *earlier,
                               wt_figure figure, wt_figures *figures, wt_error *error);

/* The figures "counts" and "misses". */
bool wt_validation_add_figures(const wt_count_check *check, wt_figures *figures, wt_error *error);

/* Tables of the groups, the screenlines and the worst counts. */
void wt_validation_page(const wt_count_check *check, wt_page *page);

/* A row of a page's table of agreements, and the headings of such a table. */
void wt_page_agreement(wt_page *page, const char *name, const wt_agreement *agreement);
extern const char *const wt_agreement_headings[];

#endif
