/* wardrop-track forecast: learn a count series' cycles, and look ahead. */
#include "base/text.h"
#include "formats/counts/series_file.h"
#include "report/findings/forecast_report.h"
#include "runs/results.h"
#include "runs/tables/forecast_tables.h"
#include "runs/time_options.h"

#include <stdlib.h>

static const wt_option options[] = {
    {"time-column", "NAME", "the column of times (guessed if only one fits)", NULL},
    {"value-column", "NAME", "the column of counts (likewise)", NULL},
    {"from", "DATE", "leave out earlier readings", NULL},
    {"to", "DATE", "leave out later ones; a date includes its whole day", NULL},
    {"train", "DURATION", "learn the model from this much (default 14d)", NULL},
    {"horizon", "DURATION", "how far to look ahead (default 1h)", NULL},
    {"encoding", "NAME", "of files that are not Unicode, such as windows-1251", NULL},
    WT_DATE_ORDER_OPTION,
    WT_TIME_ZONE_OPTION,
    {0}};

static bool read_length(const wt_call *call, const char *name, double *hours, wt_error *error) {
    const double century_h = 876600;
    return wt_call_duration(call, name, hours, error) &&
           (wt_call_option(call, name) == NULL || (*hours > 0 && *hours <= century_h) ||
            wt_refuse(error, "--%s must be longer than 0, and at most 100 years", name));
}

static bool run_forecast(wt_call *call, wt_error *error) {
    wt_series_options reading = {.time_column = wt_call_option(call, "time-column"),
                                 .value_column = wt_call_option(call, "value-column"),
                                 .from = wt_call_option(call, "from"),
                                 .to = wt_call_option(call, "to"),
                                 .date_order = wt_call_option(call, "date-order")};
    const char *name = wt_path_name(call->operands[0]);
    wt_forecast_settings settings = {0};
    wt_series series = {0};
    wt_forecast forecast = {0};
    bool ok = read_length(call, "train", &settings.train_h, error) &&
              read_length(call, "horizon", &settings.horizon_h, error) &&
              wt_call_time_zone(call, &reading.local_zone, error) &&
              wt_read_series(&call->reading, call->operands[0], &reading, &series, error) &&
              wt_forecast_run(&forecast, &series, &settings, error) && wt_call_open(call, error);
    wt_page *page = NULL;
    if (ok) {
        wt_forecast_tabulate(&series, &forecast, &call->results);
        ok = (!call->plots ||
              (page = wt_forecast_page(name, &series, &forecast, call->figures, error))) &&
             wt_call_finish(call,
                            (wt_ending){wt_forecast_summary(&forecast), NULL,
                                        wt_forecast_digest(name, &series, &forecast), page},
                            error);
    }
    free(forecast.rows);
    wt_series_clear(&series);
    return ok;
}

const wt_command wt_command_forecast = {
    .name = "forecast",
    .operands = "COUNTS",
    .summary = "learn a count series' cycles, and look ahead",
    .details = "Learns the cycles and noise levels from the start of the series, then forecasts\n"
               "each later reading from those at least one horizon older. Writes forecast.csv,\n"
               "ahead.csv, errors.csv, a [tracker] section in tracker.ini, and figures.\n"
               "For readings far apart, the defaults grow to 56 readings and one interval.",
    .min_operands = 1,
    .max_operands = 1,
    .shared_options = WT_RESULT_OPTIONS,
    .options = options,
    .run = run_forecast};
