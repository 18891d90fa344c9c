#include "assignment/routing.h"

#include "base/memory.h"

#include <string.h>

static bool *mark_trip_ends(const wt_problem *problem, wt_error *error) {
    const wt_network *network = problem->network;
    bool *is_end;
    if (!WT_NEW(is_end, network->node_count, error)) {
        return NULL;
    }
    if (network->zone_ids.count == 0) {
        return memset(is_end, true, (size_t)network->node_count);
    }
    for (int zone = 0; zone < network->zone_ids.count; zone++) {
        is_end[network->node_of_zone[zone]] = true;
    }
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_matrix *matrix = problem->layers[k].matrix;
        for (size_t i = 0; i < matrix->count; i++) {
            is_end[matrix->trips[i].origin] = is_end[matrix->trips[i].destination] = true;
        }
    }
    return is_end;
}

static void route_class(wt_routing *routing, const wt_class *given, int class_index) {
    const wt_expansion *expansion = &routing->expansion;
    int links = expansion->network->link_count;
    bool *banned = routing->banned + (size_t)class_index * (size_t)links;
    for (int link = 0; link < links; link++) {
        int road = expansion->road_of_link[link];
        banned[link] = road >= 0 ? given->banned && given->banned[road]
                                 : expansion->passages[link].barred >> class_index & 1;
    }
    routing->classes[class_index] = *given;
    routing->classes[class_index].banned = banned;
}

static bool adopt_expansion(wt_routing *routing, const wt_problem *given, wt_error *error) {
    const wt_expansion *expansion = &routing->expansion;
    size_t classes = (size_t)given->class_count, roads = (size_t)given->network->link_count;
    if (!WT_NEW(routing->classes, classes, error) ||
        !WT_NEW(routing->banned, classes * (size_t)expansion->network->link_count, error) ||
        !WT_NEW(routing->flow, roads, error) ||
        !WT_NEW(routing->class_flow, classes * roads, error)) {
        return false;
    }
    for (int c = 0; c < given->class_count; c++) {
        route_class(routing, &given->classes[c], c);
    }
    routing->problem.network = expansion->network;
    routing->problem.classes = routing->classes;
    routing->problem.road_of_link = expansion->road_of_link;
    routing->problem.first_copy = (int)roads;
    routing->problem.copy_count = expansion->copy_count;
    return true;
}

bool wt_routing_init(wt_routing *routing, const wt_problem *given, wt_error *error) {
    *routing = (wt_routing){.problem = *given};
    if (!wt_turns_matter(&given->network->turns)) {
        return true;
    }
    bool *is_end = mark_trip_ends(given, error);
    bool ok = is_end && wt_expand_junctions(&routing->expansion, given->network, given->class_count,
                                            is_end, error);
    free(is_end);
    return ok && (!routing->expansion.network || adopt_expansion(routing, given, error));
}

void wt_routing_clear(wt_routing *routing) {
    wt_expansion_clear(&routing->expansion);
    free(routing->classes);
    free(routing->banned);
    free(routing->flow);
    free(routing->class_flow);
    *routing = (wt_routing){0};
}

wt_solution wt_routing_fold(wt_routing *routing, const wt_solution *routed) {
    const wt_problem *problem = &routing->problem;
    wt_solution solution = *routed;
    if (!routing->expansion.network) {
        return solution;
    }
    size_t links = (size_t)problem->network->link_count, roads = (size_t)problem->first_copy;
    wt_sum_by_road(problem, routed->flow, routing->flow);
    for (size_t c = 0; c < (size_t)problem->class_count; c++) {
        wt_sum_by_road(problem, routed->class_flow + c * links, routing->class_flow + c * roads);
    }
    for (size_t link = roads + (size_t)problem->copy_count; link < links; link++) {
        solution.turn_time += routed->flow[link] * routed->time[link];
    }
    solution.flow = routing->flow;
    solution.class_flow = routing->class_flow;
    return solution;
}
