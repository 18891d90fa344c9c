#include "study/forecast/spectrum.h"

#include "base/memory.h"

#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    OVERSAMPLING = 4,
    MOST_GRID_POINTS = 1 << 20,
    NEIGHBOURS = 16,  /* on either side of a peak, a resolution apart, to judge the noise by */
    FEWEST_CYCLES = 3 /* in the span, for a period to be told from a wandering level */
};

/* The chance that noise alone yields a line. */
static const double false_alarm_rate = 1e-3;

/* Lines weaker than this share of the strongest are not worth a state, even without noise. */
static const double least_power_share = 1e-6;

double wt_sinusoid_power(wt_sinusoid wave) {
    return (wave.cosine * wave.cosine + wave.sine * wave.sine) / 2;
}

void wt_sinusoid_add(wt_sinusoid wave, double factor, wt_series *series) {
    for (size_t i = 0; i < series->count; i++) {
        double angle = 2 * M_PI * wave.frequency * series->readings[i].time;
        series->readings[i].value += factor * (wave.cosine * cos(angle) + wave.sine * sin(angle));
    }
}

double wt_series_centre(wt_series *series) {
    double sum = 0;
    for (size_t i = 0; i < series->count; i++) {
        sum += series->readings[i].value;
    }
    double mean = sum / (double)series->count;
    for (size_t i = 0; i < series->count; i++) {
        series->readings[i].value -= mean;
    }
    return mean;
}

/* Fits `wave` at its frequency, and returns the sum of squares that it explains. The ridge keeps a
 * phase that the readings hardly see from taking a huge amplitude. */
static double fit(wt_sinusoid *wave, const wt_series *series) {
    double ridge = 1e-4 * (double)series->count;
    double cc = ridge, ss = ridge, cs = 0, cy = 0, sy = 0;
    for (size_t i = 0; i < series->count; i++) {
        double angle = 2 * M_PI * wave->frequency * series->readings[i].time;
        double c = cos(angle);
        double s = sin(angle);
        cc += c * c;
        ss += s * s;
        cs += c * s;
        cy += c * series->readings[i].value;
        sy += s * series->readings[i].value;
    }
    double determinant = cc * ss - cs * cs;
    wave->cosine = (ss * cy - cs * sy) / determinant;
    wave->sine = (cc * sy - cs * cy) / determinant;
    return wave->cosine * cy + wave->sine * sy;
}

void wt_sinusoid_refit(wt_sinusoid *wave, wt_series *rest) {
    wt_sinusoid change = {.frequency = wave->frequency};
    fit(&change, rest);
    wt_sinusoid_add(change, -1, rest);
    wave->cosine += change.cosine;
    wave->sine += change.sine;
}

static double explained_at(double frequency, const wt_series *series) {
    return fit(&(wt_sinusoid){.frequency = frequency}, series);
}

void wt_sinusoid_retune(wt_sinusoid *wave, double resolution, wt_series *rest) {
    wt_sinusoid_add(*wave, 1, rest);
    double step = resolution / OVERSAMPLING;
    for (int round = 0; round < 3; round++) {
        double below = explained_at(wave->frequency - step, rest);
        double above = explained_at(wave->frequency + step, rest);
        double bend = 2 * explained_at(wave->frequency, rest) - below - above;
        if (bend > 0) {
            wave->frequency += step * fmax(-1, fmin(1, (above - below) / (2 * bend)));
        }
        step /= 4;
    }
    wave->frequency = fmax(wave->frequency, resolution);
    fit(wave, rest);
    wt_sinusoid_add(*wave, -1, rest);
}

