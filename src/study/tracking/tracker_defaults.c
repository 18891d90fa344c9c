#include "study/tracking/tracker_defaults.h"

#include "base/memory.h"

#include <complex.h>
#include <string.h>

enum {
    MAX_AUTOMATIC_POLES = 7,
    DAILY_HARMONICS = 11, /* all that hourly data can show */
    WEEKLY_HARMONICS = 70,
    COUNTED_HARMONICS = 6
};

static const double WEEK_H = 168;
static const double WARM_UP_H = 24;
static const double RESIDUAL_TIME_H = 3;
static const double USUAL_BANDWIDTH = 5; /* in 1/h */
static const double MAX_AMPLIFICATION = 5;
static const double MAX_RADIANS = 1e6; /* that a continuous observer may turn through in a run */

/* Whether a model of sinusoids can hold the profile exactly. */
static bool is_smooth(const wt_profile *profile) {
    return profile->kind == WT_PROFILE_WAVES && isinf(wt_profile_next_jump(profile, 0));
}

static bool all_smooth(const wt_study *study) {
    for (int k = 0; k < study->system.layer_count; k++) {
        if (!is_smooth(&study->profiles[k])) {
            return false;
        }
    }
    return true;
}

/* The usual interval and the first reading of the series that is read least often; 0 for none. */
static bool slowest_series(const wt_study *study, wt_schedule *readings, wt_error *error) {
    *readings = (wt_schedule){0};
    for (int k = 0; k < study->system.layer_count; k++) {
        const wt_series *series = &study->profiles[k].series;
        double interval_h = 0;
        if (!wt_series_interval(series, series->count, &interval_h, error)) {
            return false;
        }
        if (interval_h > readings->interval_h) {
            *readings =
                (wt_schedule){.interval_h = interval_h, .first_h = series->readings[0].time};
        }
    }
    return true;
}

/* In rad/h, of the sinusoids in the demand. */
static double fastest_wave(const wt_study *study) {
    double fastest = 0;
    for (int k = 0; k < study->system.layer_count; k++) {
        for (int i = 0; i < study->profiles[k].wave_count; i++) {
            fastest = fmax(fastest, fabs(study->profiles[k].waves[i].frequency));
        }
    }
    return fastest;
}

/* The run's step, or the largest equal part of it in which the model's fastest sinusoid makes less
 * than half a turn: a long step thins the results, and must not blind the tracker. */
static double usual_interval(const wt_study *study) {
    const wt_tracker_settings *settings = &study->tracker;
    double fastest = settings->model_given ? 0 : fastest_wave(study);
    for (int i = 0; i < settings->frequency_count; i++) {
        fastest = fmax(fastest, settings->frequencies[i]);
    }
    return study->run.step_h / (1 + floor(study->run.step_h * fastest / M_PI + 1e-7));
}

double wt_choose_warm_up(const wt_study *study) {
    bool usual = study->run.start_h > 0;
    for (int k = 0; k < study->system.layer_count; k++) {
        usual |= study->profiles[k].assumed && study->profiles[k].wave_count > 0;
    }
    return !isnan(study->tracker.warm_up_h) ? study->tracker.warm_up_h : usual ? WARM_UP_H : 0;
}

static double measured_hours(const wt_study *study) {
    return wt_choose_warm_up(study) + study->run.hours;
}

