#include "base/memory.h"
#include "control/dense.h"
#include "study/counts/layer_overlap.h"
#include "study/counts/tracker_parts.h"

/* The typical routes are found anew when the mean demand so far has moved by this share. */
static const double typical_drift = 0.3;

static bool allocate(wt_count_tracker *t, wt_error *error) {
    const wt_road_system *system = t->system;
    const wt_count_tracker_settings *settings = &t->settings;
    const wt_history *history = settings->history;
    int links = system->network->link_count;
    return wt_layer_observer_init(&t->observer, &settings->model, system, settings->interval_h,
                                  error) &&
           wt_flow_model_init(&t->model, system, history, settings->windows, &settings->solver,
                              error) &&
           wt_tracked_roads_init(&t->typical.roads, system, history, &settings->solver, true,
                                 error) &&
           wt_departures_init(&t->departures, system, &t->typical.kinship, history,
                              settings->interval_h, error) &&
           wt_flow_estimate_init(&t->estimate, system, error) &&
           WT_NEW(t->detectors, links, error) && WT_NEW(t->readings, links, error) &&
           WT_NEW(t->verdicts, links, error) &&
           (settings->horizon_h == 0 || wt_look_ahead_init(t, error));
}

wt_count_tracker *wt_count_tracker_create(const wt_road_system *system,
                                          const wt_count_tracker_settings *settings,
                                          wt_error *error) {
    wt_count_tracker *tracker;
    if (!WT_NEW(tracker, 1, error)) {
        return NULL;
    }
    tracker->system = system;
    tracker->settings = *settings;
    tracker->band = tracker->band_ahead = wt_band_start();
    if (!allocate(tracker, error)) {
        wt_count_tracker_free(tracker);
        return NULL;
    }
    return tracker;
}

void wt_count_tracker_free(wt_count_tracker *tracker) {
    if (tracker == NULL) {
        return;
    }
    wt_layer_observer_clear(&tracker->observer);
    wt_flow_model_clear(&tracker->model);
    wt_kinship_clear(&tracker->typical.kinship);
    wt_tracked_roads_clear(&tracker->typical.roads);
    wt_departures_clear(&tracker->departures);
    wt_flow_estimate_clear(&tracker->estimate);
    wt_look_ahead_clear(&tracker->ahead);
    free(tracker->before_leap);
    free(tracker->detectors);
    free(tracker->readings);
    free(tracker->verdicts);
    free(tracker);
}

static bool find_typical_routes(wt_count_tracker *tracker, wt_error *error) {
    wt_typical_routes *typical = &tracker->typical;
    const wt_history *history = tracker->settings.history;
    wt_kinship_clear(&typical->kinship);
    if (history) {
        wt_tracked_roads_enter(&typical->roads,
                               wt_typical_demand(history, tracker->system, typical->intensities));
    }
    if (!wt_tracked_roads_solve(&typical->roads, 0, typical->intensities, error) ||
        !wt_kinship_init(&typical->kinship, typical->roads.equilibrium, typical->intensities,
                         error)) {
        return false;
    }
    if (history) {
        wt_kinship_set_habits(&typical->kinship, history->habits, history->habit_count);
    }
    return true;
}

/* A history's calibration has set the matrices, and its usual flows leave little to reshape. */
static bool prepare_demand(wt_count_tracker *tracker, wt_error *error) {
    wt_kinship *kinship = &tracker->typical.kinship;
    const wt_lasting *lasting = &tracker->departures.lasting;
    double *flow_change = tracker->model.work;
    bool reshapes = !tracker->settings.history && tracker->departures.steps > 0;
    if ((tracker->settings.history || reshapes) && !kinship->loader.routes &&
        !find_typical_routes(tracker, error)) {
        return false;
    }
    if (!reshapes) {
        return true;
    }
    if (!wt_kinship_reshape(kinship, lasting->weighed_variances, lasting->weights, flow_change,
                            error)) {
        return false;
    }
    wt_flow_model_reshape(&tracker->model, kinship, flow_change);
    if (tracker->settings.horizon_h > 0) {
        wt_flow_model_reshape(&tracker->ahead.model, kinship, flow_change);
    }
    return true;
}

/* Without a history, the typical demand is the mean so far. Returns whether that has moved. */
static bool follow_typical_demand(wt_count_tracker *tracker) {
    wt_typical_routes *typical = &tracker->typical;
    const wt_flow_model *model = &tracker->model;
    double weight = 1e-9, moved = 0, total = 0;
    for (int k = 0; k < model->layer_count; k++) {
        weight += model->intensities[k] * model->now.trips[k];
    }
    typical->weight += weight;
    for (int k = 0; k < model->layer_count; k++) {
        typical->sums[k] += weight * model->intensities[k];
        double mean = typical->sums[k] / typical->weight;
        moved += fabs(mean - typical->intensities[k]) * model->now.trips[k];
        total += mean * model->now.trips[k];
    }
    for (int k = 0; moved > typical_drift * total && k < model->layer_count; k++) {
        typical->intensities[k] = typical->sums[k] / typical->weight;
    }
    return moved > typical_drift * total;
}

