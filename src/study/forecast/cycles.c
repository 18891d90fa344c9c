#include "study/forecast/cycles.h"

#include "base/memory.h"

#include <math.h>

enum {
    CALENDAR_COUNT = 3,
    MOST_HARMONICS = 84,
    MOST_FREE_HARMONICS = 16
};

/* `shares` is the harmonic that is the first of the cycle before. The most harmonics resolve the
 * day to a quarter of an hour, the week to an hour and the year to a fortnight. */
static const struct {
    double period;
    int most_harmonics, shares;
} calendar[CALENDAR_COUNT] = {{24, 48, 0}, {168, MOST_HARMONICS, 7}, {8766, 12, 0}};

/* A line this near a harmonic, in cycles over the whole span, is taken to be that harmonic. */
static const double same_line = 0.35;

/* A calendar cycle's harmonics; number k is at k - 1. */
typedef struct comb {
    int count;
    wt_sinusoid waves[MOST_HARMONICS];
    double noise[MOST_HARMONICS]; /* the power that each would have from noise alone */
} comb;

typedef struct cycle_search {
    double span, interval;
    wt_series rest;
    comb combs[CALENDAR_COUNT];
    wt_sinusoid lines[WT_MAX_LINES];
    int line_count;
} cycle_search;

static bool is_own_harmonic(int c, int k) {
    return calendar[c].shares == 0 || k % calendar[c].shares != 0;
}

/* A cycle must come round almost twice, and a harmonic needs two readings a turn. */
static int harmonics_in_reach(const cycle_search *search, int c) {
    double period = calendar[c].period;
    if (search->span < 1.75 * period) {
        return 0;
    }
    return (int)fmin(floor(period / (2 * search->interval) + 1e-6), calendar[c].most_harmonics);
}

/* With gaps the harmonics overlap; a few sweeps, shortest cycle first, sort most of that out. */
static void take_out_combs(cycle_search *search, wt_series *rest) {
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        comb *teeth = &search->combs[c];
        for (int sweep = 0; sweep < 3; sweep++) {
            for (int k = 1; k <= teeth->count; k++) {
                if (sweep == 0) {
                    teeth->waves[k - 1] = (wt_sinusoid){.frequency = k / calendar[c].period};
                }
                if (is_own_harmonic(c, k)) {
                    wt_sinusoid_refit(&teeth->waves[k - 1], rest);
                }
            }
            wt_series_centre(rest);
        }
    }
}

/* Fits the calendar cycles to `search->rest`, which stays as it is, and judges the noise by what
 * is left between their harmonics. */
static bool fit_combs(cycle_search *search, wt_error *error) {
    wt_series rest = {0};
    wt_periodogram left;
    if (!wt_series_copy(&rest, &search->rest, error)) {
        return false;
    }
    take_out_combs(search, &rest);
    bool ok = wt_periodogram_init(&left, &rest, search->interval, error);
    wt_series_clear(&rest);
    if (!ok) {
        return false;
    }
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        for (int k = 0; k < search->combs[c].count; k++) {
            double frequency = search->combs[c].waves[k].frequency;
            double taken = 0; /* the share of the nearby spectrum that the combs took with them */
            for (int other = 0; other < CALENDAR_COUNT; other++) {
                if (frequency * calendar[other].period < search->combs[other].count + 0.5) {
                    taken = fmax(taken, calendar[other].period / search->span);
                }
            }
            search->combs[c].noise[k] = wt_periodogram_mean(&left, frequency, 8) / (1 - taken);
        }
    }
    free(left.power);
    return true;
}

/* The number of first harmonics whose power most exceeds `toll` times that of noise, summed over
 * them; 0 if the excess never reaches `least`. */
static int best_harmonic_count(const comb *teeth, int c, double toll, double least) {
    double excess = 0;
    int best = 0;
    for (int k = 1; k <= teeth->count; k++) {
        double power = wt_sinusoid_power(teeth->waves[k - 1]);
        if (is_own_harmonic(c, k)) {
            excess += (power > 0 ? fmin(power / teeth->noise[k - 1], 50) : 0) - toll;
        }
        if (excess > least) {
            least = excess;
            best = k;
        }
    }
    return best;
}

/* It takes strong evidence to admit a cycle, but then little to keep a harmonic: the observer
 * will see many more readings than these, and a weak one costs it almost nothing. */
static int harmonics_worth_keeping(const cycle_search *search, int c) {
    const comb *teeth = &search->combs[c];
    return best_harmonic_count(teeth, c, 2, 10) > 0 ? best_harmonic_count(teeth, c, 1, 0) : 0;
}

/* The harmonic of `period` that `line` is, if it is one of the first `most`; else 0. */
static int harmonic_of(const cycle_search *search, wt_sinusoid line, double period, int most) {
    double k = round(line.frequency * period);
    return k <= most && fabs(line.frequency - k / period) * search->span < same_line ? (int)k : 0;
}

/* The week's harmonics lie so close that any line may be near one by chance. So a line is put down
 * to a cycle longer than the day only if there is other evidence of that cycle. */
static bool claims_lines(const cycle_search *search, int c) {
    bool evident = c == 0 || harmonics_worth_keeping(search, c) > 0;
    for (int i = 0; i < search->line_count; i++) {
        evident = evident || harmonic_of(search, search->lines[i], calendar[c].period, 1) == 1;
    }
    return evident;
}

static void return_calendar_lines(cycle_search *search) {
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        if (!claims_lines(search, c)) {
            continue;
        }
        int kept = 0;
        for (int i = 0; i < search->line_count; i++) {
            wt_sinusoid line = search->lines[i];
            if (harmonic_of(search, line, calendar[c].period, search->combs[c].count) > 0) {
                wt_sinusoid_add(line, 1, &search->rest);
            } else {
                search->lines[kept++] = line;
            }
        }
        search->line_count = kept;
    }
}

