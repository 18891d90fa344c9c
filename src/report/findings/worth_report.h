/* What an alternative is worth, for people: who loses, by how much, and how sure that is. */
#ifndef WT_REPORT_WORTH_REPORT_H
#define WT_REPORT_WORTH_REPORT_H

#include "formats/results/comparison.h"
#include "report/page/page.h"

/* An alternative's time, money and CO2. */
void wt_worth_headlines(const wt_comparison *comparison, int scenario, wt_page *page);

/* The findings on one alternative, and how sure they are. The closing summary leaves that out. */
void wt_worth_findings(const wt_comparison *comparison, int scenario, wt_page *page);
void wt_worth_doubts(const wt_comparison *comparison, int scenario, wt_page *page);
void wt_worth_to_digest(const wt_comparison *comparison, int scenario, wt_digest *digest);

/* The table of all scenarios, which a sweep has too. */
void wt_worth_table(const wt_outcomes *table, wt_page *page);

/* That, the tables by class and by zone, and the assumptions. */
void wt_worth_tables(const wt_comparison *comparison, wt_page *page);

/* The map of who wins and who loses. */
bool wt_worth_draw(const wt_comparison *comparison, int scenario, wt_figures *figures,
                   wt_error *error);

#endif
