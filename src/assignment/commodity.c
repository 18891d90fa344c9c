#include "assignment/commodity.h"

#include "base/limits.h"
#include "base/memory.h"

#include <limits.h>
#include <string.h>

/* The least origin or destination at the front of any range, or INT_MAX if all are empty. */
static int least_end(const wt_trip_range *ranges, int count, bool origin) {
    int least = INT_MAX;
    for (const wt_trip_range *range = ranges; range < ranges + count; range++) {
        if (range->begin != range->end) {
            int node = origin ? range->begin->origin : range->begin->destination;
            least = node < least ? node : least;
        }
    }
    return least;
}

/* Merges the layers' destinations. Returns how many there are, and lists them unless `pairs` is
 * NULL. Uses up `ranges`. */
static int merge_destinations(wt_trip_range *ranges, int layer_count, wt_pair *pairs) {
    int count = 0;
    for (int node; (node = least_end(ranges, layer_count, false)) != INT_MAX; count++) {
        if (pairs) {
            pairs[count].destination = node;
        }
        for (wt_trip_range *range = ranges; range < ranges + layer_count; range++) {
            if (range->begin != range->end && range->begin->destination == node) {
                range->begin++;
            }
        }
    }
    return count;
}

/* Takes the commodity's trips off the front of `rest`. */
static bool init_commodity(wt_commodity *commodity, wt_trip_range *rest, int layer_count,
                           wt_error *error) {
    wt_trip_range ranges[WT_MAX_LAYERS];
    for (int layer = 0; layer < layer_count; layer++) {
        ranges[layer].begin = rest[layer].begin;
        while (rest[layer].begin != rest[layer].end &&
               rest[layer].begin->origin == commodity->origin) {
            rest[layer].begin++;
        }
        ranges[layer].end = rest[layer].begin;
    }
    commodity->trips_of_layer = wt_clone(ranges, (size_t)layer_count, sizeof *ranges, error);
    if (!commodity->trips_of_layer) {
        return false;
    }
    commodity->pair_count = merge_destinations(ranges, layer_count, NULL);
    if (!WT_NEW(commodity->pairs, commodity->pair_count, error) ||
        !WT_NEW(commodity->alternatives, 0, error) || !WT_NEW(commodity->steps, 1, error)) {
        return false;
    }
    commodity->step_capacity = commodity->step_count = 1;
    memcpy(ranges, commodity->trips_of_layer, (size_t)layer_count * sizeof *ranges);
    merge_destinations(ranges, layer_count, commodity->pairs);
    return true;
}

bool wt_commodities_init(wt_commodities *commodities, const wt_problem *problem, wt_error *error) {
    *commodities = (wt_commodities){0};
    size_t capacity = 0;
    int layers = problem->layer_count;
    for (int class_index = 0; class_index < problem->class_count; class_index++) {
        wt_trip_range rest[WT_MAX_LAYERS] = {{0}};
        for (int layer = 0; layer < layers; layer++) {
            const wt_matrix *matrix = problem->layers[layer].matrix;
            if (problem->layers[layer].class_index == class_index && matrix->count > 0) {
                rest[layer] = (wt_trip_range){matrix->trips, matrix->trips + matrix->count};
            }
        }
        for (int origin; (origin = least_end(rest, layers, true)) != INT_MAX;) {
            if (!WT_RESERVE(commodities->items, capacity, commodities->count + 1, error)) {
                return false;
            }
            wt_commodity *commodity = &commodities->items[commodities->count++];
            *commodity = (wt_commodity){.class_index = class_index, .origin = origin};
            if (!init_commodity(commodity, rest, layers, error)) {
                return false;
            }
            commodity->first_pair = commodities->pair_count;
            commodities->pair_count += (size_t)commodity->pair_count;
        }
    }
    return true;
}

void wt_commodities_clear(wt_commodities *commodities) {
    for (int i = 0; i < commodities->count; i++) {
        free(commodities->items[i].trips_of_layer);
        free(commodities->items[i].pairs);
        free(commodities->items[i].alternatives);
        free(commodities->items[i].steps);
    }
    free(commodities->items);
}

static void share_claims(wt_alternative *route, int claimants, wt_quanta unclaimed) {
    for (; claimants > 1; claimants--, route++) {
        route->claim = unclaimed / claimants;
        unclaimed -= route->claim;
    }
    route->claim = unclaimed;
}

int wt_commodity_scale_pair(wt_commodity *commodity, int first, double demand) {
    wt_alternative *routes = commodity->alternatives;
    wt_pair *pair = &commodity->pairs[routes[first].pair];
    double growth = pair->demand > 0 ? demand / (double)pair->demand : 0;
    wt_quanta unclaimed = (wt_quanta)demand, earlier_rest = pair->demand;
    int end = first;
    pair->demand = unclaimed;
    do {
        /* A route that took all that was left does so again, whatever the rounding. */
        wt_quanta earlier = routes[end].flow, flow = (wt_quanta)(growth * (double)earlier);
        earlier_rest -= earlier;
        routes[end].flow =
            flow > unclaimed || (earlier > 0 && earlier_rest == 0) ? unclaimed : flow;
        unclaimed -= routes[end++].flow;
    } while (end < commodity->alternative_count && routes[end].pair == routes[first].pair);
    share_claims(routes + first, end - first, unclaimed);
    return end;
}

