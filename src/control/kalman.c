#include "control/kalman.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

/* Where the pattern is near zero, departures from it are still possible. */
static const double least_pattern_share = 0.1;

/* The states of one signal: those of its pattern from `first`, then the decaying one. */
typedef struct signal_block {
    size_t first, pattern_end, end;
    bool constant;
    double decay_rate, level, swell;
} signal_block;

struct wt_kalman {
    int signal_count;
    signal_block *blocks;
    size_t order;
    double time;
    double *covariance;                 /* order by order */
    double *state, *frequency;          /* these and all below are by state */
    double *diffusion;                  /* variance gained in a unit of time */
    double *output;                     /* each signal's output row at the present time */
    double *row, *row_gain, *jump_path; /* working space */
};

static bool decays(const signal_block *block) {
    return block->end > block->pattern_end;
}

static double dot(const double *a, const double *b, size_t from, size_t to) {
    double sum = 0;
    for (size_t i = from; i < to; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static double swell_factor(const signal_block *block, double pattern) {
    return block->swell > 0 ? pow(fmax(pattern / block->level, least_pattern_share), block->swell)
                            : 1;
}

/* Writes the block's part of the row that gives its signal at `time`, from its states then. */
static void write_output_row(const wt_kalman *kalman, const signal_block *block, double time,
                             double *row) {
    size_t i = block->first;
    if (block->constant) {
        row[i++] = 1;
    }
    for (; i < block->pattern_end; i += 2) {
        row[i] = cos(kalman->frequency[i] * time);
        row[i + 1] = -sin(kalman->frequency[i] * time);
    }
    if (decays(block)) {
        row[i] = swell_factor(block, dot(row, kalman->state, block->first, block->pattern_end));
    }
}

/* The variance that state `i` gains from its drift over `duration`. */
static double variance_gained(const wt_kalman *kalman, const signal_block *block, size_t i,
                              double duration) {
    if (i < block->pattern_end) {
        return kalman->diffusion[i] * duration;
    }
    double rate = 2 * block->decay_rate;
    return kalman->diffusion[i] * -expm1(-rate * duration) / rate;
}

static void set_noise(wt_kalman *kalman, size_t i, double spread, double drift) {
    kalman->covariance[i * kalman->order + i] = spread * spread;
    kalman->diffusion[i] = drift * drift;
}

static signal_block start_block(wt_kalman *kalman, const wt_kalman_model *model, size_t first) {
    size_t i = first;
    if (model->signal.constant) {
        kalman->state[i] = model->level;
        set_noise(kalman, i++, model->spread.level, model->drift.level);
    }
    for (int k = 0; k < 2 * model->signal.frequency_count; k++) {
        double scale = model->wave_scales == NULL ? 1 : model->wave_scales[k / 2];
        kalman->frequency[i] = model->signal.frequencies[k / 2];
        set_noise(kalman, i++, scale * model->spread.wave, scale * model->drift.wave);
    }
    size_t pattern_end = i;
    if (model->signal.decay_rate > 0) {
        set_noise(kalman, i++, model->spread.residual, model->drift.residual);
    }
    return (signal_block){.first = first,
                          .pattern_end = pattern_end,
                          .end = i,
                          .constant = model->signal.constant,
                          .decay_rate = model->signal.decay_rate,
                          .level = model->level,
                          .swell = model->swell};
}

wt_kalman *wt_kalman_create(const wt_kalman_model *models, int signal_count, double time,
                            wt_error *error) {
    size_t order = 0;
    for (int s = 0; s < signal_count; s++) {
        order += (size_t)wt_exosystem_order(&models[s].signal);
    }
    wt_kalman *kalman;
    if (!WT_NEW(kalman, 1, error) || !WT_NEW(kalman->blocks, signal_count, error) ||
        !WT_NEW(kalman->covariance, order * order, error) || !WT_NEW(kalman->state, order, error) ||
        !WT_NEW(kalman->frequency, order, error) || !WT_NEW(kalman->diffusion, order, error) ||
        !WT_NEW(kalman->output, order, error) || !WT_NEW(kalman->row, order, error) ||
        !WT_NEW(kalman->row_gain, order, error) || !WT_NEW(kalman->jump_path, order, error)) {
        wt_kalman_free(kalman);
        return NULL;
    }
    kalman->signal_count = signal_count;
    kalman->order = order;
    kalman->time = time;
    for (int s = 0; s < signal_count; s++) {
        kalman->blocks[s] = start_block(kalman, &models[s], s == 0 ? 0 : kalman->blocks[s - 1].end);
        write_output_row(kalman, &kalman->blocks[s], time, kalman->output);
    }
    return kalman;
}

void wt_kalman_free(wt_kalman *kalman) {
    if (kalman == NULL) {
        return;
    }
    free(kalman->blocks);
    free(kalman->covariance);
    free(kalman->state);
    free(kalman->frequency);
    free(kalman->diffusion);
    free(kalman->output);
    free(kalman->row);
    free(kalman->row_gain);
    free(kalman->jump_path);
    free(kalman);
}

static void scale_state(wt_kalman *kalman, size_t i, double factor) {
    size_t order = kalman->order;
    kalman->state[i] *= factor;
    for (size_t j = 0; j < order; j++) {
        kalman->covariance[i * order + j] *= factor;
        kalman->covariance[j * order + i] *= factor;
    }
}

void wt_kalman_advance(wt_kalman *kalman, double time) {
    double duration = time - kalman->time;
    if (!(duration > 0)) {
        return;
    }
    kalman->time = time;
    for (int s = 0; s < kalman->signal_count; s++) {
        const signal_block *block = &kalman->blocks[s];
        if (decays(block)) {
            scale_state(kalman, block->pattern_end, exp(-block->decay_rate * duration));
        }
        for (size_t i = block->first; i < block->end; i++) {
            kalman->covariance[i * kalman->order + i] +=
                variance_gained(kalman, block, i, duration);
        }
        write_output_row(kalman, block, time, kalman->output);
    }
}

void wt_kalman_scale_noise(wt_kalman *kalman, double factor) {
    for (size_t i = 0; i < kalman->order * kalman->order; i++) {
        kalman->covariance[i] *= factor * factor;
    }
    for (size_t i = 0; i < kalman->order; i++) {
        kalman->diffusion[i] *= factor * factor;
    }
}

/* The mean and variance of `row` times the state. Leaves covariance times row in `row_gain`. */
static wt_estimate expect_row(wt_kalman *kalman) {
    size_t order = kalman->order;
    for (size_t i = 0; i < order; i++) {
        kalman->row_gain[i] = 0;
    }
    for (size_t i = 0; i < order; i++) {
        wt_dense_add((int)order, 1, kalman->row[i], kalman->covariance + i * order,
                     kalman->row_gain);
    }
    return (wt_estimate){dot(kalman->row, kalman->state, 0, order),
                         fmax(dot(kalman->row, kalman->row_gain, 0, order), 0)};
}

/* Gives `row` times the state `variance` more, all through the decaying states. False if it takes
 * in none of them. */
static bool allow_jump(wt_kalman *kalman, double variance) {
    size_t order = kalman->order;
    double *path = kalman->jump_path;
    for (int s = 0; s < kalman->signal_count; s++) {
        const signal_block *block = &kalman->blocks[s];
        if (decays(block)) {
            path[block->pattern_end] = kalman->row[block->pattern_end];
        }
    }
    double reach = dot(path, path, 0, order);
    if (!(reach > 0)) {
        return false;
    }
    wt_dense_add((int)order, 1, variance / reach, path, kalman->row_gain);
    for (size_t i = 0; i < order; i++) {
        path[i] *= sqrt(variance) / reach;
    }
    for (size_t i = 0; i < order; i++) {
        if (path[i] != 0) {
            wt_dense_add((int)order, 1, path[i], path, kalman->covariance + i * order);
        }
    }
    return true;
}

/* Splitting the variance evenly between the two factors keeps the covariance exactly symmetric. */
static void correct(wt_kalman *kalman, double surprise, double variance) {
    size_t order = kalman->order;
    double deviation = sqrt(variance);
    double *gain = kalman->row_gain;
    for (size_t i = 0; i < order; i++) {
        gain[i] /= deviation;
    }
    wt_dense_add((int)order, 1, surprise / deviation, gain, kalman->state);
    for (size_t i = 0; i < order; i++) {
        wt_dense_add((int)order, 1, -gain[i], gain, kalman->covariance + i * order);
    }
}

wt_estimate wt_kalman_update(wt_kalman *kalman, const wt_kalman_measurement *measurement) {
    for (int s = 0; s < kalman->signal_count; s++) {
        double weight = measurement->weights == NULL ? s == 0 : measurement->weights[s];
        for (size_t i = kalman->blocks[s].first; i < kalman->blocks[s].end; i++) {
            kalman->row[i] = weight * kalman->output[i];
        }
    }
    wt_estimate expected = expect_row(kalman);
    expected.variance += measurement->variance;
    double surprise = measurement->value - expected.mean;
    double variance = expected.variance;
    if (measurement->jump_limit > 0) {
        double needed = sqrt(variance) * fabs(surprise) / measurement->jump_limit;
        if (needed > variance && allow_jump(kalman, needed - variance)) {
            variance = needed;
        }
    }
    if (isfinite(surprise) && variance > 0) {
        correct(kalman, surprise, variance);
    }
    return expected;
}

double wt_kalman_value(const wt_kalman *kalman, int signal, double time) {
    const signal_block *block = &kalman->blocks[signal];
    const double *state = kalman->state;
    size_t i = block->first;
    double pattern = block->constant ? state[i++] : 0;
    for (; i < block->pattern_end; i += 2) {
        double angle = kalman->frequency[i] * time;
        pattern += state[i] * cos(angle) - state[i + 1] * sin(angle);
    }
    if (!decays(block)) {
        return pattern;
    }
    double residual = state[i] * exp(-block->decay_rate * (time - kalman->time));
    return pattern + swell_factor(block, pattern) * residual;
}

wt_estimate wt_kalman_forecast(wt_kalman *kalman, int signal, double time) {
    const signal_block *block = &kalman->blocks[signal];
    double duration = time - kalman->time;
    double *row = kalman->row;
    for (size_t i = 0; i < kalman->order; i++) {
        row[i] = 0;
    }
    write_output_row(kalman, block, time, row);
    double gained = 0;
    for (size_t i = block->first; i < block->end; i++) {
        gained += row[i] * row[i] * variance_gained(kalman, block, i, duration);
    }
    if (decays(block)) {
        row[block->pattern_end] *= exp(-block->decay_rate * duration);
    }
    wt_estimate estimate = expect_row(kalman);
    estimate.variance += gained;
    return estimate;
}

double wt_kalman_swell(const wt_kalman *kalman, int signal) {
    const signal_block *block = &kalman->blocks[signal];
    return decays(block) ? kalman->output[block->pattern_end] : 1;
}

wt_kalman_memory wt_kalman_memory_of(wt_kalman *kalman) {
    return (wt_kalman_memory){kalman->order, &kalman->time, kalman->state, kalman->diffusion,
                              kalman->covariance};
}
