/* The solver's passes over the commodities, a batch at a time on all threads. Nothing that one
 * commodity does depends on another, so the order does not matter. */
#include "assignment/solver_state.h"

#include "assignment/inherit.h"
#include "base/limits.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct pass {
    wt_solver *solver;
    int first, stride;
    wt_batch_task *task;
    const void *context;
} pass;

static void run_batch(void *context, int member, size_t item) {
    const pass *job = context;
    wt_worker *worker = &job->solver->workers[member];
    const int *first = job->solver->first_of_batch + job->first + item * (size_t)job->stride;
    if (worker->error.status == WT_OK) {
        job->task(job->solver, worker, first[0], first[1], job->context);
    }
}

/* Runs `task` on every `stride`th batch from `first`. */
static bool for_batches(wt_solver *solver, int first, int stride, wt_batch_task *task,
                        const void *context, wt_error *error) {
    for (int i = 0; i < solver->worker_count; i++) {
        solver->workers[i].error.status = WT_OK;
    }
    wt_crew_run(solver->crew, (size_t)((solver->batch_count - first + stride - 1) / stride),
                run_batch, &(pass){solver, first, stride, task, context});
    for (int i = 0; i < solver->worker_count; i++) {
        if (solver->workers[i].error.status != WT_OK) {
            return wt_fail(error, "%s", solver->workers[i].error.message);
        }
    }
    return true;
}

bool wt_solver_for_batches(wt_solver *solver, wt_batch_task *task, const void *context,
                           wt_error *error) {
    return for_batches(solver, 0, 1, task, context, error);
}

static size_t class_offset(const wt_solver *solver, const wt_commodity *commodity) {
    return (size_t)commodity->class_index * (size_t)solver->graph.link_count;
}

static bool load(const wt_solver *solver, wt_worker *worker, const wt_commodity *commodity) {
    if (!WT_RESERVE(worker->flow_of_step, worker->step_capacity, commodity->step_count,
                    &worker->error)) {
        return false;
    }
    wt_commodity_load(commodity, worker->flow_of_step,
                      worker->class_flow + class_offset(solver, commodity));
    return true;
}

/* Adds what the workers have loaded to `class_flow`. */
static void collect_flows(wt_solver *solver, wt_quanta *class_flow) {
    size_t count = (size_t)solver->problem.class_count * (size_t)solver->graph.link_count;
    for (int w = 0; w < solver->worker_count; w++) {
        wt_quanta *share = solver->workers[w].class_flow;
        for (size_t i = 0; i < count; i++) {
            class_flow[i] += share[i];
            share[i] = 0;
        }
    }
}

/* The layers by their weights or, without any layers, the trips of each pair by the first. */
typedef struct demand {
    int layer_count;
    const double *quanta_per_trip, *trips;
} demand;

static void set_demand(wt_commodity *commodity, const demand *given, double *volume_at_node) {
    for (int p = 0; given->trips && p < commodity->pair_count; p++) {
        volume_at_node[commodity->pairs[p].destination] =
            given->quanta_per_trip[0] * given->trips[commodity->first_pair + (size_t)p];
    }
    wt_commodity_set_demand(commodity, given->layer_count, given->quanta_per_trip, volume_at_node);
}

static bool adopt_demand(wt_solver *solver, wt_worker *worker, int first, int end,
                         const void *given) {
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        wt_commodity *commodity = &solver->commodities.items[i];
        if (i + 1 < end) {
            wt_commodity_fetch(commodity + 1, ((const demand *)given)->layer_count);
        }
        set_demand(commodity, given, worker->volume_at_node);
        ok = load(solver, worker, commodity);
    }
    return ok;
}

static bool try_demand(wt_solver *solver, wt_worker *worker, int first, int end,
                       const void *given) {
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        wt_commodity copy = solver->commodities.items[i];
        copy.pairs = wt_clone(copy.pairs, (size_t)copy.pair_count, sizeof(wt_pair), &worker->error);
        copy.alternatives = wt_clone(copy.alternatives, (size_t)copy.alternative_count,
                                     sizeof(wt_alternative), &worker->error);
        ok = copy.pairs && copy.alternatives;
        if (ok) {
            set_demand(&copy, given, worker->volume_at_node);
            ok = load(solver, worker, &copy);
        }
        free(copy.pairs);
        free(copy.alternatives);
    }
    return ok;
}

