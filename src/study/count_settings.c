#include "study/count_tracker.h"

#include "base/memory.h"
#include "study/tracker_defaults.h"

#include <math.h>

enum {
    DAILY_HARMONICS = 6
};

/* Real demand strays from any pattern by some percent an hour, for some hours. */
static const wt_kalman_levels usual_drift = {0.002, 0.001, 0.03};
static const double usual_residual_time_h = 3;

/* Whatever the scenario's profiles hold, counted traffic follows the day. */
static void add_day(wt_tracker_design *design, wt_notes *notes) {
    int earlier = design->frequency_count;
    for (int n = 1; n <= DAILY_HARMONICS; n++) {
        double frequency = n * 2 * M_PI / 24;
        if (design->frequency_count < (int)WT_COUNT(design->frequencies) &&
            !wt_frequency_listed(design->frequencies, design->frequency_count, frequency)) {
            design->frequencies[design->frequency_count++] = frequency;
        }
    }
    wt_note(notes, WT_NOTE_ASSUMED, "the model for counts", (wt_place){0},
            "each layer is modelled by %d harmonics of the day%s; `periods` in [tracker] chooses "
            "others",
            DAILY_HARMONICS, earlier > 0 ? " and the periods of the profiles" : "");
}

bool wt_choose_count_settings(const wt_study *study, int threads, wt_tracker_design *design,
                              wt_count_tracker_settings *settings, wt_notes *notes,
                              wt_error *error) {
    const wt_tracker_settings *given = &study->tracker;
    if (!wt_choose_design(study, (wt_schedule){0}, design, notes, error)) {
        return false;
    }
    if (!given->model_given) {
        add_day(design, notes);
    }
    if (design->decay_rate == 0) {
        design->decay_rate = 1 / usual_residual_time_h;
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
    return true;
}
