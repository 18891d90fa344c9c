/* Forecasts a measured series, and scores the forecasts beside naive rules.
 *
 * A forecast depends only on readings at least one horizon older than the one it is for. That
 * includes the model, so the first forecast is for one horizon after the last training reading. */
#ifndef WT_STUDY_FORECAST_H
#define WT_STUDY_FORECAST_H

#include "study/forecast/series_model.h"

/* The share of readings that the band aims to hold. */
#define WT_BAND_COVERAGE 0.9

typedef struct wt_forecast_settings {
    double train_h;   /* from the first reading; 0 for 14 days, or 56 readings if that is longer */
    double horizon_h; /* 0 for an hour, or the interval between readings if that is longer */
} wt_forecast_settings;

typedef enum wt_rule {
    WT_RULE_OBSERVER,
    WT_RULE_LAST_VALUE,
    WT_RULE_LAST_SEASON,   /* the value one season before */
    WT_RULE_SEASON_CHANGE, /* the last value, plus the change that followed it a season before */
    WT_RULE_COUNT
} wt_rule;

typedef struct wt_forecast_row {
    double time, observed;
    double by_rule[WT_RULE_COUNT]; /* NaN where a rule has nothing to go on */
    double lower, upper;           /* the observer's band */
} wt_forecast_row;

typedef struct wt_forecast_score {
    size_t count;
    double rmse, mae; /* NaN for a count of 0 */
} wt_forecast_score;

typedef struct wt_forecast {
    wt_series_model model;
    size_t training_count;
    double train_h, horizon_h;
    double season_h; /* of the naive rules: whole weeks, or the longest cycle; 0 if there is none */
    /* First the scored rows, one a reading; then those up to a horizon past the last reading. */
    wt_forecast_row *rows;
    size_t scored_count, ahead_count;
    wt_forecast_score scores[WT_RULE_COUNT];
    double coverage; /* the share of scored readings inside the band */
} wt_forecast;

/* Refuses a training span with too few readings. If it takes the whole series, there are only rows
 * ahead. Free `forecast->rows` afterwards. */
bool wt_forecast_run(wt_forecast *forecast, const wt_series *series,
                     const wt_forecast_settings *settings, wt_error *error);

#endif
