#include "study/scenario/scenario.h"

#include "assignment/routing.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "network/centroids.h"
#include "network/reach.h"
#include "network/turn_blocks.h"

#include <math.h>

enum {
    CAUSE_SIZE = 320
};

/* A stretch of the run during which the same changes are in force. */
typedef struct stretch {
    const wt_network *network;
    double from_h, to_h;
    bool late; /* at the run's last instant or after it, where lost trips need not stop it */
    char when[2 * WT_CLOCK_SIZE + 32]; /* "" or " from 07:00 to 10:00" */
} stretch;

static int by_falling_volume(const void *a, const void *b) {
    const wt_trip *x = a, *y = b;
    if (x->volume != y->volume) {
        return x->volume > y->volume ? -1 : 1;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

static const bool *bans_of(const wt_road_system *system, int layer) {
    return system->classes[system->layers[layer].class_index].banned;
}

/* A closure is its own explanation, so only trips that never have a route get a centroid's. */
static bool explain(const wt_road_system *system, int layer, const stretch *during,
                    const wt_trip *trip, char cause[CAUSE_SIZE], wt_error *error) {
    const wt_network *network = during->network;
    const bool *banned = bans_of(system, layer);
    int centroid = -1, turn[2];
    if (!wt_find_blocking_turn(network, system->layers[layer].class_index, banned, *trip, turn,
                               error)) {
        return false;
    }
    if (turn[0] >= 0) {
        wt_print(cause, CAUSE_SIZE,
                 "; every route takes a banned turn, such as that from link %.60s to link %.60s at "
                 "node %.60s",
                 wt_names_at(&network->link_ids, turn[0]), wt_names_at(&network->link_ids, turn[1]),
                 wt_names_at(&network->node_ids, network->links[turn[0]].to));
        return true;
    }
    if (!*during->when && !wt_find_blocking_centroid(during->network, banned, trip->origin,
                                                     trip->destination, &centroid, error)) {
        return false;
    }
    if (centroid >= 0) {
        wt_print(cause, CAUSE_SIZE,
                 "; the only route passes the centroid %.60s, which carries no through traffic: "
                 "make that an ordinary node, or add a road past it",
                 wt_names_at(&during->network->node_ids, centroid));
    }
    return true;
}

static bool report(const wt_study *study, int layer, const wt_matrix *lost, const stretch *during,
                   wt_notes *notes, wt_error *error) {
    const wt_profile *profile = &study->profiles[layer];
    double peak = lost->count > 0 ? wt_profile_peak(profile, during->from_h, during->to_h) : 0;
    if (peak == 0 && (lost->count == 0 || *during->when)) {
        return true;
    }
    wt_trip *trips = wt_clone(lost->trips, lost->count, sizeof *trips, error);
    if (!trips) {
        return false;
    }
    qsort(trips, lost->count, sizeof *trips, by_falling_volume);
    bool drop = study->run.drop_unreachable || during->late,
         several = study->system.layer_count > 1;
    wt_note_level level = drop ? WT_NOTE_WARNING : WT_NOTE_ERROR;
    bool steady = during->from_h == during->to_h ||
                  (profile->kind == WT_PROFILE_WAVES && profile->wave_count == 0);
    const char *rate = steady ? "veh/h" : "veh/h at the peak";
    const char *name = several ? wt_names_at(&study->system.layer_names, layer) : "";
    char volume[WT_NUMBER_SIZE], count[WT_NUMBER_SIZE];
    bool done = true;
    for (size_t i = 0; done && i < lost->count; i++) {
        bool shown = i < WT_NOTE_EXAMPLES; /* naming a zone or a cause takes a search */
        char cause[CAUSE_SIZE] = "";
        done = !shown || explain(&study->system, layer, during, &trips[i], cause, error);
        wt_note(notes, level, "pairs with no route", (wt_place){0},
                "no route from %s to %s%s: %s %s%s%s%s",
                shown ? wt_zone_name(during->network, trips[i].origin) : "",
                shown ? wt_zone_name(during->network, trips[i].destination) : "", during->when,
                wt_format_readable(volume, peak * trips[i].volume), rate, several ? " of " : "",
                name, cause);
    }
    wt_note(notes, level, "totals of demand with no route", (wt_place){0},
            "%s %s%s%s in %s %s no route%s; %s",
            wt_format_readable(volume, peak * wt_matrix_total(lost)), rate, several ? " of " : "",
            name, wt_format_readable(count, (double)lost->count),
            lost->count == 1 ? "pair have" : "pairs have", during->when,
            drop ? "they are dropped"
                 : "give them one, or go on without them by --drop-unreachable");
    free(trips);
    return done;
}

/* Sets up `routing` for searches of `network`. Penalties alone need no junction expanded. */
static bool route(wt_routing *routing, const wt_road_system *system, const wt_network *network,
                  wt_error *error) {
    *routing = (wt_routing){.problem = wt_road_system_problem(system)};
    routing->problem.network = network;
    wt_problem given = routing->problem;
    return !wt_turns_may_ban(&network->turns) || wt_routing_init(routing, &given, error);
}

static bool split(const wt_problem *routed, int layer, wt_matrix *served, wt_matrix *lost,
                  wt_error *error) {
    const bool *banned = routed->classes[routed->layers[layer].class_index].banned;
    return wt_split_unreachable(routed->network, banned, served, lost, error);
}

static void open_all(wt_network *network, const wt_change *change) {
    for (int i = 0; change->access == WT_ACCESS_OPENED && i < change->link_count; i++) {
        network->links[change->links[i].link].closed = false;
    }
    for (size_t i = 0; i < change->turn_count; i++) {
        wt_turn *rule = &network->turns.rules[change->first_turn + i];
        rule->timing = isinf(rule->seconds) ? WT_TURN_WAITING : WT_TURN_IN_FORCE;
    }
}

/* The best case: all new links open, all bans lifted that ever are, and nothing closed. */
static bool drop_hopeless(wt_study *study, stretch *run, wt_notes *notes, wt_error *error) {
    wt_road_system *system = &study->system;
    wt_network *opened = NULL;
    for (int c = 0; c < system->change_count; c++) {
        const wt_change *change = &system->changes[c];
        if (change->access == WT_ACCESS_OPENED || change->turn_count > 0) {
            opened = opened ? opened : wt_network_copy(system->network, error);
            if (!opened) {
                return false;
            }
            open_all(opened, change);
        }
    }
    run->network = opened ? opened : system->network;
    wt_routing routing;
    bool done = route(&routing, system, run->network, error);
    for (int k = 0; done && k < system->layer_count; k++) {
        done = split(&routing.problem, k, &system->matrices[k], &study->unreachable[k], error) &&
               report(study, k, &study->unreachable[k], run, notes, error);
    }
    wt_routing_clear(&routing);
    wt_network_free(opened);
    return done;
}

static bool check_stretch(const wt_study *study, double from_h, double to_h, bool late,
                          wt_notes *notes, wt_error *error) {
    const wt_road_system *system = &study->system;
    wt_network *network = wt_road_system_network_at(system, from_h, error);
    stretch during = {network, from_h, to_h, late, " under the scenario's changes"};
    char from[WT_CLOCK_SIZE], to[WT_CLOCK_SIZE];
    if (from_h < to_h) {
        wt_print(during.when, sizeof during.when, " between %s and %s",
                 wt_format_clock(from, from_h), wt_format_clock(to, to_h));
    } else if (late) {
        wt_print(during.when, sizeof during.when, " at %s", wt_format_clock(from, from_h));
    }
    wt_routing routing = {0};
    bool done = network && route(&routing, system, network, error);
    for (int k = 0; done && k < system->layer_count; k++) {
        wt_matrix served = {0}, lost = {0};
        done = wt_matrix_copy(&served, &system->matrices[k], error) &&
               split(&routing.problem, k, &served, &lost, error) &&
               report(study, k, &lost, &during, notes, error);
        wt_matrix_clear(&served);
        wt_matrix_clear(&lost);
    }
    wt_routing_clear(&routing);
    wt_network_free(network);
    return done;
}

/* The first time after `time_h` at which a link or a turn closes or opens. */
static double next_access_change(const wt_road_system *system, double time_h) {
    double next = INFINITY;
    for (int c = 0; c < system->change_count; c++) {
        if (wt_change_bears_on_access(&system->changes[c])) {
            next = fmin(next, wt_window_next_edge(system->changes[c].window, time_h));
        }
    }
    return next;
}

/* Tracking has a sample at the very end of the run, and may look ahead from there. */
static bool check_after_run(const wt_study *study, wt_notes *notes, wt_error *error) {
    double last_h = wt_run_end(&study->run) + study->tracker.horizon_h;
    double from_h = next_access_change(&study->system, wt_run_end(&study->run) - WT_SAME_TIME);
    bool done = true;
    while (done && from_h <= last_h + WT_SAME_TIME) {
        double next_h = next_access_change(&study->system, from_h);
        done = check_stretch(study, from_h, fmax(from_h, fmin(next_h, last_h)), true, notes, error);
        from_h = next_h;
    }
    return done;
}

bool wt_scenario_routes(wt_study *study, wt_purpose purpose, wt_notes *notes, wt_error *error) {
    bool instant = purpose == WT_FOR_SOLVE;
    stretch run = {.from_h = instant ? study->run.at_h : study->run.start_h,
                   .to_h = instant ? study->run.at_h : wt_run_end(&study->run)};
    bool done = drop_hopeless(study, &run, notes, error);
    bool more = wt_road_system_access_varies(&study->system);
    for (double from_h = run.from_h; done && more;) {
        double to_h = fmin(next_access_change(&study->system, from_h), run.to_h);
        done = check_stretch(study, from_h, to_h, false, notes, error);
        more = to_h < run.to_h;
        from_h = to_h;
    }
    return done && (instant || purpose == WT_FOR_COMPARE || check_after_run(study, notes, error));
}
