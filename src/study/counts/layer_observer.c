#include "study/counts/layer_observer.h"

#include "base/memory.h"
#include "control/dense.h"

#include <gsl/gsl_statistics_double.h>

enum {
    MOST_LINEARISATIONS = 8,
    NOISE_MEMORY_STEPS = 20
};

/* A fit that moves the counted flows by less than this share needs no new linearisation. */
static const double small_move = 0.03;
static const double leap_factor = 3;
static const double least_noise = 0.02;

static bool make_filter(wt_layer_observer *observer, double calendar_h, wt_error *error) {
    const wt_count_fit *fit = &observer->fit;
    wt_intensity_filter_free(observer->filter);
    observer->filter = wt_intensity_filter_create(&observer->model, fit->layer_count, fit->expected,
                                                  fit->size, calendar_h, error);
    return observer->filter != NULL;
}

/* This filter only gives a saved state its place. The first step shows the layers' sizes. */
bool wt_layer_observer_init(wt_layer_observer *observer, const wt_intensity_model *model,
                            const wt_road_system *system, double interval_h, wt_error *error) {
    int layers = system->layer_count;
    *observer = (wt_layer_observer){.model = *model};
    bool ok =
        wt_count_fit_init(&observer->fit, layers, system->network->link_count, interval_h, error) &&
        WT_NEW(observer->information, wt_dense_at(layers, 0, layers), error);
    for (int k = 0; ok && k < layers; k++) {
        observer->fit.size[k] = 1;
    }
    return ok && make_filter(observer, 0, error);
}

void wt_layer_observer_clear(wt_layer_observer *observer) {
    wt_intensity_filter_free(observer->filter);
    wt_count_fit_clear(&observer->fit);
    free(observer->information);
    *observer = (wt_layer_observer){0};
}

void wt_layer_observer_list(wt_layer_observer *observer, wt_state *state) {
    size_t layers = (size_t)observer->fit.layer_count;
    wt_state_add(state, "flow_size", &observer->flow_size, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "layer_sizes", observer->fit.size, layers, WT_POSITIVE);
    wt_state_add(state, "count_noise", &observer->fit.noise, 1, WT_POSITIVE);
    wt_state_add(state, "count_noise_steps", &observer->noise_steps, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "layer_information", observer->information, layers * layers, 0);
    wt_intensity_filter_list(observer->filter, state);
}

void wt_layer_observer_forget(wt_layer_observer *observer) {
    observer->flow_size = observer->noise_steps = 0;
    observer->fit.noise = 1;
}

static bool solve(const wt_observed *at, const double *signals, wt_error *error) {
    return wt_flow_model_solve(at->model, signals, at->typical, error) &&
           wt_flow_model_correct(at->model, at->shares, error);
}

static bool linearise(wt_count_fit *fit, const wt_observed *at, const double *signals,
                      wt_error *error) {
    const wt_flow_model *model = at->model;
    if (!wt_count_fit_project(fit, signals, fit->point, error) || !solve(at, fit->point, error) ||
        !wt_flow_model_differentiate(at->model, error)) {
        return false;
    }
    fit->row_count = at->step->count;
    for (int r = 0; r < fit->row_count; r++) {
        int link = at->step->counts[r].link;
        fit->rows[r].count = at->step->counts[r].flow;
        fit->rows[r].flow = model->flow[link] + wt_counted_preload(&model->now, link);
        for (int k = 0; k < fit->layer_count; k++) {
            fit->slopes[wt_dense_at(r, k, fit->layer_count)] =
                model->slopes[wt_dense_at(k, link, model->link_count)];
        }
    }
    return true;
}

static bool has_settled(const wt_count_fit *fit) {
    double moved = 0;
    double total = 0;
    for (int r = 0; r < fit->row_count; r++) {
        moved += fabs(fit->rows[r].fitted - fit->rows[r].flow);
        total += fit->rows[r].flow;
    }
    return moved <= small_move * total;
}

/* The logarithm of count over flow, kept finite by one vehicle on either side. */
static double leap_of(const wt_count_fit *fit, int r) {
    double vehicle = 1 / fit->interval_h;
    return log((fit->rows[r].count + vehicle) / (fit->rows[r].flow + vehicle));
}

/* Whether no other count leaps even half as far as that of `row`. */
static bool leaps_alone(const wt_count_fit *fit, int row) {
    for (int r = 0; r < fit->row_count; r++) {
        if (r != row && fit->rows[r].count > 0 && leap_of(fit, r) / leap_of(fit, row) > 0.5) {
            return false;
        }
    }
    return true;
}

/* With very few detectors, or only one on some layer, the fit cannot outvote a wild count. So a
 * leap that no other detector shares is believed only when it is there again at the next step. */
static bool is_unconfirmed_leap(const wt_count_fit *fit, int r, const wt_detector *detector) {
    const wt_fit_row *row = &fit->rows[r];
    bool leaps =
        row->count > leap_factor * fmax(row->flow, detector->highest_count) ||
        (row->count > 0 && leap_factor * row->count < fmin(row->flow, detector->last_count));
    return leaps && detector->readings > 0 && detector->state != WT_DETECTOR_OUTLYING &&
           fabs(row->count - row->flow) > 10 * wt_count_deviation(fit, row->flow) &&
           leaps_alone(fit, r);
}

/* The rows must hold the flows that were expected before this step. */
static void bar_suspects(wt_count_fit *fit, const wt_observed *at) {
    for (int r = 0; r < fit->row_count; r++) {
        const wt_detector *detector = &at->detectors[at->step->counts[r].link];
        wt_fit_row *row = &fit->rows[r];
        row->stuck = wt_detector_is_stuck(detector, row->count, row->flow);
        row->barred = row->stuck || is_unconfirmed_leap(fit, r, detector);
    }
}