bool wt_choose_schedule(const wt_study *study, wt_schedule *schedule, wt_notes *notes,
                        wt_error *error) {
    const wt_tracker_settings *settings = &study->tracker;
    wt_schedule readings;
    if (!slowest_series(study, &readings, error)) {
        return false;
    }
    *schedule = (wt_schedule){.interval_h = settings->interval_h, .delay_h = settings->delay_h};
    bool filtered = settings->gain == WT_TRACKER_KALMAN ||
                    (settings->gain == WT_TRACKER_AUTO && settings->delay_h > 0);
    if (settings->interval_h == 0 && (filtered || settings->noise > 0 || !all_smooth(study))) {
        schedule->interval_h =
            readings.interval_h > 0 ? readings.interval_h : usual_interval(study);
        wt_note(notes, WT_NOTE_ASSUMED, "the interval between measurements", (wt_place){0},
                "demand is measured every %g min; `interval` in [tracker] changes that",
                60 * schedule->interval_h);
    }
    /* Measure just as the readings come, or else in step with the samples. */
    double beat_h = readings.interval_h > 0 ? readings.first_h : study->run.start_h;
    if (beat_h > 0 && schedule->interval_h > 0) {
        double first_h = fmod(beat_h + WT_SAME_TIME, schedule->interval_h);
        schedule->first_h = first_h > 2 * WT_SAME_TIME ? fmod(beat_h, schedule->interval_h) : 0;
    }
    if (schedule->interval_h < readings.interval_h - WT_SAME_TIME) {
        wt_note(notes, WT_NOTE_WARNING, "measurements between readings", (wt_place){0},
                "the series is read every %g min but measured every %g min; the measurements "
                "between readings only repeat the last one",
                60 * readings.interval_h, 60 * schedule->interval_h);
    }
    if (schedule->interval_h > 0 && measured_hours(study) / schedule->interval_h > WT_MAX_SAMPLES) {
        return wt_refuse(error,
                         "[tracker]: an interval of %g s makes over %d measurements in %g hours; "
                         "give a longer one",
                         3600 * schedule->interval_h, WT_MAX_SAMPLES, measured_hours(study));
    }
    return true;
}

static bool add_frequency(wt_tracker_design *design, double frequency, wt_error *error) {
    if (frequency == 0 ||
        wt_frequency_listed(design->frequencies, design->frequency_count, frequency)) {
        return true;
    }
    if (design->frequency_count + 1 == (int)WT_COUNT(design->frequencies)) {
        return wt_refuse(error, "the demand has over %d periods; choose some in [tracker]",
                         design->frequency_count);
    }
    design->frequencies[design->frequency_count++] = frequency;
    return true;
}

/* Stops at the harmonics that have fewer than two measurements a cycle. */
static bool add_harmonics(wt_tracker_design *design, double period_h, int count, wt_error *error) {
    for (int n = 1; n <= count && 2 * n * design->schedule.interval_h < period_h - WT_SAME_TIME;
         n++) {
        if (!add_frequency(design, n * (2 * M_PI / period_h), error)) {
            return false;
        }
    }
    return true;
}

static bool add_profile(wt_tracker_design *design, const wt_profile *profile, double hours,
                        wt_error *error) {
    for (int i = 0; i < profile->wave_count; i++) {
        if (!add_frequency(design, fabs(profile->waves[i].frequency), error)) {
            return false;
        }
    }
    if (profile->kind == WT_PROFILE_FACTORS) {
        int count = (int)fmin((profile->factor_count - 1) / 2.0, WEEKLY_HARMONICS);
        return add_harmonics(design, profile->factor_count, count, error);
    }
    return profile->kind != WT_PROFILE_SERIES ||
           (add_harmonics(design, 24, DAILY_HARMONICS, error) &&
            add_harmonics(design, WEEK_H, hours >= 2 * WEEK_H ? WEEKLY_HARMONICS : 0, error));
}

static bool choose_model(const wt_study *study, wt_tracker_design *design, wt_error *error) {
    const wt_tracker_settings *settings = &study->tracker;
    double residual_time_h = settings->residual_time_h;
    if (settings->model_given) {
        design->frequency_count = settings->frequency_count;
        memcpy(design->frequencies, settings->frequencies,
               (size_t)settings->frequency_count * sizeof(double));
    }
    for (int k = 0; !settings->model_given && k < study->system.layer_count; k++) {
        if (!add_profile(design, &study->profiles[k], study->run.hours, error)) {
            return false;
        }
    }
    if (residual_time_h == 0 && !all_smooth(study) && !settings->levels_given &&
        (settings->gain == WT_TRACKER_AUTO || settings->gain == WT_TRACKER_KALMAN)) {
        residual_time_h = RESIDUAL_TIME_H;
    }
    design->decay_rate = residual_time_h > 0 ? 1 / residual_time_h : 0;
    return true;
}

