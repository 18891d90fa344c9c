/* The [tracker] section of a scenario: the method, its internal model and how demand is measured.
 * docs/tracking.md describes each key. */
#ifndef WT_STUDY_TRACKER_SETTINGS_H
#define WT_STUDY_TRACKER_SETTINGS_H

#include "study/scenario/keys.h"

#include <stdint.h>

typedef enum wt_method {
    WT_METHOD_GRADIENT_FEEDBACK,
    WT_METHOD_PARAMETER_FEEDBACK,
    WT_METHOD_GRADIENT_FLOW,
    WT_METHOD_PREDICTION_CORRECTION,
    WT_METHOD_HOLD,
    WT_METHOD_ALL /* each of the above in turn; also their number */
} wt_method;

typedef enum wt_tracker_gain {
    WT_TRACKER_AUTO,
    WT_TRACKER_POLES,
    WT_TRACKER_RICCATI,
    WT_TRACKER_KALMAN
} wt_tracker_gain;

/* The values of `method` and `gain` in the orders above, and all keys. Each ends with NULL. */
extern const char *const wt_method_names[];
extern const char *const wt_tracker_gain_names[];
extern const char *const wt_tracker_keys[];

/* How far a Kalman gain expects the signal to stray from the model, as standard deviations: of each
 * kind of state's drift over an hour, and of one measurement. Only their ratios matter. */
typedef struct wt_noise_levels {
    double level, wave, residual; /* `level_noise`, `wave_noise`, `residual_noise` */
    double measurement;           /* `measurement_noise` */
} wt_noise_levels;

typedef struct wt_tracker_settings {
    wt_method method;

    /* The model of each layer: a constant, a sinusoid a frequency, and perhaps a decaying state. */
    bool model_given; /* if not, the demand's own periods are taken */
    int frequency_count;
    double *frequencies;    /* rad/h, distinct: `periods` or `frequencies`, and `harmonics` */
    double residual_time_h; /* `residual_time`: the decaying state's time constant, or 0 */

    wt_tracker_gain gain;
    int pole_count;
    double *poles;        /* 1/h, negative: one a state, or none */
    double pole_range[2]; /* without `poles`, they are evenly spaced inside this */
    double rate;          /* 1/h: of a Riccati gain and of the rivals; 0 if not given */
    bool levels_given;
    wt_noise_levels levels;

    double interval_h; /* between measurements; 0 if not given */
    double delay_h;    /* before a measurement arrives */
    double noise;      /* its relative standard deviation in the simulation */
    uint64_t seed;
    double horizon_h; /* how far to look ahead, or 0 */
    double warm_up_h; /* how long it measures before the run starts; NaN if not given */
} wt_tracker_settings;

/* Fills `settings` with the defaults and then from `section`, which may be NULL. Bad values
 * become errors in `notes`; it returns false only if memory ran out. */
bool wt_tracker_settings_read(wt_tracker_settings *settings, const wt_section *section,
                              wt_notes *notes, wt_error *error);

/* Whether one of the `count` frequencies is `frequency`, but for rounding. */
bool wt_frequency_listed(const double *frequencies, int count, double frequency);

/* Frees the contents. */
void wt_tracker_settings_clear(wt_tracker_settings *settings);

#endif
