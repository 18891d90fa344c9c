/* The gnuplot figures, embedded in the report. */
#ifndef WT_REPORT_PAGE_FIGURES_H
#define WT_REPORT_PAGE_FIGURES_H

#include "report/draw/figure.h"

/* Writes each figure that was drawn, and a paragraph on why any were not. They go in as images,
 * in which a browser runs no script, and not as part of the page's own markup. */
bool wt_page_figures_write(FILE *file, const wt_figures *figures, wt_error *error);

#endif
