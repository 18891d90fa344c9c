#include "study/critical/trial.h"

#include "base/memory.h"
#include "study/totals.h"

#include <math.h>

/* The base is in every difference, so it is solved more closely than the trials. */
static const double base_gap_factor = 1e-3, least_gap = 1e-13;

static double cost_hours(const wt_problem *problem, const wt_solution *solution) {
    return (wt_link_costs(problem, solution) + solution->turn_time) * problem->network->unit_hours;
}

bool wt_trial_base_init(wt_trial_base *base, const wt_study *study, double capacity_factor,
                        const wt_solver_settings *settings, wt_error *error) {
    wt_equilibrium_settings close = {.solver = *settings};
    close.solver.gap = fmin(settings->gap, fmax(base_gap_factor * settings->gap, least_gap));
    *base = (wt_trial_base){.study = study, .capacity_factor = capacity_factor};
    wt_study_intensities(study, study->run.at_h, base->intensities);
    base->equilibrium = wt_equilibrium_create(&study->system, &close, error);
    if (!base->equilibrium ||
        !wt_equilibrium_solve(base->equilibrium, study->run.at_h, base->intensities,
                              &base->solution, error) ||
        !wt_pairs_init(&base->pairs, study, NULL, error) ||
        !wt_pairs_add(&base->pairs, study, base->equilibrium, base->intensities, 1, error)) {
        return false;
    }
    base->problem = wt_equilibrium_problem(base->equilibrium);
    base->cost_hours = cost_hours(base->problem, &base->solution);
    base->uncertainty_hours =
        wt_time_uncertainty(base->problem, &base->solution) * base->problem->network->unit_hours;
    for (size_t i = 0; i < base->pairs.count; i++) {
        base->trips += base->pairs.skims[i].volume;
    }
    base->symptoms = wt_symptoms_of(base->problem->network, &base->solution, base->trips);
    return true;
}

void wt_trial_base_clear(wt_trial_base *base) {
    wt_pairs_clear(&base->pairs);
    wt_equilibrium_free(base->equilibrium);
}

/* Only the trips that had a route in the base count. */
static void count_stranded(wt_trial *trial, const wt_trial_base *base,
                           const wt_equilibrium *equilibrium) {
    for (int k = 0; k < base->problem->layer_count; k++) {
        const wt_matrix *lost = wt_equilibrium_cut_off(equilibrium, k);
        for (size_t i = 0; i < lost->count; i++) {
            wt_skim pair = {.class_index = base->problem->layers[k].class_index,
                            .origin = lost->trips[i].origin,
                            .destination = lost->trips[i].destination};
            pair = base->pairs.skims[wt_pairs_find(&base->pairs, &pair)];
            if (pair.volume > 0) {
                double trips = base->intensities[k] * lost->trips[i].volume;
                trial->unreachable_trips += trips;
                trial->cost_change_hours += trips * pair.cost * base->problem->network->unit_hours;
            }
        }
    }
}

static bool solve_changed(wt_trial *trial, const wt_trial_base *base, const wt_road_system *system,
                          const wt_equilibrium_settings *settings, wt_error *error) {
    wt_equilibrium *equilibrium = wt_equilibrium_create(system, settings, error);
    if (!equilibrium) {
        return false;
    }
    wt_solution solution;
    wt_equilibrium_start_from(equilibrium, wt_equilibrium_solver(base->equilibrium));
    bool ok = wt_equilibrium_solve(equilibrium, base->study->run.at_h, base->intensities, &solution,
                                   error);
    if (ok) {
        const wt_problem *problem = wt_equilibrium_problem(equilibrium);
        trial->cost_change_hours = cost_hours(problem, &solution) - base->cost_hours;
        trial->uncertainty_hours +=
            wt_time_uncertainty(problem, &solution) * problem->network->unit_hours;
        trial->relative_gap = solution.relative_gap;
        count_stranded(trial, base, equilibrium);
        char doubt[WT_DOUBT_SIZE];
        wt_symptoms symptoms =
            wt_symptoms_of(problem->network, &solution, base->trips - trial->unreachable_trips);
        trial->gridlock = trial->cost_change_hours > 0 && wt_doubt_result(&symptoms, doubt) &&
                          !wt_doubt_result(&base->symptoms, doubt);
    }
    wt_equilibrium_free(equilibrium);
    return ok;
}

bool wt_trial_run(wt_trial *trial, const wt_trial_base *base, const int *links, int count,
                  int threads, wt_error *error) {
    *trial = (wt_trial){.uncertainty_hours = base->uncertainty_hours,
                        .relative_gap = base->solution.relative_gap};
    bool used = false, closes = base->capacity_factor == 0;
    for (int i = 0; i < count; i++) {
        used |= base->solution.flow[links[i]] > 0;
    }
    if (!used) { /* the base is then still an equilibrium */
        return true;
    }
    wt_road_system system = base->study->system;
    wt_change change = {.window = {-INFINITY, INFINITY},
                        .access = closes ? WT_ACCESS_CLOSED : WT_ACCESS_KEPT,
                        .link_count = count};
    bool ok = WT_NEW(system.changes, system.change_count + 1, error) &&
              WT_NEW(change.links, count, error);
    for (int i = 0; ok && i < count; i++) {
        change.links[i] = wt_link_unchanged(links[i]);
        if (!closes) {
            change.links[i].capacity_factor = base->capacity_factor;
        }
    }
    for (int c = 0; ok && c <= system.change_count; c++) {
        system.changes[c] = c < system.change_count ? base->study->system.changes[c] : change;
    }
    system.change_count++;
    wt_equilibrium_settings settings = {.solver =
                                            wt_study_solver_settings(base->study, threads).solver};
    ok = ok && solve_changed(trial, base, &system, &settings, error);
    free(system.changes);
    free(change.links);
    return ok;
}
