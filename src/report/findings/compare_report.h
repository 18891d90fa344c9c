/* A comparison for people: its figures, its page and its closing summary. */
#ifndef WT_REPORT_COMPARE_REPORT_H
#define WT_REPORT_COMPARE_REPORT_H

#include "formats/results/comparison.h"
#include "report/page/page.h"
#include "report/words.h"

/* "map-toll", or "map_2" where the scenario's name will not do for a figure's. */
void wt_compare_name_figure(char name[WT_LABEL_SIZE], const char *kind,
                            const wt_comparison *comparison, int scenario);

/* The maps need a few more solves, on `threads`. */
bool wt_compare_add_figures(const wt_comparison *comparison, int threads, wt_figures *figures,
                            wt_error *error);

/* `frames` are by scenario; `network` is what to call it. */
wt_page *wt_compare_page(const wt_comparison *comparison, const char *network,
                         wt_frames *const *frames, const wt_results *results, wt_error *error);

wt_digest wt_compare_digest(const wt_comparison *comparison, const wt_results *results);

#endif
