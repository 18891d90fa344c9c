/* What the routes of the last solution tell: sensitivity to demand, and skims. */
#include "assignment/solver_state.h"

#include "base/limits.h"
#include "base/memory.h"

bool wt_solver_sensitivity(wt_solver *solver, int layer, double *flow_change, wt_error *error) {
    const wt_problem *problem = &solver->problem;
    int links = solver->graph.link_count, class_index = problem->layers[layer].class_index;
    double unit_demand[WT_MAX_LAYERS] = {0}, quantum;
    unit_demand[layer] = 1;
    wt_quanta *loaded = NULL;
    double *load_change = NULL;
    bool ok = wt_solver_visit_pairs(solver, error) &&
              WT_NEW(loaded, problem->class_count * links, error) &&
              WT_NEW(load_change, links, error) &&
              wt_solver_try_demand(solver, unit_demand, loaded, &quantum, error) &&
              wt_swaps_gather(&solver->swaps, &solver->commodities, solver->fold != NULL, error);
    for (int link = 0; ok && link < links; link++) {
        flow_change[link] = quantum * (double)loaded[class_index * links + link];
        load_change[link] = problem->classes[class_index].pce * flow_change[link];
    }
    if (ok) {
        wt_share_loads(problem, load_change);
    }
    wt_link_state state = {solver->quantum, solver->flows.load, solver->fixed_cost};
    ok = ok &&
         wt_newton_respond(solver->newton, &solver->swaps, &state, load_change, flow_change, error);
    free(loaded);
    free(load_change);
    return ok;
}

/* Searches from the first origins of `pairs` that are of one class. Returns how many pairs that
 * served, or 0 if it failed. */
static size_t cost_batch(wt_solver *solver, const wt_od *pairs, size_t count, double *costs,
                         wt_error *error) {
    wt_distances *distances = &solver->workers[0].distances;
    int origins[WT_LANES] = {pairs->origin}, lanes = 1;
    size_t end = 1;
    for (; end < count && pairs[end].class_index == pairs->class_index; end++) {
        if (pairs[end].origin != origins[lanes - 1]) {
            if (lanes == WT_LANES || pairs[end].origin < origins[lanes - 1]) {
                break;
            }
            origins[lanes++] = pairs[end].origin;
        }
    }
    if (!wt_distances_find(distances, &solver->graph, &solver->costs[pairs->class_index], origins,
                           lanes, error)) {
        return 0;
    }
    for (size_t i = 0, lane = 0; i < end; i++) {
        lane += pairs[i].origin != origins[lane];
        costs[i] = wt_distance_to(wt_distances_from(distances, (int)lane), pairs[i].destination);
    }
    return end;
}

bool wt_solver_least_costs(wt_solver *solver, const wt_od *pairs, size_t count, double *costs,
                           wt_error *error) {
    for (size_t done = 0, more; done < count; done += more) {
        more = cost_batch(solver, pairs + done, count - done, costs + done, error);
        if (more == 0) {
            return false;
        }
    }
    return true;
}

/* The mean over a pair's routes, by flow, of a sum along them. Its alternatives start at `first`.
 */
static double mean_over_routes(const wt_commodity *commodity, int pair_number, int first,
                               const double *sum_at_step) {
    const wt_pair *pair = &commodity->pairs[pair_number];
    double main = sum_at_step[pair->last_step], mean = main;
    for (int i = first;
         i < commodity->alternative_count && commodity->alternatives[i].pair == pair_number; i++) {
        const wt_alternative *route = &commodity->alternatives[i];
        double share = route->flow > 0 ? (double)route->flow / (double)pair->demand : 0;
        mean += share * (sum_at_step[route->last_step] - main);
    }
    return mean;
}

bool wt_solver_skims(wt_solver *solver, void (*visit)(void *context, const wt_skim *skim),
                     void *context, wt_error *error) {
    size_t links = (size_t)solver->graph.link_count, capacity = 0;
    double *length = NULL, *sums = NULL;
    bool ok = wt_solver_visit_pairs(solver, error) && WT_NEW(length, links, error);
    for (size_t link = 0; ok && link < links; link++) {
        length[link] = solver->problem.network->links[link].length;
    }
    for (int i = 0; ok && i < solver->commodities.count; i++) {
        const wt_commodity *commodity = &solver->commodities.items[i];
        size_t steps = (size_t)commodity->step_count;
        ok = WT_RESERVE(sums, capacity, 3 * steps, error) && sums;
        if (!ok) {
            break;
        }
        double *time = sums, *fixed = sums + steps, *distance = sums + 2 * steps;
        wt_commodity_sum_along(commodity, solver->flows.time, time);
        wt_commodity_sum_along(commodity,
                               solver->fixed_cost + (size_t)commodity->class_index * links, fixed);
        wt_commodity_sum_along(commodity, length, distance);
        for (int p = 0, first = 0; p < commodity->pair_count; p++) {
            const wt_pair *pair = &commodity->pairs[p];
            while (first < commodity->alternative_count &&
                   commodity->alternatives[first].pair < p) {
                first++;
            }
            wt_skim skim = {.class_index = commodity->class_index,
                            .origin = commodity->origin,
                            .destination = pair->destination,
                            .volume = solver->quantum * (double)pair->demand,
                            .time = mean_over_routes(commodity, p, first, time),
                            .distance = mean_over_routes(commodity, p, first, distance)};
            skim.cost = skim.time + mean_over_routes(commodity, p, first, fixed);
            visit(context, &skim);
        }
    }
    free(length);
    free(sums);
    return ok;
}
