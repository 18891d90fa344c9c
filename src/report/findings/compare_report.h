/* A comparison for people: its figures, its page and its closing summary. */
#ifndef WT_REPORT_COMPARE_REPORT_H
#define WT_REPORT_COMPARE_REPORT_H

#include "formats/results/comparison.h"
#include "report/page/page.h"

/* The maps need a few more solves, on `threads`. */
bool wt_compare_add_figures(const wt_comparison *comparison, int threads, wt_figures *figures,
                            wt_error *error);

/* `frames` are by scenario; `network` is what to call it. */
wt_page *wt_compare_page(const wt_comparison *comparison, const char *network,
                         wt_frames *const *frames, const wt_results *results, wt_error *error);

wt_digest wt_compare_digest(const wt_comparison *comparison);

#endif
