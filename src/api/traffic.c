/* The public face of studies: see wardrop.h. */
#include "wardrop.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/scenario/base_study.h"
#include "study/routes/request.h"
#include "study/tracking/track.h"

#include <math.h>

struct wt_traffic {
    wt_study *study;
    wt_equilibrium *equilibrium; /* made by the first solve */
    wt_track *track;             /* made by the first step */
    wt_names notes;              /* a sentence each */
    bool finished;
    wt_traffic_state solved, tracked;
};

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

static bool record_notes(wt_traffic *traffic, const wt_notes *notes, wt_error *error) {
    bool done = true;
    for (size_t i = 0; done && i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        done = group->level == WT_NOTE_READ || record_group(&traffic->notes, group, error);
    }
    return done;
}

wt_traffic *wt_traffic_create(const char *network, const char *scenario,
                              const char *const *settings, wt_error *error) {
    wt_traffic *traffic = NULL;
    wt_reading reading = {0};
    wt_keys overrides = {0};
    bool ok = WT_NEW(traffic, 1, error) && (network || wt_refuse(error, "no network file given"));
    for (; ok && settings && *settings; settings++) {
        ok = wt_keys_assign(&overrides, *settings, "setting", error);
    }
    if (ok) {
        wt_study_request request = {network, scenario, &overrides, WT_FOR_TRACK};
        traffic->study = wt_load_study(&reading, &request, error);
        ok = traffic->study && wt_load_base(&reading, &request, traffic->study, error);
        if (ok) {
            wt_study_warn_of_guess(traffic->study, &reading.notes);
            wt_note_unread(&reading);
        }
        ok = ok && record_notes(traffic, &reading.notes, error);
    }
    wt_keys_clear(&overrides);
    wt_reading_clear(&reading);
    if (!ok) {
        wt_traffic_free(traffic);
        return NULL;
    }
    return traffic;
}

void wt_traffic_free(wt_traffic *traffic) {
    if (traffic) {
        wt_track_free(traffic->track);
        wt_equilibrium_free(traffic->equilibrium);
        wt_study_free(traffic->study);
        wt_names_clear(&traffic->notes);
    }
    free(traffic);
}

static const char *name_or_null(const wt_names *names, int number) {
    return number >= 0 && number < names->count ? wt_names_at(names, number) : NULL;
}

const char *wt_traffic_link(const wt_traffic *traffic, int number) {
    return name_or_null(&traffic->study->system.network->link_ids, number);
}

const char *wt_traffic_layer(const wt_traffic *traffic, int number) {
    return name_or_null(&traffic->study->system.layer_names, number);
}

const char *wt_traffic_note(const wt_traffic *traffic, int number) {
    return name_or_null(&traffic->notes, number);
}

static wt_traffic_state state_of(const wt_problem *problem, const wt_solution *solution,
                                 double time_h) {
    return (wt_traffic_state){.time_h = time_h,
                              .converged = solution->converged,
                              .relative_gap = solution->relative_gap,
                              .objective = solution->objective,
                              .total_travel_time = solution->total_travel_time,
                              .link_count = problem->network->link_count,
                              .flow = solution->flow,
                              .time = solution->time};
}

const wt_traffic_state *wt_traffic_solve(wt_traffic *traffic, double time_h,
                                         const double *intensities, wt_error *error) {
    const wt_road_system *system = &traffic->study->system;
    if (!isfinite(time_h)) {
        wt_error_set(error, WT_BAD_INPUT, "the time is %g; give a finite one", time_h);
        return NULL;
    }
    double of_scenario[WT_MAX_LAYERS];
    if (!intensities) {
        wt_study_intensities(traffic->study, time_h, of_scenario);
        intensities = of_scenario;
    }
    if (!traffic->equilibrium) {
        wt_equilibrium_settings settings = wt_study_solver_settings(traffic->study, 0);
        traffic->equilibrium = wt_equilibrium_create(system, &settings, error);
    }
    wt_solution solution;
    if (!traffic->equilibrium ||
        !wt_solve_uniquely(traffic->equilibrium, time_h, intensities, &solution, error)) {
        return NULL;
    }
    wt_traffic_state *state = &traffic->solved;
    *state = state_of(wt_equilibrium_problem(traffic->equilibrium), &solution, time_h);
    for (int k = 0; k < system->layer_count; k++) {
        const wt_matrix *made = wt_equilibrium_problem(traffic->equilibrium)->layers[k].matrix;
        double cut_off = wt_matrix_total(wt_equilibrium_cut_off(traffic->equilibrium, k));
        state->demand += intensities[k] * (wt_matrix_total(made) + cut_off);
    }
    state->demand_estimate = state->demand;
    return state;
}

static bool start_tracking(wt_traffic *traffic, wt_error *error) {
    wt_notes notes = {0};
    traffic->track = wt_track_create(traffic->study, WT_REFERENCE_NONE, 0, &notes, error);
    bool ok = traffic->track && record_notes(traffic, &notes, error);
    wt_notes_clear(&notes);
    return ok;
}

const wt_traffic_state *wt_traffic_step(wt_traffic *traffic, wt_error *error) {
    if (traffic->finished) {
        wt_error_set(error, WT_OK, "the run has ended");
        return NULL;
    }
    if (!traffic->track && !start_tracking(traffic, error)) {
        return NULL;
    }
    const wt_track_sample *sample = wt_track_step(traffic->track, error);
    if (!sample) {
        return NULL;
    }
    const wt_tracked *tracked = &sample->methods[0];
    traffic->finished = sample->number + 1 == wt_track_plan_of(traffic->track)->sample_count;
    traffic->tracked = state_of(tracked->problem, &tracked->solution, sample->time_h);
    traffic->tracked.demand = sample->demand;
    traffic->tracked.demand_estimate = tracked->demand_estimate;
    return &traffic->tracked;
}
