#include "study/appraisal/baseline.h"

#include "base/memory.h"

#include <math.h>

/* The numbers of one study's nodes and classes in another, or -1. */
typedef struct dictionary {
    int *nodes, *classes;
} dictionary;

struct wt_baseline {
    const wt_study *study;
    dictionary to_base, from_base;
    wt_equilibrium *equilibrium;
    double time_h; /* of the last solve, or NaN */
    double intensities[WT_MAX_LAYERS];
};

static int *match_names(const wt_names *from, const wt_names *to, wt_error *error) {
    int *numbers;
    for (int i = WT_NEW(numbers, from->count, error) ? 0 : from->count; i < from->count; i++) {
        numbers[i] = wt_names_find(to, wt_names_at(from, i));
    }
    return numbers;
}

static bool match(dictionary *words, const wt_road_system *from, const wt_road_system *to,
                  wt_error *error) {
    words->nodes = match_names(&from->network->node_ids, &to->network->node_ids, error);
    words->classes = match_names(&from->class_names, &to->class_names, error);
    return words->nodes && words->classes;
}

static bool translate(const dictionary *words, wt_od *pair) {
    *pair = (wt_od){words->classes[pair->class_index], words->nodes[pair->origin],
                    words->nodes[pair->destination]};
    return pair->class_index >= 0 && pair->origin >= 0 && pair->destination >= 0;
}

wt_baseline *wt_baseline_create(const wt_study *study, const wt_solver_settings *settings,
                                wt_error *error) {
    const wt_study *base = study->base;
    wt_equilibrium_settings fixed = {.solver = {.gap = fmin(study->run.gap, base->run.gap),
                                                .max_iterations = base->run.max_iterations,
                                                .threads = settings->threads,
                                                .progress = settings->progress,
                                                .context = settings->context}};
    wt_baseline *baseline;
    if (!WT_NEW(baseline, 1, error)) {
        return NULL;
    }
    baseline->study = study;
    baseline->time_h = NAN;
    baseline->equilibrium = wt_equilibrium_create(&base->system, &fixed, error);
    if (!baseline->equilibrium ||
        !match(&baseline->to_base, &study->system, &base->system, error) ||
        !match(&baseline->from_base, &base->system, &study->system, error)) {
        wt_baseline_free(baseline);
        return NULL;
    }
    return baseline;
}

void wt_baseline_free(wt_baseline *baseline) {
    if (baseline) {
        wt_equilibrium_free(baseline->equilibrium);
        free(baseline->to_base.nodes);
        free(baseline->to_base.classes);
        free(baseline->from_base.nodes);
        free(baseline->from_base.classes);
        free(baseline);
    }
}

bool wt_baseline_solve(wt_baseline *baseline, double time_h, wt_error *error) {
    if (time_h == baseline->time_h) {
        return true;
    }
    wt_solution solution;
    wt_study_intensities(baseline->study->base, time_h, baseline->intensities);
    bool ok = wt_equilibrium_solve(baseline->equilibrium, time_h, baseline->intensities, &solution,
                                   error);
    baseline->time_h = ok ? time_h : NAN;
    return ok;
}

const wt_equilibrium *wt_baseline_equilibrium(const wt_baseline *baseline) {
    return baseline->equilibrium;
}

const double *wt_baseline_intensities(const wt_baseline *baseline) {
    return baseline->intensities;
}

bool wt_baseline_costs(wt_baseline *baseline, const wt_od *pairs, size_t count, double *costs,
                       wt_error *error) {
    wt_od *known;
    size_t known_count = 0;
    if (!WT_NEW(known, count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        known[known_count] = pairs[i];
        known_count += translate(&baseline->to_base, &known[known_count]);
    }
    bool ok = wt_solver_least_costs(wt_equilibrium_solver(baseline->equilibrium), known,
                                    known_count, costs, error);
    double unit = baseline->study->base->system.network->unit_hours /
                  baseline->study->system.network->unit_hours;
    for (size_t i = count; ok && i-- > 0;) {
        wt_od pair = pairs[i];
        costs[i] = translate(&baseline->to_base, &pair) ? unit * costs[--known_count] : NAN;
    }
    free(known);
    return ok;
}

bool wt_baseline_translate(const wt_baseline *baseline, wt_od *pair) {
    return translate(&baseline->from_base, pair);
}