/* A run may well begin at night, with flows far below their usual size. */
static void grow_sizes(wt_layer_observer *observer) {
    wt_count_fit *fit = &observer->fit;
    double squares = 0;
    for (int r = 0; r < fit->row_count; r++) {
        squares += pow(fit->rows[r].fitted, 2);
    }
    double growth = sqrt(squares / fit->row_count) / observer->flow_size;
    if (growth > 1) {
        observer->flow_size *= growth;
        wt_dense_scale(fit->layer_count, 1, growth, fit->size);
        wt_intensity_filter_grow(observer->filter, growth);
    }
}

/* Gauss-Newton steps from the expected signals. */
static bool fit_counts(wt_layer_observer *observer, const wt_observed *at, wt_error *error) {
    wt_count_fit *fit = &observer->fit;
    if (!linearise(fit, at, fit->expected, error)) {
        return false;
    }
    bar_suspects(fit, at);
    for (int round = 1; wt_count_fit_solve(fit, error); round++) {
        if (!at->model->history) {
            grow_sizes(observer);
        }
        if (round == MOST_LINEARISATIONS || has_settled(fit)) {
            return true;
        }
        if (!linearise(fit, at, fit->intensity, error)) {
            break;
        }
    }
    return false;
}

/* The one intensity for all layers at which the counted flows are as large as the counts, in the
 * median. It is 0 if nothing was counted. */
static double common_intensity(wt_count_fit *fit) {
    int count = 0;
    for (int r = 0; r < fit->row_count; r++) {
        if (fit->rows[r].flow > 0 && fit->rows[r].count > 0) {
            fit->misfits[count++] = fit->rows[r].count / fit->rows[r].flow;
        }
    }
    return count == 0 ? 0 : gsl_stats_median(fit->misfits, 1, (size_t)count);
}

/* A layer's size is the intensity at which it alone would fill the counted links as much as they
 * are filled; a layer may be a whole matrix, or a single trip. */
static void guess_sizes(wt_layer_observer *observer, double common) {
    wt_count_fit *fit = &observer->fit;
    double counted = 0;
    for (int r = 0; r < fit->row_count; r++) {
        counted += pow(common * fit->rows[r].flow, 2);
    }
    observer->flow_size = fmax(sqrt(counted / fit->row_count), 1);
    for (int k = 0; k < fit->layer_count; k++) {
        double largest = 0;
        double squares = 0;
        for (int r = 0; r < fit->row_count; r++) {
            double slope = fit->slopes[wt_dense_at(r, k, fit->layer_count)];
            largest = fmax(largest, fabs(slope));
            squares += slope * slope;
        }
        fit->expected[k] = largest > 0 ? common : 1;
        fit->size[k] = largest > 0 ? observer->flow_size / sqrt(squares / fit->row_count) : 1;
    }
}

/* Surges count here at any time, so that their sizes show. */
static bool start(wt_layer_observer *observer, const wt_observed *at, wt_error *error) {
    wt_count_fit *fit = &observer->fit;
    wt_flow_model *model = at->model;
    double units[WT_MAX_LAYERS] = {0};
    for (int k = 0; k < fit->layer_count; k++) {
        units[k] = model->units[k];
        model->units[k] = wt_is_surge(model->windows[k]) ? 1 : units[k];
        fit->expected[k] = 1;
    }
    if (!linearise(fit, at, fit->expected, error)) {
        return false;
    }
    guess_sizes(observer, common_intensity(fit));
    for (int k = 0; k < fit->layer_count; k++) {
        model->units[k] = units[k];
        if (model->history && !wt_is_surge(model->windows[k])) {
            fit->expected[k] = fit->size[k] = 1;
        }
    }
    return make_filter(observer, at->calendar_h, error);
}

static void learn_from_fit(wt_layer_observer *observer) {
    wt_count_fit *fit = &observer->fit;
    if (!isnan(fit->scatter)) {
        double steps = fmin(++observer->noise_steps, NOISE_MEMORY_STEPS);
        fit->noise = fmax(fit->noise + (fit->scatter - fit->noise) / steps, least_noise);
    }
    wt_dense_add(fit->layer_count, fit->layer_count, 1, fit->information, observer->information);
}

bool wt_observe_layers(wt_layer_observer *observer, const wt_observed *at, wt_error *error) {
    if (observer->flow_size == 0 && !start(observer, at, error)) {
        return false;
    }
    wt_intensity_filter_expect(observer->filter, at->calendar_h, observer->fit.expected);
    if (!fit_counts(observer, at, error)) {
        return false;
    }
    learn_from_fit(observer);
    return wt_intensity_filter_update(observer->filter, at->calendar_h, &observer->fit, error);
}

bool wt_expect_layers(wt_layer_observer *observer, const wt_observed *at, double *estimate,
                      wt_error *error) {
    double carried[WT_MAX_LAYERS];
    wt_intensity_filter_expect(observer->filter, at->calendar_h, estimate);
    for (int k = 0; k < observer->fit.layer_count; k++) {
        estimate[k] = at->model->units[k] > 0 ? estimate[k] : 0;
    }
    return wt_count_fit_project(&observer->fit, estimate, carried, error) &&
           solve(at, carried, error);
}

double wt_level_variance(wt_layer_observer *observer, const wt_flow_model *model,
                         double calendar_h) {
    double variance = 0, trips = 0;
    for (int k = 0; k < model->layer_count; k++) {
        trips += model->intensities[k] * model->now.trips[k];
        variance += pow(model->units[k] * model->now.trips[k], 2) *
                    wt_intensity_filter_variance(observer->filter, k, calendar_h);
    }
    return trips > 0 ? variance / (trips * trips) : 0;
}
