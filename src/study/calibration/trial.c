#include "study/calibration/trial.h"

#include "base/limits.h"
#include "base/memory.h"

#include <math.h>

static const double route_tolerance = 1e-4;

bool wt_adjustment_init(wt_adjustment *adjustment, size_t cell_count, int link_count,
                        wt_error *error) {
    *adjustment = (wt_adjustment){0};
    return WT_NEW(adjustment->of_cell, cell_count, error) &&
           WT_NEW(adjustment->of_time, link_count, error) &&
           WT_NEW(adjustment->of_capacity, link_count, error);
}

void wt_adjustment_clear(wt_adjustment *adjustment) {
    free(adjustment->of_cell);
    free(adjustment->of_time);
    free(adjustment->of_capacity);
    *adjustment = (wt_adjustment){0};
}

bool wt_capacity_matters(const wt_link *link) {
    return wt_link_has_capacity(link) &&
           wt_latency_at(&link->latency, link->latency.capacity).slope > 0;
}

wt_link_change wt_adjustment_of_link(const wt_adjustment *adjustment, const wt_network *network,
                                     int link) {
    const wt_link *road = &network->links[link];
    wt_link_change change = wt_link_unchanged(link);
    change.capacity_factor = wt_capacity_matters(road) ? exp(adjustment->of_capacity[link]) : 1;
    change.speed_factor = exp(-adjustment->of_time[link]);
    return change;
}

__extension__ static const double ones[WT_MAX_CLASSES] = {[0 ... WT_MAX_CLASSES - 1] = 1};

/* The system borrows the baseline's, but has its own layers and, last of all, one more change. */
static bool start(wt_trial *trial, const wt_road_system *given, wt_error *error) {
    wt_road_system *system = &trial->system;
    *system = *given;
    system->layers = NULL;
    system->matrices = NULL;
    system->changes = NULL;
    system->layer_count = system->change_count = 0;
    if (!WT_NEW(system->changes, given->change_count + 1, error) ||
        !WT_NEW(system->layers, given->class_count, error) ||
        !WT_NEW(system->matrices, given->class_count, error)) {
        return false;
    }
    for (int c = 0; c < given->class_count; c++) {
        system->layers[system->layer_count++] = (wt_layer){&system->matrices[c], c};
    }
    for (int c = 0; c < given->change_count; c++) {
        system->changes[c] = given->changes[c];
    }
    system->change_count = given->change_count + 1;
    wt_change *own = &system->changes[given->change_count];
    *own = (wt_change){.window = {-INFINITY, INFINITY}, .link_count = given->network->link_count};
    return WT_NEW(own->links, own->link_count, error);
}

static bool adjust(wt_road_system *system, const wt_baseline *baseline,
                   const wt_adjustment *adjustment, wt_error *error) {
    const wt_network *given = baseline->system->network;
    for (int link = 0; link < given->link_count; link++) {
        system->changes[system->change_count - 1].links[link] =
            wt_adjustment_of_link(adjustment, given, link);
    }
    for (int k = 0; k < system->layer_count; k++) {
        system->matrices[k].count = 0;
    }
    for (size_t c = 0; c < baseline->cell_count; c++) {
        const wt_od_cell *cell = &baseline->cells[c];
        wt_trip trip = {cell->origin, cell->destination,
                        cell->volume * exp(adjustment->of_cell[c])};
        if (!wt_matrix_add(&system->matrices[cell->class_index], trip, error)) {
            return false;
        }
    }
    return true;
}

bool wt_trial_solve(wt_trial *trial, const wt_baseline *baseline, const wt_adjustment *adjustment,
                    const wt_solver *earlier, wt_error *error) {
    wt_solver *last = trial->equilibrium ? wt_equilibrium_take_solver(trial->equilibrium) : NULL;
    wt_routes_free(trial->routes);
    wt_equilibrium_free(trial->equilibrium);
    trial->routes = NULL;
    trial->equilibrium = NULL;
    bool ok =
        (trial->system.network || start(trial, baseline->system, error)) &&
        adjust(&trial->system, baseline, adjustment, error) &&
        (trial->equilibrium = wt_equilibrium_create(&trial->system, &baseline->settings, error));
    if (ok) {
        wt_equilibrium_start_from(trial->equilibrium, last ? last : earlier);
        ok = wt_equilibrium_solve(trial->equilibrium, baseline->time_h, ones, &trial->solution,
                                  error);
    }
    wt_solver_free(last);
    return ok;
}

bool wt_trial_find_routes(wt_trial *trial, wt_error *error) {
    wt_routed routed = wt_equilibrium_routed(trial->equilibrium);
    return trial->routes || (trial->routes = wt_routes_create(routed.problem, ones, routed.solution,
                                                              route_tolerance, error));
}

bool wt_trial_shares(wt_trial *trial, const wt_survey *survey, wt_pair_shares *shares,
                     wt_error *error) {
    *shares = (wt_pair_shares){0};
    return wt_trial_find_routes(trial, error) &&
           wt_count_shares(survey, wt_equilibrium_routed(trial->equilibrium), trial->routes, shares,
                           error);
}

/* Only the routes settle how a link's flow divides between turns or classes. */
bool wt_trial_flows(wt_trial *trial, const wt_survey *survey, double *flows, wt_error *error) {
    wt_count_link_flows(survey, &trial->solution, trial->system.network->link_count, flows);
    return (trial->system.class_count == 1 && !wt_survey_has_turns(survey)) ||
           (wt_trial_find_routes(trial, error) &&
            wt_count_route_flows(survey, wt_equilibrium_routed(trial->equilibrium), trial->routes,
                                 false, flows, error));
}

void wt_trial_clear(wt_trial *trial) {
    wt_routes_free(trial->routes);
    wt_equilibrium_free(trial->equilibrium);
    for (int k = 0; k < trial->system.layer_count; k++) {
        wt_matrix_clear(&trial->system.matrices[k]);
    }
    free(trial->system.matrices);
    free(trial->system.layers);
    if (trial->system.change_count > 0) {
        free(trial->system.changes[trial->system.change_count - 1].links);
    }
    free(trial->system.changes);
    *trial = (wt_trial){0};
}
