#include "study/tracking/tracker_settings.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/scenario/values.h"

#include <math.h>
#include <string.h>

const char *const wt_method_names[] = {"gradient-feedback",
                                       "parameter-feedback",
                                       "gradient-flow",
                                       "prediction-correction",
                                       "hold",
                                       "all",
                                       NULL};
const char *const wt_tracker_gain_names[] = {"auto", "poles", "riccati", "kalman", NULL};
const char *const wt_tracker_keys[] = {
    "method",     "periods",        "frequencies",       "harmonics", "residual_time",
    "gain",       "poles",          "pole_range",        "rate",      "level_noise",
    "wave_noise", "residual_noise", "measurement_noise", "interval",  "delay",
    "noise",      "seed",           "horizon",           "warm_up",   NULL};

enum {
    MAX_FREQUENCIES = WT_MAX_MODEL_ORDER / 2 - 1
};

bool wt_frequency_listed(const double *frequencies, int count, double frequency) {
    for (int i = 0; i < count; i++) {
        if (fabs(frequencies[i] - frequency) <= 1e-12 * frequency) {
            return true;
        }
    }
    return false;
}

static int read_choice(const wt_section *section, const char *name, const char *const *choices,
                       const char *listed, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, name);
    int choice = key ? wt_text_choice(key->value, choices) : 0;
    if (choice < 0) {
        wt_key_error(key, notes, "%s has \"%.60s\"; give %s", name, key->value, listed);
    }
    return choice < 0 ? 0 : choice;
}

/* Notes an error if both keys are given. */
static void exclude(const wt_section *section, const char *one, const char *other,
                    wt_notes *notes) {
    const wt_key *key = wt_section_key(section, other);
    if (key && wt_section_key(section, one)) {
        wt_key_error(key, notes, "[tracker] has both %s and %s; keep one", one, other);
    }
}

/* A harmonic that two periods share is taken once. */
static void add_harmonics(wt_tracker_settings *settings, const wt_key *key, double frequency,
                          double harmonics, wt_notes *notes) {
    for (int n = 1; n <= harmonics; n++) {
        if (wt_frequency_listed(settings->frequencies, settings->frequency_count, n * frequency)) {
            continue;
        }
        if (settings->frequency_count == MAX_FREQUENCIES) {
            wt_key_error(key, notes, "the model has over %d frequencies; give fewer harmonics",
                         MAX_FREQUENCIES);
            return;
        }
        settings->frequencies[settings->frequency_count++] = n * frequency;
    }
}

static void add_cycles(wt_tracker_settings *settings, const wt_key *key, bool periods,
                       wt_values cycles, wt_values harmonics, wt_notes *notes) {
    size_t errors = notes->error_count;
    for (int i = 0; i < cycles.count && notes->error_count == errors; i++) {
        if (isnan(cycles.at[i])) {
            continue;
        }
        double frequency = periods ? 2 * M_PI / cycles.at[i] : cycles.at[i];
        if (wt_frequency_listed(cycles.at, i, cycles.at[i])) {
            wt_note(notes, WT_NOTE_WARNING, "repeats in the internal model",
                    (wt_place){key->file, key->line},
                    "%s repeats the period %g h (%g rad/h); two copies cannot be told apart, so "
                    "the model has it once",
                    key->name, 2 * M_PI / frequency, frequency);
        }
        double count = harmonics.count ? harmonics.at[harmonics.count > 1 ? i : 0] : 1;
        add_harmonics(settings, key, frequency, count, notes);
    }
}

static bool read_model(wt_tracker_settings *settings, const wt_section *section, wt_notes *notes,
                       wt_error *error) {
    bool periods = wt_section_key(section, "periods") != NULL;
    const wt_key *key = wt_section_key(section, periods ? "periods" : "frequencies");
    wt_values cycles = {0}, harmonics = {0};
    exclude(section, "periods", "frequencies", notes);
    settings->model_given = key != NULL;
    settings->residual_time_h = wt_section_value(section, "residual_time", WT_DURATION, 0, notes);
    bool ok = WT_NEW(settings->frequencies, MAX_FREQUENCIES, error) &&
              wt_section_values(section, "harmonics", WT_COUNTING, &harmonics, notes, error);
    if (ok && key && !wt_text_equal(key->value, "none")) {
        ok = wt_section_values(section, key->name, periods ? WT_DURATION : WT_POSITIVE, &cycles,
                               notes, error);
    }
    if (ok && harmonics.count &&
        (!cycles.count || (harmonics.count > 1 && harmonics.count != cycles.count))) {
        wt_key_error(wt_section_key(section, "harmonics"), notes,
                     "harmonics has %d values for %d periods; give periods, and one count for all "
                     "or one for each",
                     harmonics.count, cycles.count);
    } else if (ok) {
        add_cycles(settings, key, periods, cycles, harmonics, notes);
    }
    free(cycles.at);
    free(harmonics.at);
    return ok;
}

static bool read_poles(const wt_section *section, const char *name, wt_values *poles,
                       wt_notes *notes, wt_error *error) {
    if (!wt_section_values(section, name, WT_ANY_NUMBER, poles, notes, error)) {
        return false;
    }
    for (int i = 0; i < poles->count; i++) {
        if (poles->at[i] >= 0) {
            wt_key_error(wt_section_key(section, name), notes,
                         "%s has %g; poles must be negative, in 1/h", name, poles->at[i]);
        }
    }
    return true;
}

