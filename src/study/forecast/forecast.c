#include "study/forecast/forecast.h"

#include "base/memory.h"

#include <math.h>

enum {
    WEEK_H = 168,
    USUAL_TRAINING_H = 2 * WEEK_H,
    USUAL_TRAINING_READINGS = 56,
    FEWEST_TRAINING_READINGS = 12,
    MOST_ROWS_AHEAD = 10000
};

/* The band is so many of the observer's standard deviations wide on either side. That number starts
 * at Student's for the model's tails, then grows with each miss and shrinks with each hit, so that
 * the share of hits settles at the one wanted whatever the errors' true distribution. */
static const double first_band_width = 2.13;
static const double band_learning_rate = 0.05;

/* The forecast is that of the observer as fitted, moved towards that of an agile one by the share
 * that would have done best lately: over about this many horizons. */
static const double blend_memory_horizons = 48;

typedef struct forecast_parts {
    double steady, lead; /* the lead is the agile forecast less the steady one */
} forecast_parts;

typedef struct forecaster {
    const wt_series *series;
    const wt_series_model *model;
    double horizon_h;
    wt_series_observer steady, agile;
    double lead_times_miss, lead_squared; /* fading sums */
    size_t known;                         /* readings taken in */
    double band_width;
    wt_forecast_row *rows; /* by reading, and then those ahead */
    forecast_parts *parts; /* likewise */
} forecaster;

static bool is_inside_band(const wt_forecast_row *row) {
    return row->observed >= row->lower && row->observed <= row->upper;
}

/* Misses within one horizon come together and are seen late, so each counts for less. */
static void learn_from_forecast(forecaster *run, size_t i) {
    const wt_forecast_row *row = &run->rows[i];
    double steps = fmax(run->horizon_h / run->model->interval, 1);
    double change = band_learning_rate / sqrt(steps) * (WT_BAND_COVERAGE - is_inside_band(row));
    run->band_width = fmax(0.1, fmin(run->band_width * exp(change), 100));

    double kept = 1 - 1 / (blend_memory_horizons * steps);
    double lead = run->parts[i].lead;
    run->lead_times_miss =
        kept * run->lead_times_miss + lead * (row->observed - run->parts[i].steady);
    run->lead_squared = kept * run->lead_squared + lead * lead;
}

/* Takes in the readings up to `time`. */
static void catch_up(forecaster *run, double time) {
    for (size_t end = wt_series_count_until(run->series, time); run->known < end; run->known++) {
        wt_series_observer_update(&run->steady, run->series->readings[run->known]);
        wt_series_observer_update(&run->agile, run->series->readings[run->known]);
        if (!isnan(run->rows[run->known].lower)) {
            learn_from_forecast(run, run->known);
        }
    }
}

/* The series at `time`, from the readings taken in alone; NaN outside them. */
static double known_value(const forecaster *run, double time) {
    wt_series known = {.readings = run->series->readings, .count = run->known};
    bool inside = time >= known.readings[0].time - WT_SAME_TIME &&
                  time <= known.readings[known.count - 1].time + WT_SAME_TIME;
    return inside ? wt_series_at(&known, time) : NAN;
}

static void apply_naive_rules(const forecaster *run, double season_h, wt_forecast_row *row) {
    wt_observation last = run->series->readings[run->known - 1];
    double before = season_h > 0 ? known_value(run, row->time - season_h) : NAN;
    row->by_rule[WT_RULE_LAST_VALUE] = last.value;
    row->by_rule[WT_RULE_LAST_SEASON] = before;
    row->by_rule[WT_RULE_SEASON_CHANGE] =
        last.value + before - known_value(run, last.time - season_h);
}

static void forecast_row(forecaster *run, size_t i, wt_observation reading, double season_h) {
    wt_forecast_row *row = &run->rows[i];
    *row = (wt_forecast_row){.time = reading.time, .observed = reading.value, .lower = NAN};
    catch_up(run, reading.time - run->horizon_h);
    if (run->known == 0) {
        return;
    }
    wt_estimate steady = wt_series_observer_forecast(&run->steady, row->time);
    double lead = wt_kalman_value(run->agile.kalman, 0, row->time) - steady.mean;
    run->parts[i] = (forecast_parts){steady.mean, lead};
    double share = run->lead_squared > 0 ? run->lead_times_miss / run->lead_squared : 0;
    double least = run->model->non_negative ? 0 : -INFINITY;
    double value = fmax(steady.mean + fmax(0, fmin(share, 1)) * lead, least);
    double reach = run->band_width * sqrt(steady.variance);
    row->by_rule[WT_RULE_OBSERVER] = value;
    row->lower = fmax(value - reach, least);
    row->upper = value + reach;
    apply_naive_rules(run, season_h, row);
}

