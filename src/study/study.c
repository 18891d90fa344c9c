#include "study/study.h"

#include "base/limits.h"
#include "base/number.h"
#include "base/text.h"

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
    }
    free(study->profiles);
    free(study->unreachable);
    free(study->name);
    wt_road_system_clear(&study->system);
    wt_tracker_settings_clear(&study->tracker);
    wt_keys_clear(&study->keys);
    wt_names_clear(&study->assumptions);
    free(study);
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
    return settings;
}

static bool record_group(wt_names *sentences, const wt_note_group *group, wt_error *error) {
    if (group->count <= 2) {
        bool done = true;
        for (int i = 0; done && i < group->example_count; i++) {
            done = wt_names_add(sentences, group->examples[i], error) >= 0;
        }
        return done;
    }
    char count[WT_NUMBER_SIZE];
    char *sentence = wt_text_format(error, "%s: %s. For example, %s", group->topic,
                                    wt_format_readable(count, (double)group->count),
                                    group->example_count > 0 ? group->examples[0] : "");
    bool done = sentence && wt_names_add(sentences, sentence, error) >= 0;
    free(sentence);
    return done;
}

bool wt_study_record_notes(wt_study *study, const wt_notes *notes, wt_error *error) {
    bool done = true;
    for (size_t i = 0; done && i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        done = group->level == WT_NOTE_READ || record_group(&study->assumptions, group, error);
    }
    return done;
}
