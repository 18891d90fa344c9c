#include "report/findings/forecast_report.h"

#include "base/memory.h"
#include "formats/text/timestamp.h"
#include "report/words.h"

#include <math.h>

enum {
    MOST_READINGS_SHOWN = 700
};

static const char *duration_words(char text[WT_NUMBER_SIZE], double hours) {
    bool days = hours >= 48 && fabs(remainder(hours, 24)) < 1e-6;
    double amount = days ? hours / 24 : hours < 1 ? hours * 60 : hours;
    snprintf(text, WT_NUMBER_SIZE, "%.5g %s", amount, days ? "days" : hours < 1 ? "min" : "h");
    return text;
}

static const char *rule_words(char text[WT_LABEL_SIZE], const wt_forecast *forecast, int rule) {
    char season[WT_NUMBER_SIZE];
    if (rule == WT_RULE_OBSERVER || rule == WT_RULE_LAST_VALUE) {
        return rule == WT_RULE_OBSERVER ? "This forecast" : "Last value";
    }
    snprintf(text, WT_LABEL_SIZE, "Value %s before%s", duration_words(season, forecast->season_h),
             rule == WT_RULE_SEASON_CHANGE ? ", plus the change since" : "");
    return text;
}

static const char *cycle_words(char text[WT_SENTENCE_SIZE], const wt_cycles *cycles) {
    size_t length = 0;
    for (int c = 0; c < cycles->count && length < WT_SENTENCE_SIZE; c++) {
        char period[WT_NUMBER_SIZE];
        int harmonics = cycles->cycles[c].harmonics;
        length += (size_t)snprintf(
            text + length, WT_SENTENCE_SIZE - length, "%s%s (%d harmonic%s)", c == 0 ? "" : ", ",
            duration_words(period, cycles->cycles[c].period), harmonics, harmonics == 1 ? "" : "s");
    }
    return cycles->count == 0 ? "none found" : text;
}

static const char *outlook_words(char text[WT_SENTENCE_SIZE], const wt_series *series,
                                 const wt_forecast *forecast) {
    const wt_forecast_row *row =
        &forecast->rows[forecast->scored_count + forecast->ahead_count - 1];
    char time[WT_TIMESTAMP_SIZE], value[WT_NUMBER_SIZE], low[WT_NUMBER_SIZE], high[WT_NUMBER_SIZE];
    snprintf(text, WT_SENTENCE_SIZE, "%s at %s%s (%s to %s)",
             wt_format_readable(value, row->by_rule[WT_RULE_OBSERVER]),
             series->dated ? "" : "hour ",
             wt_format_timestamp(time, wt_series_seconds(series, row->time), series->dated),
             wt_format_readable(low, row->lower), wt_format_readable(high, row->upper));
    return text;
}

/* The columns of a figure; a NaN breaks the curves at each gap. */
enum {
    TIME,
    OBSERVED,
    FORECAST,
    LOWER,
    UPPER,
    MISS,
    COLUMN_COUNT
};

static size_t fill_columns(double *columns[COLUMN_COUNT], const wt_series *series,
                           const wt_forecast *forecast, double from) {
    size_t count = 0;
    for (size_t i = 0; i < forecast->scored_count + forecast->ahead_count; i++) {
        const wt_forecast_row *row = &forecast->rows[i];
        double value = row->by_rule[WT_RULE_OBSERVER];
        double time = series->dated ? wt_series_seconds(series, row->time) : row->time;
        double cells[] = {time,       row->observed, value,
                          row->lower, row->upper,    row->observed - value};
        if (row->time < from) {
            continue;
        }
        bool gap = count > 0 && i < forecast->scored_count &&
                   row->time - row[-1].time > 3.5 * forecast->model.interval;
        for (int c = 0; c < COLUMN_COUNT; c++) {
            columns[c][count] = c == TIME ? time : NAN;
            columns[c][count + gap] = cells[c];
        }
        count += 1 + gap;
    }
    return count;
}

static bool add_figure(wt_figures *figures, wt_figure figure, const wt_series *series,
                       const wt_forecast *forecast, double from, wt_error *error) {
    size_t room = 2 * (forecast->scored_count + forecast->ahead_count);
    double *cells;
    if (!WT_NEW(cells, COLUMN_COUNT * room, error)) {
        return false;
    }
    double *columns[COLUMN_COUNT];
    for (size_t c = 0; c < COLUMN_COUNT; c++) {
        columns[c] = cells + c * room;
    }
    size_t count = fill_columns(columns, series, forecast, from);
    const double *x = columns[TIME];
    const wt_curve curves[] = {
        {"90% band", WT_CURVE_BAND, 1, count, x, columns[LOWER], columns[UPPER], 0},
        {"Forecast", WT_CURVE_LINE, 1, count, x, columns[FORECAST], NULL, 0},
        {"Observed", WT_CURVE_LINE, 2, count, x, columns[OBSERVED], NULL, 0},
        {NULL, WT_CURVE_LINE, 2, count, x, columns[MISS], NULL, 0}};
    const wt_panel panels[] = {{NULL, {.label = "Value (the file's unit)"}, 3, curves},
                               {NULL, {.label = "Observed less forecast"}, 1, curves + 3}};
    figure.x =
        series->dated ? (wt_axis){"Date", WT_SCALE_CALENDAR} : (wt_axis){.label = "Time (h)"};
    figure.panels = panels;
    figure.panel_count = forecast->scored_count > 0 ? figure.panel_count : 1;
    bool ok = wt_figures_add(figures, &figure, error);
    free(cells);
    return ok;
}

