#include "study/forecast/series_model.h"

#include "base/memory.h"

#include <math.h>

enum {
    RESIDUAL_SIZE,
    RESIDUAL_TIME,
    MEASUREMENT_NOISE,
    WAVE_DRIFT,
    LEVEL_DRIFT,
    SWELL,
    PARAMETER_COUNT
};

enum {
    MOST_FITTED_READINGS = 1000,
    TAIL_DEGREES = 4, /* of Student's t: one holiday must not set the noise levels */
    SEARCH_ROUNDS = 3
};

/* The search starts from these, and a weak prior holds it near them where the readings say little.
 * Noise is a share of the series' deviation; drifts are such shares over the training span; the
 * time is in intervals. All but the swell move by factors. */
static const double first_guess[PARAMETER_COUNT] = {0.1, 3, 0.05, 0.05, 0.05, 1};
static const double prior_spread[PARAMETER_COUNT] = {2, 1.5, 2, 1, 1.5, 1};

/* A normal variable exceeds this one time in ten. */
static const double jump_limit = 1.645;

/* The share of its size by which an agile pattern may change within its memory. */
static const double agile_drift = 0.3;

/* A departure on a day unlike those of training, in usual ones. */
static const double unusual_departure = 4;

typedef struct likelihood_search {
    wt_series_model *model;
    const wt_series *training;
    double span;
    double moves[PARAMETER_COUNT]; /* from the first guess */
    double cost;                   /* at `moves` */
} likelihood_search;

wt_kalman_levels wt_series_model_drift(const wt_series_model *model) {
    return (wt_kalman_levels){model->level_drift, model->wave_drift,
                              model->residual_size * sqrt(2 / model->residual_time)};
}

wt_series_model wt_series_model_agile(const wt_series_model *model) {
    wt_series_model agile = *model;
    double memory = 48 * model->interval;
    for (int c = 0; c < model->cycles.count; c++) {
        memory = fmax(memory, 2 * model->cycles.cycles[c].period);
    }
    agile.wave_drift = fmax(3 * model->wave_drift, agile_drift / sqrt(memory));
    agile.level_drift = fmax(3 * model->level_drift, agile_drift * model->deviation / sqrt(memory));
    agile.residual_size = unusual_departure * model->residual_size;
    agile.residual_time = fmax(model->residual_time, 12 * model->interval);
    return agile;
}

wt_series_model wt_series_model_wary(const wt_series_model *model) {
    wt_series_model wary = *model;
    wary.residual_size = unusual_departure * model->residual_size;
    wary.residual_time = 2 * model->residual_time;
    /* Without swell, a departure of so many vehicles does not outlast the pattern beneath it. */
    for (int c = 0; c < model->cycles.count; c++) {
        wary.residual_time = fmin(wary.residual_time, model->cycles.cycles[c].period / 4);
    }
    return wary;
}

bool wt_series_observer_init(wt_series_observer *observer, const wt_series_model *model,
                             double time, wt_error *error) {
    const wt_cycles *cycles = &model->cycles;
    wt_kalman_model signal = {
        .signal = {true, cycles->wave_count, cycles->frequencies, 1 / model->residual_time},
        .level = model->mean,
        .spread = {model->deviation, 1, model->residual_size},
        .drift = wt_series_model_drift(model),
        .wave_scales = cycles->sizes,
        .swell = model->swell};
    *observer = (wt_series_observer){model, wt_kalman_create(&signal, 1, time, error)};
    return observer->kalman != NULL;
}

static double noise_variance(const wt_series_observer *observer) {
    return pow(observer->model->measurement_noise * wt_kalman_swell(observer->kalman, 0), 2);
}

wt_estimate wt_series_observer_update(wt_series_observer *observer, wt_observation reading) {
    wt_kalman_advance(observer->kalman, reading.time);
    wt_kalman_measurement measurement = {
        .value = reading.value, .variance = noise_variance(observer), .jump_limit = jump_limit};
    return wt_kalman_update(observer->kalman, &measurement);
}

wt_estimate wt_series_observer_forecast(wt_series_observer *observer, double time) {
    wt_estimate expected = wt_kalman_forecast(observer->kalman, 0, time);
    expected.variance += noise_variance(observer);
    return expected;
}

