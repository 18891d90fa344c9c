#include "study/study.h"

#include "base/limits.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_BUSIEST_SAMPLES = 100000
};

void wt_study_free(wt_study *study) {
    if (!study) {
        return;
    }
    for (int k = 0; k < study->system.layer_count; k++) {
        wt_profile_clear(&study->profiles[k]);
        wt_matrix_clear(&study->unreachable[k]);
        free(study->trip_ends[k].zones);
    }
    wt_study_free(study->own_base);
    free(study->elasticities);
    free(study->profiles);
    free(study->unreachable);
    free(study->trip_ends);
    free(study->zoning.zones);
    free(study->name);
    wt_road_system_clear(&study->system);
    wt_tracker_settings_clear(&study->tracker);
    wt_keys_clear(&study->keys);
    free(study);
}

void wt_study_warn_of_guess(const wt_study *study, wt_notes *notes) {
    if (study->guessed) {
        wt_note(notes, WT_NOTE_WARNING, WT_GUESS_TOPIC, (wt_place){0},
                "the demand is guessed from the map, so every figure here rests on a guess; fit it "
                "to traffic counts with \"wardrop-track calibrate\", or give --demand FILE");
    }
}

void wt_study_intensities(const wt_study *study, double time_h, double *intensities) {
    for (int k = 0; k < study->system.layer_count; k++) {
        intensities[k] = wt_profile_at(&study->profiles[k], time_h);
    }
}

double wt_study_busiest_time(const wt_study *study) {
    double totals[WT_MAX_LAYERS];
    wt_road_system_trips(&study->system, totals);
    double minutes = ceil(60 * study->run.hours), stride = ceil(minutes / MAX_BUSIEST_SAMPLES);
    double busiest_h = study->run.start_h, most = 0;
    for (int i = 0; i * stride < minutes; i++) {
        double time_h = study->run.start_h + i * stride / 60, demand = 0;
        for (int k = 0; k < study->system.layer_count; k++) {
            demand += totals[k] * wt_profile_at(&study->profiles[k], time_h);
        }
        if (demand > most * (1 + 1e-12)) {
            most = demand;
            busiest_h = time_h;
        }
    }
    return busiest_h;
}

wt_equilibrium_settings wt_study_solver_settings(const wt_study *study, int threads) {
    wt_equilibrium_settings settings = {.solver = wt_solver_defaults()};
    settings.solver.gap = study->run.gap;
    settings.solver.max_iterations = study->run.max_iterations;
    settings.solver.threads = threads;
    settings.elastic = study->elasticities && study->base ? study : NULL;
    return settings;
}
