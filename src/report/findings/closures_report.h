/* The routes of a comparison, for people: who used each closure, and the selected trips. */
#ifndef WT_REPORT_CLOSURES_REPORT_H
#define WT_REPORT_CLOSURES_REPORT_H

#include "formats/results/comparison.h"
#include "report/page/page.h"

/* Adds the findings of one scenario to `digest`, under its name unless that is `named` already. */
void wt_routes_to_digest(const wt_comparison *comparison, int scenario, bool named,
                         wt_digest *digest);

/* Adds the same findings, and tables. False only if memory ran out. */
bool wt_routes_to_page(const wt_comparison *comparison, int scenario, wt_page *page,
                       wt_error *error);

/* Adds a map of the selected trips, and one for each of the first few closures. */
bool wt_routes_to_figures(const wt_comparison *comparison, int scenario, wt_figures *figures,
                          wt_error *error);

#endif
