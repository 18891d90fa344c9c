/* The table of outcomes for people: on the terminal, on a page and as a figure. */
#ifndef WT_REPORT_OUTCOMES_REPORT_H
#define WT_REPORT_OUTCOMES_REPORT_H

#include "base/number.h"
#include "formats/results/outcomes.h"
#include "report/page/page.h"

/* The table itself, and the finding on one row. */
void wt_outcomes_to_page(const wt_outcomes *table, wt_page *page);
void wt_outcome_finding(const wt_outcomes *table, int row, wt_page *page);

/* The table, and warnings of lost trips and missed gaps. */
void wt_outcomes_to_digest(const wt_outcomes *table, wt_digest *digest);
wt_digest wt_outcomes_digest(const wt_outcomes *table);

/* Bars of the changes in vehicle-hours. */
bool wt_outcomes_draw(const wt_outcomes *table, wt_figures *figures, wt_error *error);

/* The page of a sweep on `network`, whose first run is `base`. Also adds the figure. */
wt_page *wt_sweep_page(const wt_outcomes *table, const char *network, const wt_study *base,
                       wt_figures *figures, wt_error *error);

/* "+1.2%", or "no saving" where the total is lower because trips are stranded. Returns `text`. */
const char *wt_format_outcome_change(char text[WT_NUMBER_SIZE], const wt_outcome *now,
                                     const wt_outcome *before);

#endif