/* The most that the placed poles magnify a signal into an error, over all frequencies. It is large
 * for poles much slower than the model, and then the start-up overshoots as much. */
static double amplification(const wt_tracker_design *design, int order) {
    double most = 0;
    for (int step = -40; step <= 40; step++) {
        double complex s = I * fabs(design->poles[0]) * exp(step / 10.0);
        double complex ratio = design->decay_rate > 0 ? s * (s + design->decay_rate) : s;
        for (int i = 0; i < design->frequency_count; i++) {
            ratio *= s * s + design->frequencies[i] * design->frequencies[i];
        }
        for (int i = 0; i < order; i++) {
            ratio /= s - design->poles[i];
        }
        most = fmax(most, cabs(ratio));
    }
    return most;
}

static bool can_place_poles(const wt_tracker_design *design) {
    wt_exosystem signal = wt_design_signal(design);
    wt_linear_model *model = wt_linear_model_stack(&signal, 1, NULL);
    double gain[MAX_AUTOMATIC_POLES];
    bool placed =
        model && wt_design_gain(model, &(wt_gain_design){.poles = design->poles}, gain, NULL, NULL);
    wt_linear_model_free(model);
    return placed;
}

static bool choose_poles(const wt_tracker_settings *settings, int order, wt_tracker_design *design,
                         wt_error *error) {
    if (order > WT_MAX_PLACED_POLES) {
        return wt_refuse(error,
                         "[tracker]: the model has %d states, and poles can be placed for at most "
                         "%d; use gain = riccati",
                         order, WT_MAX_PLACED_POLES);
    }
    if (settings->pole_count == 0) {
        wt_spread_poles(settings->pole_range[0], settings->pole_range[1], order, design->poles);
    } else if (settings->pole_count == order) {
        memcpy(design->poles, settings->poles, (size_t)order * sizeof(double));
    } else {
        return wt_refuse(error,
                         "[tracker]: poles has %d values, but the model has %d states (a constant, "
                         "two for each period, one for a residual); give as many, or pole_range",
                         settings->pole_count, order);
    }
    return true;
}

/* Telling two frequencies apart in much less than their beat takes a gain that grows
 * exponentially with the number of such neighbours. */
static double usual_rate(const wt_tracker_design *design) {
    double spacing = INFINITY;
    for (int i = 0; i < design->frequency_count; i++) {
        spacing = fmin(spacing, design->frequencies[i]);
        for (int j = 0; j < i; j++) {
            spacing = fmin(spacing, fabs(design->frequencies[i] - design->frequencies[j]));
        }
    }
    double rate = fmin(0.5, 2 * spacing);
    return design->schedule.interval_h > 0 ? fmin(rate, 0.5 / design->schedule.interval_h) : rate;
}

/* Levels that are not given are for a signal of size 1: traffic as it is counted, or a sum of
 * sinusoids, which strays little beside the noise on it. */
static wt_noise_levels usual_levels(const wt_study *study) {
    double noise = study->tracker.noise;
    if (study->tracker.levels_given) {
        return study->tracker.levels;
    }
    if (!all_smooth(study)) {
        return (wt_noise_levels){0.001, 0.0001, 0.1, fmax(noise, 0.001)};
    }
    double drift = fmax(0.02 * noise, 1e-5);
    return (wt_noise_levels){drift, drift, drift, fmax(noise, 1e-5)};
}

/* The first guess must be vague beside what is measured. */
static void choose_levels(const wt_study *study, wt_tracker_design *design) {
    const wt_tracker_settings *settings = &study->tracker;
    wt_noise_levels levels = usual_levels(study);
    double residual = design->decay_rate > 0 ? levels.residual / sqrt(2 * design->decay_rate) : 0;
    double scatter = levels.level + levels.wave + residual + levels.measurement;
    double size = settings->levels_given ? 10 * scatter : 1;
    design->jumps = settings->levels_given;
    design->drift = (wt_kalman_levels){levels.level, levels.wave, levels.residual};
    design->spread =
        (wt_kalman_levels){3 * size, size / sqrt(1.0 + design->frequency_count), residual};
    design->measurement_noise = fmax(levels.measurement, 1e-4 * scatter);
}

