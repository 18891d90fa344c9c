/* Findings and tables by street and district, from the results "streets", "districts" and
 * "street_changes". */
#ifndef WT_REPORT_STREETS_REPORT_H
#define WT_REPORT_STREETS_REPORT_H

#include "formats/results/comparison.h"
#include "network/street_plan.h"
#include "report/page/page.h"
#include "report/words.h"

/* For one equilibrium: the few busiest streets, under `label`, and where the delay is. */
void wt_streets_to_digest(const wt_street_plan *plan, const wt_results *results, const char *label,
                          wt_digest *digest);

/* "12 links, on 5 streets", or nothing if no road is over capacity. `saturation` is by link. */
wt_sentence wt_say_over_capacity(const wt_street_plan *plan, const double *saturation);

/* `when` ends the titles: "", or " at the peak". */
void wt_streets_to_page(const wt_street_plan *plan, const wt_results *results, const char *when,
                        wt_page *page);

/* For an alternative: the streets on which traffic rises most (`sign` 1) or falls most (-1), and
 * the districts. Each is empty if there is nothing trustworthy to say. */
wt_sentence wt_say_street_changes(const wt_comparison *comparison, int scenario, int sign);
wt_sentence wt_say_district_changes(const wt_comparison *comparison, int scenario,
                                    const wt_results *results);

void wt_street_changes_to_page(const wt_comparison *comparison, int scenario,
                               const wt_results *results, wt_page *page);

#endif