void wt_commodity_set_demand(wt_commodity *commodity, int layer_count,
                             const double *quanta_per_trip, double *volume_at_node) {
    for (int layer = 0; layer < layer_count; layer++) {
        wt_trip_range trips = commodity->trips_of_layer[layer];
        double weight = quanta_per_trip[layer];
        for (const wt_trip *trip = trips.begin; trip != trips.end; trip++) {
            volume_at_node[trip->destination] += weight * trip->volume;
        }
    }
    for (int i = 0; i < commodity->alternative_count;) {
        int destination = commodity->pairs[commodity->alternatives[i].pair].destination;
        i = wt_commodity_scale_pair(commodity, i, volume_at_node[destination]);
    }
    for (wt_pair *pair = commodity->pairs, *end = pair + commodity->pair_count; pair < end;
         pair++) {
        pair->demand = (wt_quanta)volume_at_node[pair->destination];
        volume_at_node[pair->destination] = 0;
    }
}

void wt_commodity_stake_claims(wt_commodity *commodity) {
    wt_alternative *route = commodity->alternatives, *end = route + commodity->alternative_count;
    while (route < end) {
        wt_quanta unclaimed = commodity->pairs[route->pair].demand;
        int claimants = 0;
        do {
            unclaimed -= route[claimants++].flow;
        } while (route + claimants < end && route[claimants].pair == route->pair);
        share_claims(route, claimants, unclaimed);
        route += claimants;
    }
}

void wt_commodity_fetch(const wt_commodity *commodity, int layer_count) {
    for (int layer = 0; layer < layer_count; layer++) {
        wt_trip_range trips = commodity->trips_of_layer[layer];
        wt_fetch(trips.begin, trips.end);
    }
    wt_fetch(commodity->steps, commodity->steps + commodity->step_count);
    wt_fetch(commodity->pairs, commodity->pairs + commodity->pair_count);
    wt_fetch(commodity->alternatives, commodity->alternatives + commodity->alternative_count);
}

bool wt_commodity_lacks_routes(const wt_commodity *commodity) {
    for (int i = 0; i < commodity->pair_count; i++) {
        if (commodity->pairs[i].last_step == 0) {
            return true;
        }
    }
    return false;
}

void wt_commodity_load(const wt_commodity *commodity, wt_quanta *flow_of_step,
                       wt_quanta *flow_of_link) {
    const wt_pair *pairs = commodity->pairs;
    const wt_step *steps = commodity->steps;
    memset(flow_of_step, 0, (size_t)commodity->step_count * sizeof *flow_of_step);
    for (int i = 0; i < commodity->pair_count; i++) {
        flow_of_step[pairs[i].last_step] = pairs[i].demand;
    }
    for (int i = 0; i < commodity->alternative_count; i++) {
        const wt_alternative *route = &commodity->alternatives[i];
        flow_of_step[route->last_step] += route->flow;
        flow_of_step[pairs[route->pair].last_step] -= route->flow;
    }
    for (int step = commodity->step_count - 1; step > 0; step--) {
        wt_quanta flow = flow_of_step[step];
        flow_of_step[steps[step].parent] += flow;
        flow_of_link[steps[step].link] += flow;
    }
}

void wt_commodity_sum_along(const wt_commodity *commodity, const double *of_link,
                            double *sum_at_step) {
    const wt_step *steps = commodity->steps;
    sum_at_step[0] = 0;
    for (int step = 1; step < commodity->step_count; step++) {
        sum_at_step[step] = sum_at_step[steps[step].parent] + of_link[steps[step].link];
    }
}

bool wt_commodity_prune(wt_commodity *commodity, wt_error *error) {
    if (commodity->steps_when_pruned <= 1) { /* the first routes leave nothing behind */
        commodity->steps_when_pruned = commodity->step_count;
    }
    if (commodity->step_count <= commodity->steps_when_pruned + commodity->steps_when_pruned / 4) {
        return true;
    }
    int *new_number; /* at first only whether the step is taken */
    if (!WT_NEW(new_number, commodity->step_count, error)) {
        return false;
    }
    wt_step *steps = commodity->steps;
    for (int i = 0; i < commodity->pair_count; i++) {
        new_number[commodity->pairs[i].last_step] = 1;
    }
    for (int i = 0; i < commodity->alternative_count; i++) {
        new_number[commodity->alternatives[i].last_step] = 1;
    }
    for (int step = commodity->step_count - 1; step > 0; step--) {
        new_number[steps[step].parent] |= new_number[step];
    }
    int kept = 1;
    new_number[0] = 0;
    for (int step = 1; step < commodity->step_count; step++) {
        int taken = new_number[step];
        steps[kept] = (wt_step){new_number[steps[step].parent], steps[step].link};
        new_number[step] = kept;
        kept += taken;
    }
    for (int i = 0; i < commodity->pair_count; i++) {
        commodity->pairs[i].last_step = new_number[commodity->pairs[i].last_step];
    }
    for (int i = 0; i < commodity->alternative_count; i++) {
        commodity->alternatives[i].last_step = new_number[commodity->alternatives[i].last_step];
    }
    commodity->step_count = commodity->steps_when_pruned = kept;
    free(new_number);
    return true;
}
