/* The solver alternates two steps until the gap is small enough:
 *
 *   price    shortest paths from every origin give the gap, and the routes that are missing
 *   balance  Newton's method moves flow between the known routes
 *
 * Commodities are priced in parallel. Nothing that one does depends on another. */
#include "assignment/solver_state.h"

#include "base/limits.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>
double knob[32] = {1, 0, 1, 10, 0.1, 100, 0.03, 0, 0.3, 0.3};

typedef bool batch_task(wt_solver *solver, wt_worker *worker, int first, int end, const void *context);

static bool for_each_batch(wt_solver *solver, batch_task *task, const void *context, wt_error *error) {
    for (int i = 0; i < solver->worker_count; i++) {
        solver->workers[i].error.status = WT_OK;
    }
#pragma omp parallel for schedule(dynamic) num_threads(solver->worker_count)
    for (int batch = 0; batch < solver->batch_count; batch++) {
        wt_worker *worker = &solver->workers[omp_get_thread_num()];
        if (worker->error.status == WT_OK) {
            task(solver, worker, solver->first_of_batch[batch], solver->first_of_batch[batch + 1], context);
        }
    }
    for (int i = 0; i < solver->worker_count; i++) {
        if (solver->workers[i].error.status != WT_OK) {
            return wt_fail(error, "%s", solver->workers[i].error.message);
        }
    }
    return true;
}

typedef struct loading {
    double quanta_per_trip[WT_MAX_LAYERS];
    bool adopt;
} loading;

static bool load_batch(wt_solver *solver, wt_worker *worker, int first, int end, const void *context) {
    const loading *load = context;
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        wt_commodity *commodity = &solver->commodities.items[i];
        wt_quanta *flow = &worker->class_flow[(size_t)commodity->class_index * (size_t)solver->graph.link_count];
        ok = wt_commodity_load(commodity, solver->problem.layer_count, load->quanta_per_trip,
                               load->adopt, &worker->loader, flow, &worker->error);
    }
    return ok;
}

bool wt_solver_load(wt_solver *solver, const double *intensities, bool adopt, wt_quanta *class_flow,
                    double *quantum, wt_error *error) {
    double total = 0;
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        total += intensities[layer] * solver->layer_total[layer];
        if (!(intensities[layer] >= 0 && total < 1e100)) {
            return wt_refuse(error, "layer %d has intensity %g and %g trips; demand must be finite and not negative",
                             layer + 1, intensities[layer], solver->layer_total[layer]);
        }
    }
    *quantum = ldexp(1, ilogb(fmax(total, 1e-100)) - 60);
    loading load = {.adopt = adopt};
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        load.quanta_per_trip[layer] = intensities[layer] / *quantum;
    }
    bool ok = for_each_batch(solver, load_batch, &load, error);
    size_t count = (size_t)solver->problem.class_count * (size_t)solver->graph.link_count;
    memset(class_flow, 0, count * sizeof *class_flow);
    for (int w = 0; w < solver->worker_count; w++) {
        wt_quanta *share = solver->workers[w].class_flow;
        for (size_t i = 0; i < count; i++) {
            class_flow[i] += share[i];
            share[i] = 0;
        }
    }
    return ok;
}

/* Turns the quanta into flows, loads and costs, and adds up what all vehicles pay. */
static bool update_links(wt_solver *solver, double *total_cost, wt_error *error) {
    const wt_problem *problem = &solver->problem;
    int links = solver->graph.link_count;
    long double total = 0;
    for (int link = 0; link < links; link++) {
        double load = 0;
        for (int c = 0; c < problem->class_count; c++) {
            double flow = solver->quantum * (double)solver->class_flow[c * links + link];
            solver->flows.class_flow[c * links + link] = flow;
            load += problem->classes[c].pce * flow;
        }
        solver->flows.load[link] = load;
        double price = wt_link_price(problem, link, load).value;
        if (!(price < WT_HIGHEST_PRICE)) {
 return wt_refuse_overflow(problem, link, load, error);
        }
        for (int c = 0; c < problem->class_count; c++) {
            double flow = solver->flows.class_flow[c * links + link];
            double cost = price + solver->fixed_cost[c * links + link];
            solver->costs[c].of_link[link] = cost;
            total += flow > 0 ? flow * cost : 0;
        }
    }
    *total_cost = (double)total;
    return true;
}