static void set_parameters(const likelihood_search *search) {
    wt_series_model *model = search->model;
    double value[PARAMETER_COUNT];
    for (int p = 0; p < PARAMETER_COUNT; p++) {
        value[p] = first_guess[p] * exp(search->moves[p]);
    }
    model->residual_size = value[RESIDUAL_SIZE] * model->deviation;
    model->residual_time = value[RESIDUAL_TIME] * model->interval;
    model->measurement_noise = value[MEASUREMENT_NOISE] * model->deviation;
    model->wave_drift = value[WAVE_DRIFT] / sqrt(search->span);
    model->level_drift = value[LEVEL_DRIFT] * model->deviation / sqrt(search->span);
    double swell = first_guess[SWELL] + search->moves[SWELL] / 2;
    bool swells = model->non_negative && model->mean > 0;
    model->swell = swells ? fmax(0, fmin(swell, 1)) : 0;
}

/* Twice the negative logarithm of likelihood times prior, up to a constant. Of a long span it takes
 * runs of four readings, which still tell noise from a departure that lasts. */
static bool find_cost(const likelihood_search *search, double *cost, wt_error *error) {
    const wt_series *training = search->training;
    set_parameters(search);
    wt_series_observer observer;
    if (!wt_series_observer_init(&observer, search->model, training->readings[0].time, error)) {
        return false;
    }
    *cost = 0;
    for (int p = 0; p < PARAMETER_COUNT; p++) {
        *cost += pow(search->moves[p] / prior_spread[p], 2);
    }
    size_t stride = (training->count - 1) / MOST_FITTED_READINGS + 1;
    for (size_t i = 0; i < training->count; i++) {
        if (i / 4 % stride == 0) {
            wt_observation reading = training->readings[i];
            wt_estimate expected = wt_series_observer_update(&observer, reading);
            double squared = pow(reading.value - expected.mean, 2) / expected.variance;
            *cost += log(expected.variance) + (TAIL_DEGREES + 1) * log1p(squared / TAIL_DEGREES);
        }
    }
    wt_kalman_free(observer.kalman);
    return true;
}

/* Moves one parameter by steps of `step` for as long as that helps, within fixed bounds. */
static bool descend(likelihood_search *search, int p, double step, bool *moved, wt_error *error) {
    while (fabs(search->moves[p] + step) <= 6) {
        double cost;
        search->moves[p] += step;
        if (!find_cost(search, &cost, error)) {
            return false;
        }
        if (!(cost < search->cost - 0.01)) {
            search->moves[p] -= step;
            break;
        }
        search->cost = cost;
        *moved = true;
    }
    return true;
}

/* A compass search on a lattice: the optimum is broad, and rounding cannot shift the answer. */
static bool maximise_likelihood(likelihood_search *search, wt_error *error) {
    if (!find_cost(search, &search->cost, error)) {
        return false;
    }
    for (int round = 0; round < SEARCH_ROUNDS;) {
        bool any_moved = false;
        for (int p = 0; p < PARAMETER_COUNT; p++) {
            bool moved = false;
            if (!descend(search, p, ldexp(1, -round), &moved, error) ||
                (!moved && !descend(search, p, -ldexp(1, -round), &moved, error))) {
                return false;
            }
            any_moved = any_moved || moved;
        }
        round += !any_moved;
    }
    set_parameters(search);
    return true;
}

static bool fit_noise_levels(wt_series_model *model, const wt_series *training, wt_error *error) {
    double span = training->readings[training->count - 1].time - training->readings[0].time;
    likelihood_search search = {.model = model, .training = training, .span = span};
    return maximise_likelihood(&search, error);
}

static void describe_values(wt_series_model *model, const wt_series *training) {
    double squares = 0;
    model->non_negative = true;
    for (size_t i = 0; i < training->count; i++) {
        double value = training->readings[i].value;
        double change = value - model->mean;
        model->mean += change / (double)(i + 1);
        squares += change * (value - model->mean);
        model->non_negative = model->non_negative && value >= 0;
    }
    /* A flat series still needs a scale for its noise. */
    double deviation = sqrt(squares / (double)training->count);
    model->deviation = fmax(deviation, fmax(1e-6 * fabs(model->mean), 1e-30));
}

bool wt_series_model_fit(wt_series_model *model, const wt_series *training, wt_error *error) {
    *model = (wt_series_model){0};
    describe_values(model, training);
    return wt_series_interval(training, training->count, &model->interval, error) &&
           wt_find_cycles(training, model->interval, &model->cycles, error) &&
           fit_noise_levels(model, training, error);
}