/* Makes sites of the step's links, and of those that were counted before. */
static bool keep_kinship(wt_count_tracker *tracker, const wt_count_step *step, wt_error *error) {
    wt_kinship *kinship = &tracker->typical.kinship;
    bool stale = !tracker->settings.history && follow_typical_demand(tracker);
    bool ok = (!stale && kinship->loader.routes) || find_typical_routes(tracker, error);
    for (int link = 0; ok && link < kinship->link_count; link++) {
        ok = tracker->departures.lasting.readings[link] == 0 ||
             wt_kinship_add_site(kinship, link, error);
    }
    /* Where there are too many, this order takes them from all over the list. */
    int every = 1 + step->count / kinship->most_sites;
    for (int first = 0; first < every; first++) {
        for (int r = first; ok && r < step->count; r += every) {
            ok = wt_kinship_add_site(kinship, step->counts[r].link, error);
        }
    }
    return ok;
}

static void take_readings(wt_count_tracker *tracker, const wt_count_step *step) {
    for (int r = 0; r < step->count; r++) {
        const wt_fit_row *row = &tracker->observer.fit.rows[r];
        int link = step->counts[r].link;
        bool still_dead = row->count == 0 && tracker->detectors[link].state == WT_DETECTOR_DEAD;
        tracker->readings[r] =
            (wt_link_reading){.link = link,
                              .flow = row->count - wt_counted_preload(&tracker->model.now, link),
                              .state = row->used && !still_dead ? WT_DETECTOR_WORKING
                                       : row->stuck             ? WT_DETECTOR_STUCK
                                       : row->count > 0         ? WT_DETECTOR_OUTLYING
                                                                : WT_DETECTOR_DEAD,
                              .wild = row->barred || still_dead};
    }
}

static bool spread_departures(wt_count_tracker *tracker, const wt_departure_step *step,
                              wt_error *error) {
    wt_departures *departures = &tracker->departures;
    wt_flow_model *model = &tracker->model;
    if (!wt_acquit_outliers(departures, step, error) ||
        !wt_learn_lasting(departures, step, error) ||
        !wt_flow_model_correct(model, departures->lasting.shares, error) ||
        !wt_learn_passing(departures, step, error)) {
        return false;
    }
    double level = departures->kriging.count > 0
                       ? 0
                       : fmin(wt_level_variance(&tracker->observer, model, tracker->last_h), 1);
    for (int l = 0; l < model->link_count; l++) {
        tracker->estimate.flows.flow[l] = model->flow[l] + departures->passing.departure[l];
        tracker->estimate.variance[l] =
            wt_tracker_variance(tracker, l, false) + level * pow(model->flow[l], 2);
    }
    wt_tracked_roads *roads = &model->now;
    return (tracker->system->class_count == 1 ||
            wt_equilibrium_find_routes(roads->equilibrium, NULL, &roads->solution, error)) &&
           wt_flow_estimate_finish(&tracker->estimate, model, &tracker->band, error);
}

static void make_answer(wt_count_tracker *tracker, const double *signals) {
    const wt_flow_model *model = &tracker->model;
    wt_tracked tracked = {.problem = wt_equilibrium_problem(model->now.equilibrium),
                          .solution = tracker->estimate.solution,
                          .layer_estimate = tracker->layer_demand,
                          .gradient_norm = NAN,
                          .imbalance = NAN};
    for (int k = 0; k < model->layer_count; k++) {
        tracker->layer_demand[k] = signals[k] * model->units[k] * model->now.trips[k];
        tracked.demand_estimate += tracker->layer_demand[k];
    }
    tracker->answer =
        (wt_count_answer){.sample = {.number = tracker->step_count++,
                                     .time_h = model->time_h,
                                     .demand = NAN,
                                     .method_count = 1,
                                     .methods = {tracked},
                                     .demand_error = NAN,
                                     .reference_error = NAN,
                                     .band = {tracker->estimate.low, tracker->estimate.high},
                                     .converged = tracked.solution.converged},
                          .verdicts = tracker->verdicts};
}

const wt_count_answer *wt_count_tracker_step(wt_count_tracker *tracker, const wt_count_step *step,
                                             wt_count_calendar calendar, wt_notes *notes,
                                             wt_error *error) {
    wt_trip_loader *typical = &tracker->typical.kinship.loader;
    wt_departure_step departures = {&tracker->model, step->count, tracker->readings, 0, 0};
    wt_observed at = {&tracker->model,    typical, tracker->departures.lasting.shares,
                      tracker->detectors, step,    calendar.origin_h + step->time_h};
    double signals[WT_MAX_LAYERS];
    wt_flow_model_move(&tracker->model, step->time_h, calendar);
    if (!wt_tracker_keep_time(tracker, step, calendar, &departures, error) ||
        !prepare_demand(tracker, error) || !wt_observe_layers(&tracker->observer, &at, error) ||
        !wt_expect_layers(&tracker->observer, &at, signals, error) ||
        !keep_kinship(tracker, step, error)) {
        return NULL;
    }
    take_readings(tracker, step);
    if (!spread_departures(tracker, &departures, error)) {
        return NULL;
    }
    make_answer(tracker, signals);
    if (tracker->settings.horizon_h > 0 && !wt_tracker_look_ahead(tracker, &at, calendar, error)) {
        return NULL;
    }
    wt_tracker_judge(tracker, step, notes);
    return &tracker->answer;
}

const wt_detector *wt_count_tracker_detectors(const wt_count_tracker *tracker) {
    return tracker->detectors;
}

bool wt_count_tracker_groups(const wt_count_tracker *tracker, int *group, wt_error *error) {
    return wt_group_layers(tracker->system->layer_count, tracker->observer.information, group,
                           error);
}
