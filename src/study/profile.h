/* The true intensity of a demand layer through time. A tracker must never be given one. */
#ifndef WT_STUDY_PROFILE_H
#define WT_STUDY_PROFILE_H

#include "study/clock.h"
#include "study/series.h"

typedef enum wt_profile_kind {
    WT_PROFILE_WAVES,   /* mean + sum of amplitude * cos(frequency * t + phase) */
    WT_PROFILE_FACTORS, /* each factor holds for an hour; then the table repeats */
    WT_PROFILE_SERIES   /* measured values, joined by straight lines and held beyond the ends */
} wt_profile_kind;

typedef struct wt_wave {
    double amplitude, frequency, phase; /* rad/h and rad */
} wt_wave;

typedef struct wt_profile {
    wt_profile_kind kind;
    bool assumed;     /* the scenario gave no profile */
    wt_window window; /* outside it the intensity is 0: a surge */
    double mean;
    int wave_count;
    wt_wave *waves;
    int factor_count;
    double *factors;
    wt_series series;
} wt_profile;

/* Never negative. A time before 0 is of the day before. */
double wt_profile_at(const wt_profile *profile, double time_h);

/* What a detector could know of it at `time_h`. For a series that is the latest reading, or 0
 * before the first: the line towards the next one would give that away. */
double wt_profile_known_at(const wt_profile *profile, double time_h);

/* Whether nothing has been read of it after `from_h` and up to `to_h`: a gap in a series. */
bool wt_profile_unread(const wt_profile *profile, double from_h, double to_h);

/* The first time after `time_h` at which the profile may jump, or INFINITY. */
double wt_profile_next_jump(const wt_profile *profile, double time_h);

/* Whether the profile goes negative between `from_h` and `to_h`, and if so, when first. */
bool wt_profile_goes_negative(const wt_profile *profile, double from_h, double to_h,
                              double *time_h);

/* The highest intensity from `from_h` to `to_h`, looked for minute by minute. */
double wt_profile_peak(const wt_profile *profile, double from_h, double to_h);

void wt_profile_scale(wt_profile *profile, double factor);

/* Makes it an invented weekday: a constant and a few daily harmonics, with a morning peak of 1. */
bool wt_profile_set_weekday(wt_profile *profile, wt_error *error);

/* Frees the contents. */
void wt_profile_clear(wt_profile *profile);

#endif
