/* What the forecast command shows and says. */
#ifndef WT_CLI_FORECAST_REPORT_H
#define WT_CLI_FORECAST_REPORT_H

#include "cli/command.h"
#include "study/forecast.h"

/* Stages the figures and report.html, which lists the notes that the call still holds. */
bool wt_forecast_illustrate(wt_call *call, const wt_series *series, const wt_forecast *forecast,
                            wt_error *error);

void wt_forecast_tell(const wt_call *call, const wt_series *series, const wt_forecast *forecast);

#endif