static bool load_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                       const void *unused) {
    (void)unused;
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        ok = load(solver, worker, &solver->commodities.items[i]);
    }
    return ok;
}

static bool load_all(wt_solver *solver, wt_batch_task *task, const void *context,
                     wt_quanta *class_flow, wt_error *error) {
    bool ok = for_batches(solver, 0, 1, task, context, error);
    memset(class_flow, 0,
           (size_t)solver->problem.class_count * (size_t)solver->graph.link_count *
               sizeof *class_flow);
    collect_flows(solver, class_flow);
    return ok;
}

bool wt_solver_reload(wt_solver *solver, wt_error *error) {
    return load_all(solver, load_batch, NULL, solver->class_flow, error);
}

static bool load_trips(wt_solver *solver, const double *trips, wt_batch_task *task,
                       wt_quanta *class_flow, double *quantum, wt_error *error) {
    double total = 0;
    for (size_t pair = 0; pair < solver->commodities.pair_count; pair++) {
        total += trips[pair];
    }
    if (!(total < 1e100)) {
        return wt_refuse(error, "the trips grow without end; make the elasticity smaller");
    }
    *quantum = wt_quantum_for(total);
    return load_all(solver, task, &(demand){0, &(double){1 / *quantum}, trips}, class_flow, error);
}

bool wt_solver_weigh_layers(const wt_solver *solver, const double *intensities, double *quantum,
                            double *quanta_per_trip, wt_error *error) {
    double total = 0;
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        total += intensities[layer] * solver->layer_total[layer];
        if (!(intensities[layer] >= 0 && total < 1e100)) {
            return wt_refuse(
                error,
                "layer %d has intensity %g and %g trips; demand must be finite and not negative",
                layer + 1, intensities[layer], solver->layer_total[layer]);
        }
    }
    *quantum = wt_quantum_for(total);
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        quanta_per_trip[layer] = intensities[layer] / *quantum;
    }
    return true;
}

static bool load_demand(wt_solver *solver, const double *intensities, wt_batch_task *task,
                        wt_quanta *class_flow, double *quantum, wt_error *error) {
    double quanta_per_trip[WT_MAX_LAYERS];
    demand layers = {solver->problem.layer_count, quanta_per_trip, NULL};
    return wt_solver_weigh_layers(solver, intensities, quantum, quanta_per_trip, error) &&
           load_all(solver, task, &layers, class_flow, error);
}

bool wt_solver_try_demand(wt_solver *solver, const double *intensities, wt_quanta *class_flow,
                          double *quantum, wt_error *error) {
    return load_demand(solver, intensities, try_demand, class_flow, quantum, error);
}

bool wt_solver_try_trips(wt_solver *solver, const double *trips, wt_quanta *class_flow,
                         double *quantum, wt_error *error) {
    return load_trips(solver, trips, try_demand, class_flow, quantum, error);
}

bool wt_solver_adopt_demand(wt_solver *solver, const double *intensities, wt_error *error) {
    if (solver->curves) {
        return load_trips(solver, solver->curves->trips, adopt_demand, solver->class_flow,
                          &solver->quantum, error);
    }
    return load_demand(solver, intensities, adopt_demand, solver->class_flow, &solver->quantum,
                       error);
}

bool wt_solver_price(wt_solver *solver, wt_worker *worker, int number, int lane,
                     const wt_pricing *asked, wt_priced *priced) {
    wt_commodity *commodity = &solver->commodities.items[number];
    wt_pricing pricing = *asked;
    pricing.cost_of_link = solver->costs[commodity->class_index].of_link;
    pricing.distance = wt_distances_from(&worker->distances, lane);
    pricing.print_of_link = solver->print + class_offset(solver, commodity);
    pricing.quantum = solver->quantum;
    pricing.fold = solver->fold;
    if (solver->fold) {
        wt_fold_set_demand(solver->fold, commodity, commodity->pairs);
    }
    bool ok = wt_price_commodity(worker->pricer, commodity, &pricing, priced, &worker->error);
    if (solver->curves) {
        priced->mismatch = wt_solver_note_costs(solver, commodity, pricing.distance);
    }
    return ok;
}