static bool price_batch(wt_solver *solver, wt_worker *worker, int first, int end, const void *context) {
    wt_commodity *commodities = solver->commodities.items;
    const wt_costs *costs = &solver->costs[commodities[first].class_index];
    int origins[WT_LANES] = {0};
    for (int i = first; i < end; i++) {
        origins[i - first] = commodities[i].origin;
    }
    bool ok = wt_distances_find(&worker->distances, &solver->graph, costs, origins, end - first, &worker->error);
    for (int i = first; ok && i < end; i++) {
        wt_pricing pricing = {.cost_of_link = costs->of_link,
                              .distance = worker->distances.table + (i - first),
                              .least_gain = *(const double *)context,
                              .quantum = solver->quantum,
                              .measure_residual = solver->settings.measure_residual};
        ok = wt_price_commodity(worker->pricer, &commodities[i], &pricing, &solver->priced[i], &worker->error);
    }
    return ok;
}

/* Measures the gap of the present flows, and adds the routes that save `least_gain` or more. */
static bool price(wt_solver *solver, double least_gain, double *total_cost, wt_solution *solution,
                  wt_error *error) {
    if (!update_links(solver, total_cost, error)) {
        return false;
    }
    for (int c = 0; c < solver->problem.class_count; c++) {
        wt_costs_update(&solver->costs[c], &solver->graph);
    }
    if (!for_each_batch(solver, price_batch, &least_gain, error)) {
        return false;
    }
    long double shortest_cost = 0;
    double squared_residual = 0;
    for (int i = 0; i < solver->commodities.count; i++) {
        const wt_priced *priced = &solver->priced[i];
        if (priced->unreachable >= 0) {
            return wt_refuse_no_route(&solver->problem, solver->commodities.items[i].origin, priced->unreachable, error);
        }
        shortest_cost += priced->shortest_cost;
        squared_residual += priced->squared_residual;
    }
    solution->relative_gap = *total_cost > 0 ? fmax(0, (double)(1 - shortest_cost / *total_cost)) : 0;
    solution->primal_residual = solver->settings.measure_residual ? sqrt(squared_residual) : NAN;
    return true;
}

static bool balance(wt_solver *solver, double enough, wt_error *error) {
    wt_link_state state = {solver->quantum, solver->flows.load, solver->fixed_cost};
    if (!wt_swaps_gather(&solver->swaps, &solver->commodities, error) ||
        !wt_newton_solve(solver->newton, &solver->swaps, &state, enough, error)) {
        return false;
    }
    knob[25] += knob[20]; knob[26] += solver->swaps.count ? (double)solver->swaps.items[solver->swaps.count-1].end : 0;
    wt_swaps_apply(&solver->swaps, solver->class_flow);
    return true;
}

/* Puts the demand on the last solution's routes, or the first time on the free-flow ones. */
static bool start(wt_solver *solver, const double *intensities, wt_solution *solution, wt_error *error) {
    double total_cost;
    double gap = solver->settings.gap;
    if (!solver->has_routes) {
        solver->has_routes = price(solver, 0, &total_cost, solution, error);
        return solver->has_routes && wt_solver_load(solver, intensities, true, solver->class_flow, &solver->quantum, error);
    }
    return wt_solver_load(solver, intensities, true, solver->class_flow, &solver->quantum, error) &&
           update_links(solver, &total_cost, error) && balance(solver, knob[9] * gap * total_cost, error);
}

bool wt_solver_solve(wt_solver *solver, const double *intensities, wt_solution *solution, wt_error *error) {
    const wt_solver_settings *settings = &solver->settings;
    *solution = (wt_solution){0};
    if (!start(solver, intensities, solution, error)) {
        return false;
    }
    double least_gap = 1, total_cost;
    for (int stalled = 0;;) {
        if (!price(solver, fmax(settings->gap / 20, knob[7] * solution->relative_gap), &total_cost, solution, error)) {
            return false;
        }
        double gap = solution->relative_gap;
        solution->iterations++;
        solution->converged = gap <= settings->gap;
        stalled = gap < 0.9 * least_gap ? 0 : stalled + 1;
        least_gap = stalled ? least_gap : gap;
        if (knob[10]) { double steps=0; for (int i=0;i<solver->commodities.count;i++) steps+=solver->commodities.items[i].step_count;
          printf("%3d gap %.2e members %.0f swaps %zu nnz %zu steps %.0f newton %.0f sweeps %.0f work %.1fM\n", solution->iterations, gap, knob[20], solver->swaps.count, solver->swaps.count?solver->swaps.items[solver->swaps.count-1].end:0, steps, knob[23], knob[22], knob[21]/1e6);}
        if (settings->progress) {
            settings->progress(settings->context, solution->iterations, gap);
        }
        if (solution->converged || solution->iterations >= settings->max_iterations || stalled == 50) {
            break;
        }
        if (!balance(solver, fmax(knob[6] * gap, knob[8] * settings->gap) * total_cost, error)) {
            return false;
        }
    }
    wt_link_flows_summarise(&solver->flows, &solver->problem, solution);
    return true;
}