static bool choose_training(wt_forecast *forecast, const wt_series *series, double train_h,
                            wt_error *error) {
    double start = series->readings[0].time;
    forecast->train_h = train_h > 0 ? train_h : USUAL_TRAINING_H;
    size_t count = wt_series_count_until(series, start + forecast->train_h - 2 * WT_SAME_TIME);
    if (train_h == 0 && count < USUAL_TRAINING_READINGS && count < series->count) {
        count = series->count < USUAL_TRAINING_READINGS ? series->count : USUAL_TRAINING_READINGS;
        forecast->train_h = series->readings[count - 1].time - start;
    }
    forecast->training_count = count;
    return count >= FEWEST_TRAINING_READINGS ||
           wt_refuse(error, "the training span has %zu reading%s, and at least %d are needed; %s",
                     count, count == 1 ? "" : "s", FEWEST_TRAINING_READINGS,
                     count < series->count ? "lengthen it with --train" : "give a longer series");
}

static double choose_season(const wt_forecast *forecast) {
    const wt_cycles *cycles = &forecast->model.cycles;
    double season = 0;
    for (int c = 0; c < cycles->count; c++) {
        if (cycles->cycles[c].calendar && cycles->cycles[c].period <= WEEK_H) {
            season = forecast->train_h > WEEK_H ? WEEK_H : cycles->cycles[c].period;
            break;
        }
        season = fmax(season, cycles->cycles[c].period);
    }
    return season > 0 ? season * ceil(forecast->horizon_h / season - 1e-9) : 0;
}

static void score(wt_forecast *forecast) {
    for (int rule = 0; rule < WT_RULE_COUNT; rule++) {
        wt_forecast_score sum = {0};
        for (size_t i = 0; i < forecast->scored_count; i++) {
            double miss = forecast->rows[i].by_rule[rule] - forecast->rows[i].observed;
            if (!isnan(miss)) {
                sum = (wt_forecast_score){sum.count + 1, sum.rmse + miss * miss,
                                          sum.mae + fabs(miss)};
            }
        }
        double count = sum.count > 0 ? (double)sum.count : NAN;
        forecast->scores[rule] =
            (wt_forecast_score){sum.count, sqrt(sum.rmse / count), sum.mae / count};
    }
    size_t inside = 0;
    for (size_t i = 0; i < forecast->scored_count; i++) {
        inside += is_inside_band(&forecast->rows[i]);
    }
    forecast->coverage =
        forecast->scored_count > 0 ? (double)inside / (double)forecast->scored_count : NAN;
}

/* The training readings are forecast too, which teaches the band its width, but are not kept. */
static void fill_rows(wt_forecast *forecast, forecaster *run) {
    const wt_series *series = run->series;
    for (size_t i = 0; i < series->count; i++) {
        forecast_row(run, i, series->readings[i], forecast->season_h);
    }
    double end = series->readings[series->count - 1].time;
    catch_up(run, end);
    for (size_t k = 1; k <= forecast->ahead_count; k++) {
        double time = end + run->horizon_h * (double)k / (double)forecast->ahead_count;
        forecast_row(run, series->count + k - 1, (wt_observation){time, NAN}, forecast->season_h);
    }
    double trained = series->readings[forecast->training_count - 1].time;
    size_t first = wt_series_count_until(series, trained + run->horizon_h - 2 * WT_SAME_TIME);
    first = first < forecast->training_count ? forecast->training_count : first;
    forecast->scored_count = series->count - first;
    for (size_t i = 0; i < forecast->scored_count + forecast->ahead_count; i++) {
        run->rows[i] = run->rows[first + i];
    }
}

static bool run_observers(wt_forecast *forecast, const wt_series *series, wt_error *error) {
    wt_series_model agile = wt_series_model_agile(&forecast->model);
    forecaster run = {.series = series,
                      .model = &forecast->model,
                      .horizon_h = forecast->horizon_h,
                      .band_width = first_band_width};
    size_t row_count = series->count + forecast->ahead_count;
    double start = series->readings[0].time;
    bool ok = wt_series_observer_init(&run.steady, run.model, start, error) &&
              wt_series_observer_init(&run.agile, &agile, start, error) &&
              WT_NEW(run.parts, row_count, error) && WT_NEW(run.rows, row_count, error);
    if (ok) {
        fill_rows(forecast, &run);
        forecast->rows = run.rows;
        score(forecast);
    }
    wt_kalman_free(run.steady.kalman);
    wt_kalman_free(run.agile.kalman);
    free(run.parts);
    return ok;
}

bool wt_forecast_run(wt_forecast *forecast, const wt_series *series,
                     const wt_forecast_settings *settings, wt_error *error) {
    *forecast = (wt_forecast){0};
    if (!choose_training(forecast, series, settings->train_h, error)) {
        return false;
    }
    wt_series training = {.readings = series->readings, .count = forecast->training_count};
    if (!wt_series_model_fit(&forecast->model, &training, error)) {
        return false;
    }
    double interval = forecast->model.interval;
    forecast->horizon_h =
        settings->horizon_h > 0 ? fmax(settings->horizon_h, 4 * WT_SAME_TIME) : fmax(1, interval);
    forecast->season_h = choose_season(forecast);
    forecast->ahead_count =
        (size_t)fmax(1, fmin(round(forecast->horizon_h / interval), MOST_ROWS_AHEAD));

    return run_observers(forecast, series, error);
}
