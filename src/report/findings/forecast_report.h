/* What a forecast comes to: its figures, its page and its summaries. `name` is that of the series.
 */
#ifndef WT_REPORT_FORECAST_REPORT_H
#define WT_REPORT_FORECAST_REPORT_H

#include "report/page/page.h"
#include "study/forecast/forecast.h"

/* Also adds the figures. */
wt_page *wt_forecast_page(const char *name, const wt_series *series, const wt_forecast *forecast,
                          wt_figures *figures, wt_error *error);

wt_digest wt_forecast_digest(const char *name, const wt_series *series,
                             const wt_forecast *forecast);

#endif
