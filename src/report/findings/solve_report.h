/* One equilibrium or optimum, for people. */
#ifndef WT_REPORT_SOLVE_REPORT_H
#define WT_REPORT_SOLVE_REPORT_H

#include "report/digest.h"
#include "report/draw/figure.h"
#include "study/solve_run.h"

bool wt_solve_add_map(const wt_solve_run *run, wt_figures *figures, wt_error *error);
wt_digest wt_solve_digest(const wt_solve_run *run);

#endif
