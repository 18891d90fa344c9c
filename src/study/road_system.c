#include "study/road_system.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

wt_problem wt_road_system_problem(const wt_road_system *system) {
    return (wt_problem){.network = system->network,
                        .class_count = system->class_count,
                        .layer_count = system->layer_count,
                        .classes = system->classes,
                        .layers = system->layers};
}

void wt_road_system_trips(const wt_road_system *system, double *trips) {
    for (int k = 0; k < system->layer_count; k++) {
        trips[k] = wt_matrix_total(&system->matrices[k]);
    }
}

static void replace(double *value, double by) {
    *value = isnan(by) ? *value : by;
}

wt_link_change wt_link_unchanged(int link) {
    return (wt_link_change){.link = link,
                            .capacity_factor = NAN,
                            .free_flow_time = NAN,
                            .toll = NAN,
                            .preload = NAN,
                            .speed_factor = NAN};
}

void wt_link_change_apply(const wt_link_change *change, wt_link *link) {
    if (!isnan(change->capacity_factor)) {
        wt_latency_scale_capacity(&link->latency, change->capacity_factor);
    }
    double lanes = change->lanes > 0 ? change->lanes : link->lanes;
    lanes = fmax(lanes + change->more_lanes, fmin(lanes, 1));
    if (link->lanes > 0 && lanes != link->lanes) {
        wt_latency_scale_capacity(&link->latency, lanes / link->lanes);
        link->lanes = lanes;
    }
    replace(&link->latency.free_flow_time, change->free_flow_time);
    link->latency.free_flow_time /= isnan(change->speed_factor) ? 1 : change->speed_factor;
    replace(&link->toll, change->toll);
    replace(&link->preload, change->preload);
}

wt_network *wt_road_system_network_at(const wt_road_system *system, double time_h,
                                      wt_error *error) {
    wt_network *network = wt_network_copy(system->network, error);
    for (int c = 0; network && c < system->change_count; c++) {
        const wt_change *change = &system->changes[c];
        for (size_t i = 0; i < change->turn_count && wt_window_holds(change->window, time_h); i++) {
            network->turns.rules[change->first_turn + i].timing = WT_TURN_IN_FORCE;
        }
        for (int i = 0; i < change->link_count && wt_window_holds(change->window, time_h); i++) {
            wt_link *link = &network->links[change->links[i].link];
            wt_link_change_apply(&change->links[i], link);
            if (change->access != WT_ACCESS_KEPT) {
                link->closed = change->access == WT_ACCESS_CLOSED;
            }
        }
    }
    return network;
}

double wt_road_system_next_change(const wt_road_system *system, double time_h) {
    double next = INFINITY;
    for (int c = 0; c < system->change_count; c++) {
        next = fmin(next, wt_window_next_edge(system->changes[c].window, time_h));
    }
    return next;
}

bool wt_road_system_access_varies(const wt_road_system *system) {
    for (int c = 0; c < system->change_count; c++) {
        if (wt_change_bears_on_access(&system->changes[c])) {
            return true;
        }
    }
    return false;
}

const char *wt_zone_name(const wt_network *network, int node) {
    for (int zone = 0; zone < network->zone_ids.count; zone++) {
        if (network->node_of_zone[zone] == node) {
            return wt_names_at(&network->zone_ids, zone);
        }
    }
    return wt_names_at(&network->node_ids, node);
}

const char **wt_zone_names(const wt_network *network, wt_error *error) {
    const char **names =
        (const char **)wt_alloc((size_t)network->node_count, sizeof(char *), error);
    for (int node = 0; names && node < network->node_count; node++) {
        names[node] = wt_names_at(&network->node_ids, node);
    }
    for (int zone = network->zone_ids.count; names && zone-- > 0;) {
        names[network->node_of_zone[zone]] = wt_names_at(&network->zone_ids, zone);
    }
    return names;
}

void wt_road_system_clear(wt_road_system *system) {
    for (int c = 0; c < system->class_count; c++) {
        free((void *)system->classes[c].banned);
    }
    for (int k = 0; k < system->layer_count; k++) {
        wt_matrix_clear(&system->matrices[k]);
    }
    for (int c = 0; c < system->change_count; c++) {
        free(system->changes[c].links);
    }
    free(system->classes);
    free(system->layers);
    free(system->matrices);
    free(system->changes);
    wt_names_clear(&system->class_names);
    wt_names_clear(&system->layer_names);
    wt_names_clear(&system->change_names);
    wt_network_free(system->network);
    *system = (wt_road_system){0};
}
