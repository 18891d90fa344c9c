/* The files of a forecast: forecast.csv, ahead.csv, errors.csv and tracker.ini. */
#ifndef WT_FORMATS_FORECAST_FILES_H
#define WT_FORMATS_FORECAST_FILES_H

#include "base/output.h"
#include "study/forecast/forecast.h"

/* The rules' names in tables, in the order of wt_rule. */
extern const char *const wt_rule_names[];

bool wt_write_forecast(wt_output *output, const wt_series *series, const wt_forecast *forecast,
                       wt_error *error);

#endif
