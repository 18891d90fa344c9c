/* What `forecast` gives programs. docs/forecast.md describes it. */
#ifndef WT_RUNS_FORECAST_TABLES_H
#define WT_RUNS_FORECAST_TABLES_H

#include "formats/results/result.h"
#include "study/forecast/forecast.h"

#include <jansson.h>

/* "forecast", "ahead" and "errors", and the file tracker.ini. */
void wt_forecast_tabulate(const wt_series *series, const wt_forecast *forecast,
                          wt_results *results);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_forecast_summary(const wt_forecast *forecast);

#endif
