#include "study/counts/intensity_filter.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

enum {
    MOST_STATES = 2048
};

static const double jump_limit = 2;

/* The observer's signals are the intensities in units of their first sizes. */
struct wt_intensity_filter {
    int layer_count;
    wt_kalman *kalman;
    double *unit, *direction, *information;
};

static wt_kalman *create_kalman(const wt_intensity_model *model, int layer_count,
                                const double *level, const double *size, double time_h,
                                wt_error *error) {
    const wt_exosystem *signal = &model->signal;
    int order = wt_exosystem_order(signal);
    if (order * layer_count > MOST_STATES) {
        wt_error_set(error, WT_BAD_INPUT,
                     "%d layers with a model of %d states each are more than the %d states that "
                     "counts can follow; give fewer periods in [tracker]",
                     layer_count, order, MOST_STATES);
        return NULL;
    }
    wt_kalman_model *models;
    if (!WT_NEW(models, layer_count, error)) {
        return NULL;
    }
    for (int k = 0; k < layer_count; k++) {
        models[k] = (wt_kalman_model){.signal = *signal,
                                      .level = level[k] / size[k],
                                      .spread = model->spread,
                                      .drift = model->drift};
    }
    wt_kalman *kalman = wt_kalman_create(models, layer_count, time_h, error);
    free(models);
    return kalman;
}

wt_intensity_filter *wt_intensity_filter_create(const wt_intensity_model *model, int layer_count,
                                                const double *level, const double *size,
                                                double time_h, wt_error *error) {
    wt_intensity_filter *filter;
    if (!WT_NEW(filter, 1, error) || !WT_NEW(filter->unit, layer_count, error) ||
        !WT_NEW(filter->direction, layer_count, error) ||
        !WT_NEW(filter->information, wt_dense_at(layer_count, 0, layer_count), error) ||
        !(filter->kalman = create_kalman(model, layer_count, level, size, time_h, error))) {
        wt_intensity_filter_free(filter);
        return NULL;
    }
    filter->layer_count = layer_count;
    wt_dense_copy(layer_count, 1, size, filter->unit);
    return filter;
}

void wt_intensity_filter_free(wt_intensity_filter *filter) {
    if (filter == NULL) {
        return;
    }
    wt_kalman_free(filter->kalman);
    free(filter->unit);
    free(filter->direction);
    free(filter->information);
    free(filter);
}

void wt_intensity_filter_grow(wt_intensity_filter *filter, double factor) {
    wt_kalman_scale_noise(filter->kalman, factor);
}

/* Takes the part along `direction`, an eigenvector, out of `information`; returns its eigenvalue.
 */
static double deflate(wt_intensity_filter *filter) {
    int layers = filter->layer_count;
    const double *direction = filter->direction;
    double strength = 0;
    for (int a = 0; a < layers; a++) {
        for (int b = 0; b < layers; b++) {
            strength +=
                direction[a] * filter->information[wt_dense_at(a, b, layers)] * direction[b];
        }
    }
    for (int a = 0; a < layers; a++) {
        wt_dense_add(layers, 1, -strength * direction[a], direction,
                     filter->information + wt_dense_at(a, 0, layers));
    }
    return strength;
}

/* All counts together amount to one independent measurement along each eigenvector of their
 * information. These are perpendicular, so a jump along one leaves the others as they were. */
bool wt_intensity_filter_update(wt_intensity_filter *filter, double time_h, const wt_count_fit *fit,
                                wt_error *error) {
    int layers = filter->layer_count;
    wt_kalman_advance(filter->kalman, time_h);
    for (int a = 0; a < layers; a++) {
        for (int b = 0; b < layers; b++) {
            size_t at = wt_dense_at(a, b, layers);
            filter->information[at] = filter->unit[a] * fit->information[at] * filter->unit[b];
        }
    }
    double negligible = 1e-10 * wt_dense_largest(layers, layers, filter->information);
    for (int i = 0;
         i < layers && wt_dense_largest(layers, layers, filter->information) > negligible; i++) {
        if (!wt_dense_strongest_direction(layers, layers, filter->information, filter->direction,
                                          error)) {
            return false;
        }
        double strength = deflate(filter);
        wt_kalman_measurement measurement = {.weights = filter->direction,
                                             .variance = fit->noise * fit->noise / strength,
                                             .jump_limit = jump_limit};
        for (int k = 0; k < layers; k++) {
            measurement.value +=
                filter->direction[k] * filter->unit[k] * fit->evidence[k] / strength;
        }
        if (strength > 0) {
            wt_kalman_update(filter->kalman, &measurement);
        }
    }
    return true;
}

void wt_intensity_filter_expect(const wt_intensity_filter *filter, double time_h,
                                double *intensity) {
    for (int k = 0; k < filter->layer_count; k++) {
        intensity[k] = filter->unit[k] * wt_kalman_value(filter->kalman, k, time_h);
    }
}

double wt_intensity_filter_variance(wt_intensity_filter *filter, int layer, double time_h) {
    return pow(filter->unit[layer], 2) * wt_kalman_forecast(filter->kalman, layer, time_h).variance;
}

void wt_intensity_filter_rewind(wt_intensity_filter *filter, double time_h) {
    double *now = wt_kalman_memory_of(filter->kalman).time;
    *now = fmin(*now, time_h - 1);
}

void wt_intensity_filter_list(wt_intensity_filter *filter, wt_state *state) {
    wt_kalman_memory memory = wt_kalman_memory_of(filter->kalman);
    wt_state_add(state, "observer_units", filter->unit, (size_t)filter->layer_count, WT_POSITIVE);
    wt_state_add(state, "observer_time", memory.time, 1, 0);
    wt_state_add(state, "observer_state", memory.state, memory.order, 0);
    wt_state_add(state, "observer_drift", memory.diffusion, memory.order, WT_NOT_NEGATIVE);
    wt_state_add(state, "observer_covariance", memory.covariance, memory.order * memory.order, 0);
}
