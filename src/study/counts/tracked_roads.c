#include "study/counts/tracked_roads.h"

#include "base/memory.h"

bool wt_change_is_usual(const wt_change *change, const wt_history *history) {
    if (isfinite(change->window.start) || !history) {
        return !wt_is_surge(change->window);
    }
    bool counted = false;
    for (int i = 0; i < change->link_count; i++) {
        counted |= wt_history_covers(history, change->links[i].link);
    }
    return change->access == WT_ACCESS_KEPT || counted == (change->access == WT_ACCESS_OPENED);
}

bool wt_tracked_roads_init(wt_tracked_roads *roads, const wt_road_system *given,
                           const wt_history *history, const wt_equilibrium_settings *settings,
                           bool usual, wt_error *error) {
    *roads = (wt_tracked_roads){.given = given,
                                .history = history,
                                .settings = *settings,
                                .system = *given,
                                .period = WT_AS_GIVEN};
    wt_road_system *system = &roads->system;
    system->layers = NULL;
    system->matrices = NULL;
    system->changes = NULL;
    bool ok = WT_NEW(system->changes, given->change_count, error) &&
              WT_NEW(system->layers, given->layer_count, error) &&
              WT_NEW(system->matrices, given->layer_count, error);
    for (int k = 0; ok && k < given->layer_count; k++) {
        system->layers[k] = (wt_layer){&system->matrices[k], given->layers[k].class_index};
        ok = wt_matrix_copy(&system->matrices[k], &given->matrices[k], error);
    }
    for (int c = 0; ok && c < given->change_count; c++) {
        system->changes[c] = given->changes[c];
        if (usual) {
            bool always = wt_change_is_usual(&given->changes[c], history);
            system->changes[c].window = (wt_window){always ? -INFINITY : INFINITY, INFINITY};
        }
    }
    wt_road_system_trips(given, roads->trips);
    return ok;
}

void wt_tracked_roads_clear(wt_tracked_roads *roads) {
    wt_equilibrium_free(roads->equilibrium);
    wt_solver_free(roads->earlier);
    if (roads->system.matrices) {
        for (int k = 0; k < roads->system.layer_count; k++) {
            wt_matrix_clear(&roads->system.matrices[k]);
        }
        free(roads->system.matrices);
    }
    free(roads->system.layers);
    free(roads->system.changes);
    *roads = (wt_tracked_roads){0};
}

static void apply_factors(wt_tracked_roads *roads, int layer) {
    const wt_history *history = roads->history;
    const wt_matrix *given = &roads->given->matrices[layer];
    size_t at = 0;
    for (size_t i = 0; i < given->count; i++) {
        wt_trip trip = given->trips[i];
        wt_cell_factors key = {
            roads->given->layers[layer].class_index, trip.origin, trip.destination, {0}};
        while (at < history->cell_count && wt_compare_cell_factors(&history->cells[at], &key) < 0) {
            at++;
        }
        if (roads->period != WT_AS_GIVEN && at < history->cell_count &&
            wt_compare_cell_factors(&history->cells[at], &key) == 0) {
            trip.volume *= history->cells[at].factors[roads->period];
        }
        roads->system.matrices[layer].trips[i] = trip;
    }
}

/* A solver's matrices may not change, but its routes are a good start for the next. */
static void retire_solver(wt_tracked_roads *roads) {
    if (roads->equilibrium) {
        wt_solver_free(roads->earlier);
        roads->earlier = wt_equilibrium_take_solver(roads->equilibrium);
        wt_equilibrium_free(roads->equilibrium);
        roads->equilibrium = NULL;
    }
}

void wt_tracked_roads_reshape(wt_tracked_roads *roads, const wt_trip_loader *trips,
                              const double *factors) {
    retire_solver(roads);
    for (int k = 0; k < roads->system.layer_count; k++) {
        const wt_matrix *given = &roads->given->matrices[k];
        size_t at = 0;
        for (size_t i = 0; i < given->count; i++) {
            wt_trip trip = given->trips[i];
            wt_route_pair key = {roads->given->layers[k].class_index, trip.origin, trip.destination,
                                 0, 0};
            roads->system.matrices[k].trips[i].volume =
                trip.volume * (wt_seek_pair(trips, &key, &at) ? factors[at] : 1);
        }
    }
    wt_road_system_trips(&roads->system, roads->trips);
}

void wt_tracked_roads_enter(wt_tracked_roads *roads, int period) {
    if (period == roads->period) {
        return;
    }
    retire_solver(roads);
    roads->period = period;
    for (int k = 0; k < roads->system.layer_count; k++) {
        apply_factors(roads, k);
    }
    wt_road_system_trips(&roads->system, roads->trips);
}

bool wt_tracked_roads_solve(wt_tracked_roads *roads, double time_h, const double *intensities,
                            wt_error *error) {
    if (!roads->equilibrium) {
        roads->equilibrium = wt_equilibrium_create(&roads->system, &roads->settings, error);
        if (!roads->equilibrium) {
            return false;
        }
        wt_equilibrium_start_from(roads->equilibrium, roads->earlier);
    }
    bool ok =
        wt_equilibrium_solve(roads->equilibrium, time_h, intensities, &roads->solution, error);
    wt_solver_free(roads->earlier);
    roads->earlier = NULL;
    return ok;
}

double wt_counted_preload(const wt_tracked_roads *roads, int link) {
    const wt_link *road = &wt_equilibrium_problem(roads->equilibrium)->network->links[link];
    return road->closed ? 0 : road->preload;
}