/* The calendar's weaker harmonics were still there when the lines were found, and pulled at their
 * frequencies. So the two are fitted in turn. */
static bool retune_lines(cycle_search *search, wt_error *error) {
    for (int sweep = 0; sweep < 8 && search->line_count > 0; sweep++) {
        wt_series rest = {0};
        if (!wt_series_copy(&rest, &search->rest, error)) {
            return false;
        }
        take_out_combs(search, &rest);
        for (int i = 0; i < search->line_count; i++) {
            wt_sinusoid_add(search->lines[i], 1, &search->rest);
            wt_sinusoid_retune(&search->lines[i], 1 / search->span, &rest);
            wt_sinusoid_add(search->lines[i], -1, &search->rest);
        }
        wt_series_clear(&rest);
    }
    return true;
}

static void add_wave(wt_cycles *cycles, double frequency, double power) {
    for (int i = 0; i < cycles->wave_count; i++) {
        if (fabs(cycles->frequencies[i] / (2 * M_PI * frequency) - 1) < 1e-9) {
            return;
        }
    }
    cycles->frequencies[cycles->wave_count] = 2 * M_PI * frequency;
    cycles->sizes[cycles->wave_count++] = sqrt(power);
}

/* Over a few weeks, one weekly harmonic's power is a poor guide; its neighbours' is a better. */
static double expected_power(const comb *teeth, int c, int k) {
    double sum = 0;
    int count = 0;
    for (int near = k < 3 ? 1 : k - 2; near <= k + 2 && near <= teeth->count; near++) {
        if (is_own_harmonic(c, near) && (near == k || calendar[c].shares > 0)) {
            sum += wt_sinusoid_power(teeth->waves[near - 1]);
            count++;
        }
    }
    double noise = teeth->noise[k - 1];
    return fmax((count == 0 ? 0 : sum / count) - noise, noise / 2);
}

static void add_calendar_cycles(const cycle_search *search, wt_cycles *cycles) {
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        int harmonics = harmonics_worth_keeping(search, c);
        for (int k = 1; k <= harmonics; k++) {
            add_wave(cycles, k / calendar[c].period, expected_power(&search->combs[c], c, k));
        }
        if (harmonics > 0) {
            cycles->cycles[cycles->count++] = (wt_cycle){calendar[c].period, harmonics, true};
        }
    }
}

/* Takes the slowest line and its harmonics out of the list, as one cycle. Each harmonic refines
 * the period, the more the higher and the stronger it is. */
static void add_free_cycle(cycle_search *search, wt_cycles *cycles) {
    double frequency = search->lines[0].frequency;
    double power[MOST_FREE_HARMONICS + 1] = {0};
    double weight = 0;
    double weakest = INFINITY;
    int harmonics = 0;
    int kept = 0;
    for (int i = 0; i < search->line_count; i++) {
        wt_sinusoid line = search->lines[i];
        int k =
            harmonic_of(search, line, 1 / frequency, (int)fmin(harmonics + 2, MOST_FREE_HARMONICS));
        if (k == 0) {
            search->lines[kept++] = line;
            continue;
        }
        double own_weight = k * k * wt_sinusoid_power(line);
        weight += own_weight;
        frequency += weight > 0 ? own_weight / weight * (line.frequency / k - frequency) : 0;
        power[k] += wt_sinusoid_power(line);
        weakest = fmin(weakest, power[k]);
        harmonics = k;
    }
    search->line_count = kept;
    for (int k = 1; k <= harmonics; k++) {
        add_wave(cycles, k * frequency, fmax(power[k], weakest / 10));
    }
    cycles->cycles[cycles->count++] = (wt_cycle){1 / frequency, harmonics, false};
}

static int compare_frequencies(const void *a, const void *b) {
    double left = ((const wt_sinusoid *)a)->frequency;
    double right = ((const wt_sinusoid *)b)->frequency;
    return (left > right) - (left < right);
}

static bool search_cycles(cycle_search *search, wt_cycles *cycles, wt_error *error) {
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        search->combs[c].count = harmonics_in_reach(search, c);
    }
    wt_series_centre(&search->rest);
    if (!wt_extract_lines(&search->rest, search->interval, search->lines, &search->line_count,
                          error) ||
        !fit_combs(search, error)) {
        return false;
    }
    return_calendar_lines(search);
    if (!fit_combs(search, error)) {
        return false;
    }
    for (int c = 0; c < CALENDAR_COUNT; c++) {
        if (harmonics_worth_keeping(search, c) == 0) {
            search->combs[c].count = 0;
        }
    }
    if (!retune_lines(search, error) || !fit_combs(search, error)) {
        return false;
    }
    add_calendar_cycles(search, cycles);
    qsort(search->lines, (size_t)search->line_count, sizeof *search->lines, compare_frequencies);
    while (search->line_count > 0) {
        add_free_cycle(search, cycles);
    }
    return true;
}

bool wt_find_cycles(const wt_series *series, double interval, wt_cycles *cycles, wt_error *error) {
    *cycles = (wt_cycles){0};
    cycle_search search = {.interval = interval,
                           .span = series->readings[series->count - 1].time -
                                   series->readings[0].time + interval};
    bool ok = wt_series_copy(&search.rest, series, error) && search_cycles(&search, cycles, error);
    wt_series_clear(&search.rest);
    return ok;
}

double wt_cycles_typical_size(const wt_cycles *cycles) {
    double sum = 0;
    for (int i = 0; i < cycles->wave_count; i++) {
        sum += log(cycles->sizes[i]);
    }
    return cycles->wave_count > 0 ? exp(sum / cycles->wave_count) : 0;
}
