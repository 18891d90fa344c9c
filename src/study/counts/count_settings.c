#include "study/counts/count_tracker.h"

#include "base/memory.h"
#include "study/tracking/tracker_defaults.h"

#include <math.h>

/* Real demand strays from any pattern by some percent an hour, for some hours. */
static const wt_kalman_levels usual_drift = {0.002, 0.001, 0.03};

bool wt_choose_count_settings(const wt_study *study, int threads, wt_tracker_design *design,
                              wt_count_tracker_settings *settings, wt_notes *notes,
                              wt_error *error) {
    const wt_tracker_settings *given = &study->tracker;
    if (!wt_choose_count_model(study, design, notes, error)) {
        return false;
    }
    wt_kalman_levels drift = usual_drift;
    if (given->levels_given && given->levels.residual > 0) {
        drift.level = drift.residual * given->levels.level / given->levels.residual;
        drift.wave = drift.residual * given->levels.wave / given->levels.residual;
    }
    wt_kalman_levels spread = {1, 1 / sqrt(1.0 + design->frequency_count),
                               drift.residual / sqrt(2 * design->decay_rate)};
    *settings = (wt_count_tracker_settings){.model = {wt_design_signal(design), spread, drift},
                                            .solver = wt_study_solver_settings(study, threads),
                                            .interval_h = 1,
                                            .horizon_h = given->horizon_h};
    for (int k = 0; k < study->system.layer_count; k++) {
        settings->windows[k] = study->profiles[k].window;
    }
    return true;
}

void wt_adopt_history(const wt_study *study, const wt_history *history, wt_tracker_design *design,
                      wt_count_tracker_settings *settings) {
    for (int i = 0; !study->tracker.model_given && i < history->cycle_count &&
                    design->frequency_count < (int)WT_COUNT(design->frequencies);
         i++) {
        design->frequencies[design->frequency_count++] = 2 * M_PI / history->cycles_h[i];
    }
    double spread = history->level_spread;
    design->decay_rate = 1.0 / history->level_fade_h;
    settings->history = history;
    settings->model = (wt_intensity_model){
        .signal = wt_design_signal(design),
        .spread = {fmax(spread, 0.05), 0.25 * spread, spread},
        .drift = {0.02 * spread, 0.005 * spread, spread * sqrt(2 * design->decay_rate)}};
}
