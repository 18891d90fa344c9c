#include "formats/results/forecast_files.h"

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/text/timestamp.h"

#include <math.h>

enum {
    DIGITS = 8
};

const char *const wt_rule_names[] = {"observer", "last_value", "last_season",
                                     "last_season_plus_change"};

static void write_rows(wt_csv *csv, const wt_series *series, const wt_forecast_row *rows,
                       size_t count, bool observed) {
    wt_csv_plain(csv,
                 observed ? "time,observed,forecast,lower,upper" : "time,forecast,lower,upper");
    wt_csv_end_row(csv);
    for (size_t i = 0; i < count; i++) {
        char time[WT_TIMESTAMP_SIZE];
        wt_format_timestamp(time, wt_series_seconds(series, rows[i].time), series->dated);
        wt_csv_plain(csv, time);
        if (observed) {
            wt_csv_number(csv, rows[i].observed);
        }
        wt_csv_rounded(csv, rows[i].by_rule[WT_RULE_OBSERVER], DIGITS);
        wt_csv_rounded(csv, rows[i].lower, DIGITS);
        wt_csv_rounded(csv, rows[i].upper, DIGITS);
        wt_csv_end_row(csv);
    }
}

static void write_scored(wt_csv *csv, const wt_series *series, const wt_forecast *forecast) {
    write_rows(csv, series, forecast->rows, forecast->scored_count, true);
}

static void write_ahead(wt_csv *csv, const wt_series *series, const wt_forecast *forecast) {
    write_rows(csv, series, forecast->rows + forecast->scored_count, forecast->ahead_count, false);
}

static void write_errors(wt_csv *csv, const wt_series *series, const wt_forecast *forecast) {
    (void)series;
    wt_csv_plain(csv, "rule,rmse,mae,readings");
    wt_csv_end_row(csv);
    for (int rule = 0; rule < WT_RULE_COUNT; rule++) {
        wt_csv_plain(csv, wt_rule_names[rule]);
        wt_csv_rounded(csv, forecast->scores[rule].rmse, DIGITS);
        wt_csv_rounded(csv, forecast->scores[rule].mae, DIGITS);
        wt_csv_number(csv, (double)forecast->scores[rule].count);
        wt_csv_end_row(csv);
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
static void write_tracker(wt_csv *csv, const wt_series *series, const wt_forecast *forecast) {
    (void)series;
    wt_series_model wary = wt_series_model_wary(&forecast->model);
    const wt_series_model *model = &wary;
    wt_kalman_levels drift = wt_series_model_drift(model);
    FILE *file = csv->file;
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

bool wt_write_forecast(wt_output *output, const wt_series *series, const wt_forecast *forecast,
                       wt_error *error) {
    static const struct {
        const char *name;
        void (*write)(wt_csv *, const wt_series *, const wt_forecast *);
    } files[] = {{"forecast.csv", write_scored},
                 {"ahead.csv", write_ahead},
                 {"errors.csv", write_errors},
                 {"tracker.ini", write_tracker}};
    for (size_t i = 0; i < WT_COUNT(files); i++) {
        wt_csv csv = {.file = wt_output_open(output, files[i].name, error)};
        if (csv.file == NULL) {
            return false;
        }
        files[i].write(&csv, series, forecast);
        if (!wt_output_close(output, csv.file, files[i].name, error)) {
            return false;
        }
    }
    return true;
}
