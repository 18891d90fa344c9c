/* All that a tracker is told besides the matrices: its model, its gain, and when it measures.
 * It holds frequencies, but no amplitude, phase or level of the demand. */
#ifndef WT_STUDY_TRACKER_DESIGN_H
#define WT_STUDY_TRACKER_DESIGN_H

#include "base/limits.h"
#include "control/gain.h"
#include "control/kalman.h"
#include "study/tracking/sensor.h"
#include "study/tracking/tracker_settings.h"

typedef struct wt_tracker_design {
    int frequency_count; /* every layer has the same model */
    double frequencies[WT_MAX_MODEL_ORDER / 2];
    double decay_rate;
    wt_schedule schedule;

    wt_tracker_gain gain; /* never automatic */
    double poles[WT_MAX_PLACED_POLES];
    double rate, bandwidth; /* Riccati: the margin and the bandwidth of a wt_gain_design */
    /* Kalman: only the ratios of these matter, so they suit intensities in any unit. */
    wt_kalman_levels spread, drift;
    double measurement_noise;
    bool jumps; /* the decaying state takes the largest surprises, as when `forecast` fits levels */
} wt_tracker_design;

/* The model of one layer. It borrows the design's frequencies. */
static inline wt_exosystem wt_design_signal(const wt_tracker_design *design) {
    return (wt_exosystem){.constant = true,
                          .frequency_count = design->frequency_count,
                          .frequencies = design->frequencies,
                          .decay_rate = design->decay_rate};
}

#endif
