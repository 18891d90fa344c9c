/* wardrop-track forecast: fit an internal model to counts, and forecast. */
#include "cli/forecast_report.h"
#include "cli/print.h"
#include "cli/results.h"
#include "cli/time_options.h"
#include "formats/forecast_files.h"
#include "formats/series_file.h"

#include <stdlib.h>

static const wt_option options[] = {
    {"time-column", "NAME", "the column of times (guessed if only one fits)", NULL},
    {"value-column", "NAME", "the column of counts (likewise)", NULL},
    {"from", "DATE", "leave out earlier readings", NULL},
    {"to", "DATE", "leave out later ones; a date alone includes its whole day", NULL},
    {"train", "DURATION", "learn the model from this much (default 14d)", NULL},
    {"horizon", "DURATION", "how far to look ahead (default 1h)", NULL},
    WT_DATE_ORDER_OPTION,
    WT_TIME_ZONE_OPTION,
    {0}};

static bool read_length(const wt_call *call, const char *name, double *hours, wt_error *error) {
    const double century_h = 876600;
    return wt_call_duration(call, name, hours, error) &&
           (wt_call_option(call, name) == NULL || (*hours > 0 && *hours <= century_h) ||
            wt_refuse(error, "--%s must be longer than 0, and at most 100 years", name));
}

static json_t *summarise(const wt_forecast *forecast) {
    const wt_series_model *model = &forecast->model;
    json_t *cycles = json_array();
    for (int c = 0; c < model->cycles.count; c++) {
        json_array_append_new(cycles,
                              json_pack("{sf si}", "period_h", model->cycles.cycles[c].period,
                                        "harmonics", model->cycles.cycles[c].harmonics));
    }
    json_t *naive = json_object();
    for (int rule = WT_RULE_LAST_VALUE; rule < WT_RULE_COUNT; rule++) {
        json_object_set_new(naive, wt_rule_names[rule],
                            wt_json_number(forecast->scores[rule].rmse));
    }
    /* clang-format off */
    return json_pack("{so so so so sI sI sf sf sf so}",
        "rmse", wt_json_number(forecast->scores[WT_RULE_OBSERVER].rmse),
        "mae", wt_json_number(forecast->scores[WT_RULE_OBSERVER].mae),
        "coverage", wt_json_number(forecast->coverage),
        "naive_rmse", naive,
        "scored_readings", (json_int_t)forecast->scored_count,
        "training_readings", (json_int_t)forecast->training_count,
        "interval_h", model->interval,
        "horizon_h", forecast->horizon_h,
        "season_h", forecast->season_h,
        "cycles", cycles);
    /* clang-format on */
}

static bool run_forecast(wt_call *call, wt_error *error) {
    wt_series_options reading = {.time_column = wt_call_option(call, "time-column"),
                                 .value_column = wt_call_option(call, "value-column"),
                                 .from = wt_call_option(call, "from"),
                                 .to = wt_call_option(call, "to"),
                                 .date_order = wt_call_option(call, "date-order")};
    wt_forecast_settings settings = {0};
    wt_series series = {0};
    wt_forecast forecast = {0};
    bool ok = read_length(call, "train", &settings.train_h, error) &&
              read_length(call, "horizon", &settings.horizon_h, error) &&
              wt_call_time_zone(call, &reading.local_zone, error) &&
              wt_read_series(&call->reading, call->operands[0], &reading, &series, error) &&
              wt_forecast_run(&forecast, &series, &settings, error) &&
              wt_results_open(call, error) &&
              wt_write_forecast(call->output, &series, &forecast, error) &&
              (!call->plots || wt_forecast_illustrate(call, &series, &forecast, error)) &&
              wt_results_commit(call, summarise(&forecast), NULL, error);
    if (ok) {
        wt_print_notes(call);
        wt_forecast_tell(call, &series, &forecast);
    }
    free(forecast.rows);
    wt_series_clear(&series);
    return ok;
}

const wt_command wt_command_forecast = {
    .name = "forecast",
    .operands = "COUNTS",
    .summary = "fit an internal model to counts, and forecast",
    .details = "Learns the cycles and noise levels from the start of the series, then forecasts\n"
               "each later reading from those at least one horizon older. Writes forecast.csv,\n"
               "ahead.csv, errors.csv, a [tracker] section in tracker.ini, and figures.\n"
               "For readings far apart, the defaults grow to 56 readings and one interval.",
    .min_operands = 1,
    .max_operands = 1,
    .shared_options = WT_RESULT_OPTIONS,
    .options = options,
    .run = run_forecast};
