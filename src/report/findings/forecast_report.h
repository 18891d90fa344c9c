/* What a forecast comes to: its figures, its page and its summaries. `name` is that of the series.
 */
#ifndef WT_REPORT_FORECAST_REPORT_H
#define WT_REPORT_FORECAST_REPORT_H

#include "base/notes.h"
#include "report/page/page.h"
#include "study/forecast/forecast.h"

#include <jansson.h>

/* Also adds the figures. `notes` are those on the series. */
wt_page *wt_forecast_page(const char *name, const wt_series *series, const wt_forecast *forecast,
                          wt_figures *figures, const wt_notes *notes, wt_error *error);

wt_digest wt_forecast_digest(const char *name, const wt_series *series,
                             const wt_forecast *forecast);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_forecast_summary(const wt_forecast *forecast);

#endif