bool wt_solver_find_distances(const wt_solver *solver, wt_worker *worker, int first, int end) {
    const wt_commodity *commodities = solver->commodities.items;
    const wt_costs *costs = &solver->costs[commodities[first].class_index];
    int origins[WT_LANES] = {0};
    for (int i = first; i < end; i++) {
        origins[i - first] = commodities[i].origin;
    }
    return wt_distances_find(&worker->distances, &solver->graph, costs, origins, end - first,
                             &worker->error);
}

static bool price_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                        const void *context) {
    wt_commodity *commodities = solver->commodities.items;
    bool ok = wt_solver_find_distances(solver, worker, first, end);
    for (int i = first; ok && i < end; i++) {
        if (i + 1 < end) {
            wt_commodity_fetch(&commodities[i + 1], 0);
        }
        ok = wt_solver_price(solver, worker, i, i - first, context, &solver->priced[i]);
    }
    return ok;
}

void wt_solver_update_costs(wt_solver *solver) {
    for (int c = 0; c < solver->problem.class_count; c++) {
        wt_costs_update(&solver->costs[c], &solver->graph);
    }
}

bool wt_solver_price_all(wt_solver *solver, const wt_pricing *pricing, wt_error *error) {
    wt_solver_update_costs(solver);
    return for_batches(solver, 0, 1, price_batch, pricing, error);
}

static bool route_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                        const void *pricing) {
    return price_batch(solver, worker, first, end, pricing) &&
           load_batch(solver, worker, first, end, NULL);
}

bool wt_solver_route_stage(wt_solver *solver, int stage, int stage_count, wt_error *error) {
    wt_solver_update_costs(solver);
    bool ok = for_batches(solver, stage, stage_count, route_batch, &(wt_pricing){0}, error);
    collect_flows(solver, solver->class_flow);
    return ok;
}

static bool route_rest(wt_solver *solver, wt_worker *worker, int first, int end,
                       const void *pricing) {
    for (int i = first; i < end; i++) {
        if (wt_commodity_lacks_routes(&solver->commodities.items[i])) {
            return price_batch(solver, worker, first, end, pricing);
        }
    }
    return true;
}

bool wt_solver_route_rest(wt_solver *solver, wt_error *error) {
    wt_pricing pricing = {.least_saving = INFINITY, .most_idle_rounds = WT_KEEP_IDLE};
    wt_solver_update_costs(solver);
    return for_batches(solver, 0, 1, route_rest, &pricing, error);
}

static int by_class_and_origin(const void *left, const void *right) {
    const wt_commodity *a = left, *b = right;
    return a->class_index != b->class_index ? a->class_index - b->class_index
                                            : a->origin - b->origin;
}

static bool inherit_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                          const void *context) {
    const wt_solver *giver = context;
    const wt_commodities *earlier = &giver->commodities;
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        wt_commodity *heir = &solver->commodities.items[i];
        const wt_commodity *match = bsearch(heir, earlier->items, (size_t)earlier->count,
                                            sizeof *heir, by_class_and_origin);
        size_t offset = class_offset(solver, heir);
        wt_roads roads = {&solver->graph, solver->fixed_cost + offset, solver->print + offset,
                          solver->graph.sharers == giver->graph.sharers};
        ok = !match || wt_commodity_inherit(heir, match, &roads, &worker->error);
    }
    return ok;
}

bool wt_solver_inherit_routes(wt_solver *solver, const wt_solver *earlier, wt_error *error) {
    if (earlier->commodities.count > 0 &&
        !for_batches(solver, 0, 1, inherit_batch, earlier, error)) {
        return false;
    }
    for (int i = 0; i < solver->commodities.count; i++) {
        solver->inherited |= solver->commodities.items[i].step_count > 1;
    }
    return true;
}
