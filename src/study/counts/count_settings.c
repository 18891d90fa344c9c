#include "study/counts/count_tracker.h"

#include "study/tracking/tracker_defaults.h"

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
    *settings = (wt_count_tracker_settings){.model = {wt_design_signal(design), drift},
                                            .solver = wt_study_solver_settings(study, threads),
                                            .interval_h = 1,
                                            .horizon_h = given->horizon_h};
    for (int k = 0; k < study->system.layer_count; k++) {
        settings->windows[k] = study->profiles[k].window;
    }
    return true;
}