/* The keys of one kind of gain choose it, and are refused beside another. */
static void imply_gain(wt_tracker_settings *settings, const wt_section *section, const char *name,
                       wt_tracker_gain gain, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, name);
    if (key && settings->gain == WT_TRACKER_AUTO) {
        settings->gain = gain;
    } else if (key && settings->gain != gain) {
        wt_key_error(key, notes, "%s is for gain = %s, but the gain is %s; remove one of them",
                     name, wt_tracker_gain_names[gain], wt_tracker_gain_names[settings->gain]);
    }
}

static void read_levels(wt_tracker_settings *settings, const wt_section *section, wt_notes *notes) {
    static const char *const names[] = {"level_noise", "wave_noise", "residual_noise",
                                        "measurement_noise"};
    wt_noise_levels *levels = &settings->levels;
    double *const values[] = {&levels->level, &levels->wave, &levels->residual,
                              &levels->measurement};
    double sum = 0;
    for (size_t i = 0; i < WT_COUNT(names); i++) {
        *values[i] = wt_section_value(section, names[i], WT_NOT_NEGATIVE, 0, notes);
        sum += *values[i];
        settings->levels_given |= wt_section_key(section, names[i]) != NULL;
        imply_gain(settings, section, names[i], WT_TRACKER_KALMAN, notes);
    }
    if (settings->levels_given && (!wt_section_key(section, "measurement_noise") || sum == 0)) {
        wt_section_error(section, notes,
                         "noise levels count only against each other; give measurement_noise too, "
                         "and at least one level above 0");
    }
    if (levels->residual > 0 && !wt_section_key(section, "residual_time")) {
        wt_key_error(wt_section_key(section, "residual_noise"), notes,
                     "residual_noise needs a decaying state; give residual_time, such as 3h");
    }
}

static bool read_gain(wt_tracker_settings *settings, const wt_section *section, wt_notes *notes,
                      wt_error *error) {
    settings->gain = (wt_tracker_gain)read_choice(section, "gain", wt_tracker_gain_names,
                                                  "auto, poles, riccati or kalman", notes);
    settings->rate = wt_section_value(section, "rate", WT_POSITIVE, 0, notes);
    exclude(section, "poles", "pole_range", notes);
    imply_gain(settings, section, "poles", WT_TRACKER_POLES, notes);
    imply_gain(settings, section, "pole_range", WT_TRACKER_POLES, notes);
    read_levels(settings, section, notes);
    wt_values poles = {0}, range = {0};
    bool ok = read_poles(section, "poles", &poles, notes, error) &&
              read_poles(section, "pole_range", &range, notes, error);
    settings->poles = poles.at;
    settings->pole_count = poles.count;
    if (range.count == 2) {
        memcpy(settings->pole_range, range.at, sizeof settings->pole_range);
    } else if (range.count > 0) {
        wt_key_error(wt_section_key(section, "pole_range"), notes,
                     "pole_range has %d values; give two, such as -2 -1", range.count);
    }
    free(range.at);
    return ok;
}

static void read_noise(wt_tracker_settings *settings, const wt_section *section, wt_notes *notes) {
    const wt_key *noise = wt_section_key(section, "noise"), *seed = wt_section_key(section, "seed");
    if (noise) {
        const char *rest = wt_scan_number(noise->value, &settings->noise);
        bool percent = rest && strcmp(rest + strspn(rest, " "), "%") == 0;
        settings->noise /= percent ? 100 : 1;
        if (!rest || (*rest && !percent) || settings->noise < 0 || settings->noise > 1) {
            wt_key_error(noise, notes,
                         "noise has \"%.60s\"; give a share of the demand up to 100%%, such as 5%% "
                         "or 0.05",
                         noise->value);
        }
    }
    long long number = 1;
    if (seed && (!wt_parse_integer(seed->value, &number) || number < 0)) {
        wt_key_error(seed, notes, "seed has \"%.60s\"; give a whole number that is not negative",
                     seed->value);
    }
    settings->seed = (uint64_t)number;
}

bool wt_tracker_settings_read(wt_tracker_settings *settings, const wt_section *section,
                              wt_notes *notes, wt_error *error) {
    *settings = (wt_tracker_settings){.pole_range = {-2, -1}};
    settings->method = (wt_method)read_choice(
        section, "method", wt_method_names,
        "gradient-feedback, parameter-feedback, gradient-flow, prediction-correction, hold or all",
        notes);
    settings->interval_h = wt_section_value(section, "interval", WT_DURATION, 0, notes);
    settings->delay_h = wt_section_value(section, "delay", WT_TIME, 0, notes);
    settings->horizon_h = wt_section_value(section, "horizon", WT_TIME, 0, notes);
    settings->warm_up_h = wt_section_value(section, "warm_up", WT_TIME, NAN, notes);
    read_noise(settings, section, notes);
    return read_model(settings, section, notes, error) &&
           read_gain(settings, section, notes, error);
}

void wt_tracker_settings_clear(wt_tracker_settings *settings) {
    free(settings->frequencies);
    free(settings->poles);
    *settings = (wt_tracker_settings){0};
}
