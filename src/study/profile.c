#include "study/profile.h"

#include "base/memory.h"

#include <math.h>

enum {
    MAX_PEAK_SAMPLES = 100000,
    MAX_SIGN_STEPS = 1000000
};

static double hour_of(double time_h) {
    return floor(time_h + WT_SAME_TIME);
}

static double waves_at(const wt_profile *profile, double time_h) {
    double sum = profile->mean;
    for (int i = 0; i < profile->wave_count; i++) {
        const wt_wave *wave = &profile->waves[i];
        sum += wave->amplitude * cos(wave->frequency * time_h + wave->phase);
    }
    return sum;
}

double wt_profile_at(const wt_profile *profile, double time_h) {
    if (!wt_window_holds(profile->window, time_h)) {
        return 0;
    }
    if (profile->kind == WT_PROFILE_FACTORS) {
        int hour = (int)fmod(hour_of(time_h), profile->factor_count);
        return profile->factors[hour < 0 ? hour + profile->factor_count : hour];
    }
    return fmax(0, profile->kind == WT_PROFILE_SERIES ? wt_series_at(&profile->series, time_h)
                                                      : waves_at(profile, time_h));
}

static bool follows_series(const wt_profile *profile, double time_h) {
    return profile->kind == WT_PROFILE_SERIES && wt_window_holds(profile->window, time_h);
}

double wt_profile_known_at(const wt_profile *profile, double time_h) {
    if (!follows_series(profile, time_h)) {
        return wt_profile_at(profile, time_h);
    }
    size_t known = wt_series_count_until(&profile->series, time_h);
    return known > 0 ? fmax(0, profile->series.readings[known - 1].value) : 0;
}

bool wt_profile_unread(const wt_profile *profile, double from_h, double to_h) {
    return follows_series(profile, to_h) && wt_series_count_until(&profile->series, from_h) ==
                                                wt_series_count_until(&profile->series, to_h);
}

double wt_profile_next_jump(const wt_profile *profile, double time_h) {
    double edge = wt_window_next_edge(profile->window, time_h);
    return profile->kind == WT_PROFILE_FACTORS ? fmin(edge, hour_of(time_h) + 1) : edge;
}

static double waves_slope(const wt_profile *profile, double time_h) {
    double sum = 0;
    for (int i = 0; i < profile->wave_count; i++) {
        const wt_wave *wave = &profile->waves[i];
        sum -= wave->amplitude * wave->frequency * sin(wave->frequency * time_h + wave->phase);
    }
    return sum;
}

/* Steps as far as a parabola of the greatest possible curvature stays above zero, so that no dip is
 * missed however brief. A profile that only touches zero passes. */
static bool waves_go_negative(const wt_profile *profile, double from_h, double to_h,
                              double *time_h) {
    double swing = 0, curvature = 0;
    for (int i = 0; i < profile->wave_count; i++) {
        const wt_wave *wave = &profile->waves[i];
        swing += fabs(wave->amplitude);
        curvature += fabs(wave->amplitude) * wave->frequency * wave->frequency;
    }
    double tolerance = 1e-9 * swing;
    *time_h = from_h;
    for (int step = 0; profile->mean + tolerance < swing && step < MAX_SIGN_STEPS; step++) {
        double value = waves_at(profile, *time_h), slope = waves_slope(profile, *time_h);
        if (!(*time_h <= to_h) || value < -tolerance) {
            return *time_h <= to_h;
        }
        *time_h +=
            (slope + sqrt(slope * slope + 2 * curvature * (value + 2 * tolerance))) / curvature;
    }
    return false;
}

bool wt_profile_goes_negative(const wt_profile *profile, double from_h, double to_h,
                              double *time_h) {
    from_h = fmax(from_h, profile->window.start);
    to_h = fmin(to_h, profile->window.end);
    for (size_t i = 0; i < profile->series.count; i++) {
        *time_h = profile->series.readings[i].time;
        if (profile->series.readings[i].value < 0 && *time_h >= from_h && *time_h <= to_h) {
            return true;
        }
    }
    return profile->kind == WT_PROFILE_WAVES && waves_go_negative(profile, from_h, to_h, time_h);
}

double wt_profile_peak(const wt_profile *profile, double from_h, double to_h) {
    from_h = fmax(from_h, profile->window.start);
    to_h = fmin(to_h, profile->window.end);
    int count = (int)fmin(fmax(ceil(60 * (to_h - from_h)), 1), MAX_PEAK_SAMPLES);
    double peak = 0;
    for (int i = 0; from_h <= to_h && i < count; i++) {
        peak = fmax(peak, wt_profile_at(profile, from_h + (to_h - from_h) * i / count));
    }
    return peak;
}

void wt_profile_scale(wt_profile *profile, double factor) {
    profile->mean *= factor;
    for (int i = 0; i < profile->wave_count; i++) {
        profile->waves[i].amplitude *= factor;
    }
    for (int i = 0; i < profile->factor_count; i++) {
        profile->factors[i] *= factor;
    }
    for (size_t i = 0; i < profile->series.count; i++) {
        profile->series.readings[i].value *= factor;
    }
}

bool wt_profile_set_weekday(wt_profile *profile, wt_error *error) {
    static const struct {
        double amplitude, peak_h;
    } harmonics[] = {{0.344, 13.05}, {0.197, 6.82}, {0.141, 0.04}, {0.039, 1.07}, {0.069, 2.63}};
    if (!WT_NEW(profile->waves, WT_COUNT(harmonics), error)) {
        return false;
    }
    profile->kind = WT_PROFILE_WAVES;
    profile->mean = 0.5;
    profile->wave_count = WT_COUNT(harmonics);
    for (int i = 0; i < profile->wave_count; i++) {
        double frequency = 2 * M_PI * (i + 1) / 24;
        profile->waves[i] =
            (wt_wave){harmonics[i].amplitude, frequency, -frequency * harmonics[i].peak_h};
    }
    wt_profile_scale(profile, 1 / wt_profile_peak(profile, 0, 24));
    return true;
}

void wt_profile_clear(wt_profile *profile) {
    free(profile->waves);
    free(profile->factors);
    wt_series_clear(&profile->series);
    *profile = (wt_profile){0};
}