bool wt_periodogram_init(wt_periodogram *periodogram, const wt_series *series, double interval,
                         wt_error *error) {
    double start = series->readings[0].time;
    double span = series->readings[series->count - 1].time - start + interval;
    double step = fmax(interval, span / MOST_GRID_POINTS);
    size_t size = 2;
    while ((double)size < OVERSAMPLING * span / step) {
        size *= 2;
    }
    double *grid;
    if (!WT_NEW(grid, size, error)) {
        return false;
    }
    for (size_t i = 0; i < series->count; i++) {
        grid[lround((series->readings[i].time - start) / step)] += series->readings[i].value;
    }
    /* Its only error, which would abort, is a size that is no power of two. */
    gsl_fft_real_radix2_transform(grid, 1, size);
    double scale = 2 / pow((double)series->count, 2);
    grid[0] = 0;
    for (size_t i = 1; i < size / 2; i++) {
        grid[i] = scale * (grid[i] * grid[i] + grid[size - i] * grid[size - i]);
    }
    *periodogram = (wt_periodogram){grid, size / 2, 1 / (step * (double)size), 1 / span};
    return true;
}

double wt_periodogram_mean(const wt_periodogram *periodogram, double frequency, double reach) {
    double last = (double)periodogram->count - 1;
    double width = reach * periodogram->resolution;
    size_t from = (size_t)fmin(fmax((frequency - width) / periodogram->spacing, 1), last);
    size_t to = (size_t)fmin((frequency + width) / periodogram->spacing, last);
    double sum = 0;
    for (size_t i = from; i <= to; i++) {
        sum += periodogram->power[i];
    }
    return sum / (double)(to - from + 1);
}

/* Whether the peak at `index` stands out from its neighbours. Noise has an exponential power, of
 * median ln 2 times its mean; the factor of 2 allows for a median taken of so few. Where power
 * falls with frequency, as that of a wandering level does, the lower side alone sets the bar. */
static bool stands_out(const wt_periodogram *periodogram, size_t index) {
    size_t stride = (size_t)lround(periodogram->resolution / periodogram->spacing);
    double around[2 * NEIGHBOURS];
    size_t count = 0;
    for (size_t k = 2; k < NEIGHBOURS + 2 && k * stride < index; k++) {
        around[count++] = periodogram->power[index - k * stride];
    }
    size_t below = count;
    for (size_t k = 2; k < below + 4 && count < WT_COUNT(around); k++) {
        if (index + k * stride < periodogram->count) {
            around[count++] = periodogram->power[index + k * stride];
        }
    }
    if (count == 0) {
        return false;
    }
    double noise = gsl_stats_select(around, 1, count, count / 2) / M_LN2;
    double trials = (double)periodogram->count / (double)stride;
    return periodogram->power[index] > 2 * noise * log(trials / false_alarm_rate);
}

/* The frequency of the strongest peak above `floor` that stands out, or 0. */
static double strongest_line(const wt_periodogram *periodogram, double floor) {
    const double *power = periodogram->power;
    size_t first =
        (size_t)ceil((FEWEST_CYCLES - 0.25) * periodogram->resolution / periodogram->spacing);
    size_t best = 0;
    for (size_t i = first; i + 1 < periodogram->count; i++) {
        if (power[i] > floor && power[i] >= power[i - 1] && power[i] > power[i + 1] &&
            stands_out(periodogram, i)) {
            best = i;
            floor = power[i];
        }
    }
    return (double)best * periodogram->spacing;
}

bool wt_extract_lines(wt_series *rest, double interval, wt_sinusoid lines[WT_MAX_LINES], int *count,
                      wt_error *error) {
    for (*count = 0; *count < WT_MAX_LINES;) {
        wt_periodogram periodogram;
        if (!wt_periodogram_init(&periodogram, rest, interval, error)) {
            return false;
        }
        double floor = *count == 0 ? 0 : least_power_share * wt_sinusoid_power(lines[0]);
        double frequency = strongest_line(&periodogram, floor);
        free(periodogram.power);
        if (frequency == 0) {
            break;
        }
        lines[(*count)++] = (wt_sinusoid){.frequency = frequency};
        /* Lines pull at each other's frequencies, so all move when one is added. */
        for (int sweep = 0; sweep < 2; sweep++) {
            for (int k = *count - 1; k >= 0; k--) {
                wt_sinusoid_retune(&lines[k], periodogram.resolution, rest);
            }
            wt_series_centre(rest);
        }
    }
    return true;
}
