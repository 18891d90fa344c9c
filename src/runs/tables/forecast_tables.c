#include "runs/tables/forecast_tables.h"

#include "base/number.h"
#include "formats/results/json.h"
#include "formats/text/timestamp.h"

#include <math.h>

#define VALUE(name) WT_ROUNDED(name, "", 8)

/* In the order of wt_rule. */
static const char *const rule_names[] = {"observer", "last_value", "last_season",
                                         "last_season_plus_change"};

static void add_rows(wt_result *table, const wt_series *series, const wt_forecast_row *rows,
                     size_t count, bool observed) {
    for (const wt_forecast_row *row = rows; row < rows + count; row++) {
        char time[WT_TIMESTAMP_SIZE];
        wt_format_timestamp(time, wt_series_seconds(series, row->time), series->dated);
        wt_result_text(table, time);
        wt_result_numbers(table, &row->observed, observed);
        WT_RESULT_NUMBERS(table, row->by_rule[WT_RULE_OBSERVER], row->lower, row->upper);
    }
}

/* A tracker must see both states of a pair, which takes more than two readings a turn. */
static int trackable_harmonics(wt_cycle cycle, double interval) {
    return (int)fmin(cycle.harmonics, ceil(cycle.period / (2 * interval) - 1e-6) - 1);
}

static void write_cycles(FILE *file, const wt_series_model *model) {
    char number[WT_NUMBER_SIZE];
    int written = 0;
    fputs("periods =", file);
    for (int c = 0; c < model->cycles.count; c++) {
        if (trackable_harmonics(model->cycles.cycles[c], model->interval) > 0) {
            wt_format_digits(number, model->cycles.cycles[c].period, 6);
            fprintf(file, " %sh", number);
            written++;
        }
    }
    fputs(written == 0 ? " none" : "\nharmonics =", file);
    for (int c = 0; c < model->cycles.count; c++) {
        int harmonics = trackable_harmonics(model->cycles.cycles[c], model->interval);
        if (harmonics > 0) {
            fprintf(file, " %d", harmonics);
        }
    }
    fputc('\n', file);
}

static void write_key(FILE *file, const char *key, double value, const char *unit) {
    char number[WT_NUMBER_SIZE];
    wt_format_digits(number, value, 3);
    fprintf(file, "%s = %s%s\n", key, number, unit);
}

/* It gives no interval: a tracker takes that of its series, which may be read more often than the
 * training span was. */
static void write_tracker(FILE *file, const wt_forecast *forecast) {
    wt_series_model wary = wt_series_model_wary(&forecast->model);
    const wt_series_model *model = &wary;
    wt_kalman_levels drift = wt_series_model_drift(model);
    fputs("; The internal model that wardrop-track forecast learnt. Paste it into a scenario.\n"
          "[tracker]\n",
          file);
    write_cycles(file, model);
    fputs("gain = kalman\n", file);
    write_key(file, "residual_time", model->residual_time, "h");
    write_key(file, "level_noise", drift.level, "");
    write_key(file, "wave_noise", drift.wave * wt_cycles_typical_size(&model->cycles), "");
    write_key(file, "residual_noise", drift.residual, "");
    write_key(file, "measurement_noise", model->measurement_noise, "");
}

void wt_forecast_tabulate(const wt_series *series, const wt_forecast *forecast,
                          wt_results *results) {
    static const wt_column scored[] = {WT_TEXT("time"), WT_EXACT("observed", ""), VALUE("forecast"),
                                       VALUE("lower"),  VALUE("upper"),           {0}};
    static const wt_column ahead[] = {
        WT_TEXT("time"), VALUE("forecast"), VALUE("lower"), VALUE("upper"), {0}};
    static const wt_column errors[] = {
        WT_TEXT("rule"), VALUE("rmse"), VALUE("mae"), WT_EXACT("readings", ""), {0}};
    add_rows(wt_result_start(results, "forecast", scored), series, forecast->rows,
             forecast->scored_count, true);
    add_rows(wt_result_start(results, "ahead", ahead), series,
             forecast->rows + forecast->scored_count, forecast->ahead_count, false);
    wt_result *table = wt_result_start(results, "errors", errors);
    for (int rule = 0; rule < WT_RULE_COUNT; rule++) {
        wt_result_text(table, rule_names[rule]);
        WT_RESULT_NUMBERS(table, forecast->scores[rule].rmse, forecast->scores[rule].mae,
                          (double)forecast->scores[rule].count);
    }
    FILE *file = wt_results_open_file(results, "tracker.ini");
    if (file) {
        write_tracker(file, forecast);
    }
    wt_results_close_file(results, file, "tracker.ini");
}

json_t *wt_forecast_summary(const wt_forecast *forecast) {
    const wt_series_model *model = &forecast->model;
    json_t *cycles = json_array();
    for (int c = 0; c < model->cycles.count; c++) {
        json_array_append_new(cycles,
                              json_pack("{sf si}", "period_h", model->cycles.cycles[c].period,
                                        "harmonics", model->cycles.cycles[c].harmonics));
    }
    json_t *naive = json_object();
    for (int rule = WT_RULE_LAST_VALUE; rule < WT_RULE_COUNT; rule++) {
        json_object_set_new(naive, rule_names[rule], wt_json_number(forecast->scores[rule].rmse));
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
