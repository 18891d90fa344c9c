/* One equilibrium or optimum, for people. */
#ifndef WT_REPORT_SOLVE_REPORT_H
#define WT_REPORT_SOLVE_REPORT_H

#include "report/page/page.h"
#include "study/solve_run.h"

bool wt_solve_add_map(const wt_solve_run *run, wt_figures *figures, wt_error *error);

/* These two read the tables by street among the `results`. `network` is the file's path. */
wt_digest wt_solve_digest(const wt_solve_run *run, const wt_results *results);
wt_page *wt_solve_page(const wt_solve_run *run, const char *network, const wt_results *results,
                       wt_error *error);

#endif
