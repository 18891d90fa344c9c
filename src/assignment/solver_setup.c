/* Making and freeing the native solver. */
#include "assignment/solver_state.h"

#include "base/hash.h"
#include "base/memory.h"

#include <omp.h>

wt_solver_settings wt_solver_defaults(void) {
    return (wt_solver_settings){.gap = 1e-8, .max_iterations = 1000};
}

static bool init_batches(wt_solver *solver, wt_error *error) {
    const wt_commodities *commodities = &solver->commodities;
    if (!WT_NEW(solver->first_of_batch, commodities->count + 1, error) ||
        !WT_NEW(solver->priced, commodities->count, error)) {
        return false;
    }
    for (int i = 0, first = 0; i < commodities->count; i++) {
        if (i + 1 == commodities->count || i + 1 - first == WT_LANES ||
            commodities->items[i + 1].class_index != commodities->items[i].class_index) {
            first = solver->first_of_batch[++solver->batch_count] = i + 1;
        }
    }
    return true;
}

static bool init_workers(wt_solver *solver, wt_error *error) {
    /* Waking a thread takes about as long as pricing this many nodes. */
    enum {
        NODES_PER_THREAD = 5000
    };
    const wt_graph *graph = &solver->graph;
    int count = solver->settings.threads > 0 ? solver->settings.threads : omp_get_max_threads();
    double useful = (double)solver->commodities.count * graph->node_count / NODES_PER_THREAD;
    count = count < solver->batch_count ? count : solver->batch_count;
    count = count < useful ? count : (int)useful;
    count = count > 1 && !omp_in_parallel() ? count : 1; /* a caller's loop has the cores already */
    solver->crew = wt_crew_create(count, error);
    if (!solver->crew || !WT_NEW(solver->workers, count, error)) {
        return false;
    }
    while (solver->worker_count < count) {
        wt_worker *worker = &solver->workers[solver->worker_count++];
        worker->pricer = wt_pricer_create(graph, error);
        if (!worker->pricer || !wt_distances_init(&worker->distances, graph, error) ||
            !WT_NEW(worker->volume_at_node, graph->node_count, error) ||
            !WT_NEW(worker->class_flow, solver->problem.class_count * graph->link_count, error)) {
            return false;
        }
    }
    return true;
}

static bool init_links(wt_solver *solver, wt_error *error) {
    const wt_problem *problem = &solver->problem;
    int links = solver->graph.link_count;
    if (!WT_NEW(solver->class_flow, problem->class_count * links, error) ||
        !WT_NEW(solver->fixed_cost, problem->class_count * links, error) ||
        !WT_NEW(solver->print, problem->class_count * links, error) ||
        !WT_NEW(solver->costs, problem->class_count, error)) {
        return false;
    }
    for (int c = 0; c < problem->class_count; c++) {
        for (int link = 0; link < links; link++) {
            solver->fixed_cost[c * links + link] = wt_fixed_cost(problem, c, link);
            solver->print[c * links + link] =
                wt_scramble((uint64_t)c * (uint64_t)links + (uint64_t)link);
        }
        if (!wt_costs_init(&solver->costs[c], &solver->graph, error)) {
            return false;
        }
    }
    return wt_prices_init(&solver->prices, problem, error) &&
           wt_link_flows_init(&solver->flows, problem, error);
}

/* The hierarchy depends on neither costs nor closures, and is dear to build. */
static bool init_graph(wt_solver *solver, const wt_solver *earlier, wt_error *error) {
    const wt_network *network = solver->problem.network;
    if (earlier && wt_graph_fits(&earlier->graph, network) &&
        (earlier->graph.hierarchy.node_count > 0 ||
         earlier->commodities.count >= solver->commodities.count)) {
        wt_graph_share(&solver->graph, &earlier->graph, solver->settings.portable);
        return true;
    }
    return wt_graph_init(&solver->graph, network, solver->commodities.count,
                         solver->settings.portable, error);
}

static bool init(wt_solver *solver, const wt_solver *earlier, wt_error *error) {
    const wt_problem *problem = &solver->problem;
    if (!wt_problem_check(problem, error) ||
        !WT_NEW(solver->layer_total, problem->layer_count, error)) {
        return false;
    }
    for (int layer = 0; layer < problem->layer_count; layer++) {
        solver->layer_total[layer] = wt_matrix_total(problem->layers[layer].matrix);
    }
    return wt_commodities_init(&solver->commodities, problem, error) &&
           init_graph(solver, earlier, error) && init_batches(solver, error) &&
           init_workers(solver, error) && init_links(solver, error) &&
           wt_swaps_init(&solver->swaps, problem, solver->crew, error) &&
           (solver->newton = wt_newton_create(&solver->prices, error)) != NULL;
}

wt_solver *wt_solver_create(const wt_problem *problem, const wt_solver_settings *settings,
                            wt_error *error) {
    return wt_solver_create_from(NULL, problem, settings, error);
}

wt_solver *wt_solver_create_from(const wt_solver *earlier, const wt_problem *problem,
                                 const wt_solver_settings *settings, wt_error *error) {
    wt_solver *solver;
    if (!WT_NEW(solver, 1, error)) {
        return NULL;
    }
    solver->problem = *problem;
    solver->settings = *settings;
    if (!init(solver, earlier, error) ||
        (earlier && !wt_solver_inherit_routes(solver, earlier, error))) {
        wt_solver_free(solver);
        return NULL;
    }
    return solver;
}

void wt_solver_retire(wt_solver *solver) {
    wt_crew_dismiss(solver->crew);
}

void wt_solver_free(wt_solver *solver) {
    if (!solver) {
        return;
    }
    wt_crew_free(solver->crew);
    for (int i = 0; i < solver->worker_count; i++) {
        wt_worker *worker = &solver->workers[i];
        wt_distances_clear(&worker->distances);
        wt_pricer_free(worker->pricer);
        wt_surveyor_clear(&worker->surveyor);
        free(worker->volume_at_node);
        free(worker->flow_of_step);
        free(worker->class_flow);
    }
    for (int c = 0; solver->costs && c < solver->problem.class_count; c++) {
        wt_costs_clear(&solver->costs[c]);
    }
    wt_fold_free(solver->fold);
    wt_graph_clear(&solver->graph);
    wt_commodities_clear(&solver->commodities);
    wt_link_flows_clear(&solver->flows);
    wt_swaps_clear(&solver->swaps);
    wt_newton_free(solver->newton);
    free(solver->layer_total);
    free(solver->first_of_batch);
    free(solver->priced);
    free(solver->workers);
    free(solver->class_flow);
    free(solver->fixed_cost);
    free(solver->print);
    free(solver->prices.of_link);
    free(solver->costs);
    free(solver);
}