static bool add_figures(wt_figures *figures, const wt_series *series, const wt_forecast *forecast,
                        wt_error *error) {
    char title[WT_LABEL_SIZE], horizon[WT_NUMBER_SIZE];
    snprintf(title, sizeof title, "Forecasts made %s earlier",
             duration_words(horizon, forecast->horizon_h));
    double interval = forecast->model.interval;
    double from = series->readings[series->count - 1].time -
                  fmin(fmax(168, 84 * interval), MOST_READINGS_SHOWN * interval);
    wt_figure latest = {.name = "forecast",
                        .title = title,
                        .caption = "The end of the series, and what is expected to follow it.",
                        .panel_count = 1};
    wt_figure whole = {.name = "errors",
                       .title = "All forecasts and their errors",
                       .caption = "Everything after the training span.",
                       .panel_count = 2};
    return add_figure(figures, latest, series, forecast, from, error) &&
           (forecast->scored_count == 0 ||
            add_figure(figures, whole, series, forecast, -INFINITY, error));
}

static void state_findings(const wt_series *series, const wt_forecast *forecast,
                           wt_digest *digest) {
    char text[WT_SENTENCE_SIZE];
    wt_digest_finding(digest, "Learnt from", "the first %s readings, usually %s apart",
                      WT_READABLE(forecast->training_count),
                      duration_words(text, forecast->model.interval));
    wt_digest_finding(digest, "Cycles", "%s", cycle_words(text, &forecast->model.cycles));
    wt_digest_finding(digest, "Expected next", "%s", outlook_words(text, series, forecast));
    if (forecast->scored_count == 0) {
        wt_digest_warning(
            digest, "no readings are left after training, so the forecast is not scored; shorten "
                    "--train or --horizon, or give a longer series");
    } else {
        wt_digest_finding(digest, "The 90% band", "holds %.1f%% of the %s later readings",
                          100 * forecast->coverage, WT_READABLE(forecast->scored_count));
    }
}

static void fill_page(wt_page *page, const wt_series *series, const wt_forecast *forecast) {
    static const char *const headings[] = {"Rule", "Root mean square", "Mean absolute", "Readings",
                                           NULL};
    char text[WT_SENTENCE_SIZE], number[WT_NUMBER_SIZE];
    wt_page_headline(page, "Horizon", duration_words(number, forecast->horizon_h), "ahead");
    if (forecast->scored_count > 0) {
        wt_page_headline(page, "Error",
                         wt_format_readable(number, forecast->scores[WT_RULE_OBSERVER].rmse),
                         "root mean square");
        wt_page_headline(page, "The 90% band holds",
                         wt_format_readable(number, 100 * forecast->coverage), "% of readings");
    }
    wt_digest digest = {0};
    state_findings(series, forecast, &digest);
    wt_page_digest(page, &digest);
    wt_page_table(page, "Errors beside those of naive rules", headings, NULL);
    for (int rule = 0; rule < WT_RULE_COUNT; rule++) {
        if (forecast->scores[rule].count > 0) {
            wt_page_cell(page, "%s", rule_words(text, forecast, rule));
            wt_page_number(page, forecast->scores[rule].rmse);
            wt_page_number(page, forecast->scores[rule].mae);
            wt_page_number(page, (double)forecast->scores[rule].count);
        }
    }
}

wt_page *wt_forecast_page(const char *name, const wt_series *series, const wt_forecast *forecast,
                          wt_figures *figures, wt_error *error) {
    wt_page *page = add_figures(figures, series, forecast, error)
                        ? wt_page_create("Forecast", name, error)
                        : NULL;
    if (page != NULL) {
        fill_page(page, series, forecast);
    }
    return page;
}

wt_digest wt_forecast_digest(const char *name, const wt_series *series,
                             const wt_forecast *forecast) {
    char text[WT_LABEL_SIZE];
    wt_digest digest = {0};
    wt_digest_text(&digest, "Forecast of %s, %s ahead", name,
                   duration_words(text, forecast->horizon_h));
    state_findings(series, forecast, &digest);
    if (forecast->scored_count > 0) {
        wt_digest_text(&digest, "  %-46s%9s %9s", "Errors", "RMSE", "MAE");
    }
    for (int rule = 0; rule < WT_RULE_COUNT; rule++) {
        if (forecast->scores[rule].count > 0) {
            wt_digest_text(&digest, "    %-44s%9s %9s", rule_words(text, forecast, rule),
                           WT_READABLE(forecast->scores[rule].rmse),
                           WT_READABLE(forecast->scores[rule].mae));
        }
    }
    wt_digest_text(&digest, "tracker.ini holds the model, ready for a scenario");
    return digest;
}