static bool choose_gain(const wt_study *study, wt_tracker_design *design, wt_error *error) {
    const wt_tracker_settings *settings = &study->tracker;
    wt_exosystem signal = wt_design_signal(design);
    int order = wt_exosystem_order(&signal);
    design->gain = settings->gain;
    design->rate = settings->rate > 0 ? settings->rate : usual_rate(design);
    design->bandwidth = settings->rate > 0 ? settings->rate : USUAL_BANDWIDTH;
    choose_levels(study, design);
    if (design->gain == WT_TRACKER_POLES) {
        return choose_poles(settings, order, design, error);
    }
    if (design->gain != WT_TRACKER_AUTO) {
        return true;
    }
    design->gain = WT_TRACKER_RICCATI;
    if (settings->rate > 0) {
        return true;
    }
    if (design->schedule.interval_h > 0) {
        design->gain = WT_TRACKER_KALMAN;
    } else if (order <= MAX_AUTOMATIC_POLES && choose_poles(settings, order, design, error) &&
               amplification(design, order) <= MAX_AMPLIFICATION && can_place_poles(design)) {
        design->gain = WT_TRACKER_POLES;
    }
    return true;
}

/* The integrator's steps are as short as the fastest thing that it follows. */
static bool check_effort(const wt_study *study, const wt_tracker_design *design, wt_error *error) {
    double fastest = fmax(fastest_wave(study), fmax(design->rate, design->decay_rate));
    for (int i = 0; i < design->frequency_count; i++) {
        fastest = fmax(fastest, design->frequencies[i]);
    }
    for (int i = 0; i < WT_MAX_PLACED_POLES; i++) {
        fastest = fmax(fastest, -design->poles[i]);
    }
    return design->schedule.interval_h > 0 || fastest * measured_hours(study) <= MAX_RADIANS ||
           wt_refuse(error,
                     "a frequency, pole or rate of %g per hour is too fast to follow continuously "
                     "for %g hours (their product may be at most %g); give `interval` in "
                     "[tracker], or fewer hours",
                     fastest, measured_hours(study), MAX_RADIANS);
}

bool wt_choose_design(const wt_study *study, wt_schedule schedule, wt_tracker_design *design,
                      wt_notes *notes, wt_error *error) {
    *design = (wt_tracker_design){.schedule = schedule};
    if (!choose_model(study, design, error) || !choose_gain(study, design, error)) {
        return false;
    }
    if (!study->tracker.model_given && !all_smooth(study)) {
        wt_note(notes, WT_NOTE_ASSUMED, "the internal model", (wt_place){0},
                "the demand is not a sum of sinusoids, so a general model of %d periods stands "
                "in; `periods` in [tracker] chooses others",
                design->frequency_count);
    }
    return check_effort(study, design, error);
}

bool wt_choose_count_model(const wt_study *study, wt_tracker_design *design, wt_notes *notes,
                           wt_error *error) {
    *design = (wt_tracker_design){0};
    if (!choose_model(study, design, error)) {
        return false;
    }
    if (design->decay_rate == 0) {
        design->decay_rate = 1 / RESIDUAL_TIME_H;
    }
    if (study->tracker.model_given) {
        return true;
    }
    wt_note(notes, WT_NOTE_ASSUMED, "the model for counts", (wt_place){0},
            "each layer is modelled by %d harmonics of the day%s; `periods` in [tracker] chooses "
            "others",
            COUNTED_HARMONICS,
            design->frequency_count > 0 ? " and the periods of the profiles" : "");
    return add_harmonics(design, 24, COUNTED_HARMONICS, error);
}
