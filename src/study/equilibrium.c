#include "study/equilibrium.h"

#include "assignment/reference.h"
#include "base/limits.h"
#include "base/memory.h"
#include "network/reach.h"
#include "study/appraisal/baseline.h"

#include <math.h>

struct wt_equilibrium {
    const wt_road_system *system;
    wt_equilibrium_settings settings;
    bool *in_force; /* by change */
    wt_baseline *own_baseline;
    const wt_solver *start; /* for the next solve, or NULL */

    /* All of this is made anew when `in_force` changes. */
    wt_problem problem;
    wt_network *changed_network; /* NULL while no change is in force */
    wt_routing routing;
    wt_solution routed_solution;
    wt_layer *layers;
    wt_matrix *served, *cut_off; /* by layer; both empty unless the layer has trips cut off */
    wt_curves curves;            /* this and the next two only where demand responds */
    wt_matrix *made;             /* by layer */
    wt_layer *made_layers;
    wt_solver *solver;
    wt_reference *reference;

    double intensities[WT_MAX_LAYERS]; /* of the last solve */
    wt_routes *routes;                 /* NULL until they are found for the last solve */
    wt_link_flows route_flows;
};

wt_equilibrium *wt_equilibrium_create(const wt_road_system *system,
                                      const wt_equilibrium_settings *settings, wt_error *error) {
    wt_equilibrium *equilibrium = NULL;
    if (!WT_NEW(equilibrium, 1, error)) {
        return NULL;
    }
    equilibrium->system = system;
    equilibrium->settings = *settings;
    if (settings->elastic && !settings->baseline) {
        equilibrium->settings.baseline = equilibrium->own_baseline =
            wt_baseline_create(settings->elastic, &settings->solver, error);
    }
    if ((settings->elastic && !equilibrium->settings.baseline) ||
        !WT_NEW(equilibrium->in_force, system->change_count, error) ||
        !WT_NEW(equilibrium->layers, system->layer_count, error) ||
        !WT_NEW(equilibrium->served, system->layer_count, error) ||
        !WT_NEW(equilibrium->made, system->layer_count, error) ||
        !WT_NEW(equilibrium->made_layers, system->layer_count, error) ||
        !WT_NEW(equilibrium->cut_off, system->layer_count, error)) {
        wt_equilibrium_free(equilibrium);
        return NULL;
    }
    equilibrium->problem = wt_road_system_problem(system);
    return equilibrium;
}

static void drop_routes(wt_equilibrium *equilibrium) {
    wt_routes_free(equilibrium->routes);
    wt_link_flows_clear(&equilibrium->route_flows);
    equilibrium->routes = NULL;
}

static void drop_problem(wt_equilibrium *equilibrium) {
    drop_routes(equilibrium);
    wt_solver_free(equilibrium->solver);
    wt_reference_free(equilibrium->reference);
    wt_curves_clear(&equilibrium->curves);
    wt_routing_clear(&equilibrium->routing);
    wt_network_free(equilibrium->changed_network);
    equilibrium->solver = NULL;
    equilibrium->reference = NULL;
    equilibrium->changed_network = NULL;
    for (int k = 0; equilibrium->cut_off && k < equilibrium->system->layer_count; k++) {
        wt_matrix_clear(&equilibrium->served[k]);
        wt_matrix_clear(&equilibrium->made[k]);
        wt_matrix_clear(&equilibrium->cut_off[k]);
    }
}

void wt_equilibrium_free(wt_equilibrium *equilibrium) {
    if (equilibrium) {
        drop_problem(equilibrium);
        wt_baseline_free(equilibrium->own_baseline);
        free(equilibrium->in_force);
        free(equilibrium->layers);
        free(equilibrium->served);
        free(equilibrium->made);
        free(equilibrium->made_layers);
        free(equilibrium->cut_off);
        free(equilibrium);
    }
}

/* Returns whether the changes in force differ from those before. */
static bool update_changes(wt_equilibrium *equilibrium, double time_h) {
    bool differ = false;
    for (int c = 0; c < equilibrium->system->change_count; c++) {
        bool in_force = wt_window_holds(equilibrium->system->changes[c].window, time_h);
        differ |= in_force != equilibrium->in_force[c];
        equilibrium->in_force[c] = in_force;
    }
    return differ;
}

static bool set_aside_cut_off(wt_equilibrium *equilibrium, int k, wt_error *error) {
    const wt_problem *routed = &equilibrium->routing.problem;
    wt_layer *layer = &equilibrium->layers[k];
    wt_matrix *served = &equilibrium->served[k];
    if (!wt_matrix_copy(served, layer->matrix, error) ||
        !wt_split_unreachable(routed->network, routed->classes[layer->class_index].banned, served,
                              &equilibrium->cut_off[k], error)) {
        return false;
    }
    if (equilibrium->cut_off[k].count > 0) {
        layer->matrix = served;
    } else {
        wt_matrix_clear(served);
    }
    return true;
}

static bool pose_problem(wt_equilibrium *equilibrium, double time_h, wt_error *error) {
    const wt_road_system *system = equilibrium->system;
    bool changed = false, access_varies = wt_road_system_access_varies(system);
    for (int c = 0; c < system->change_count; c++) {
        changed |= equilibrium->in_force[c];
    }
    equilibrium->problem = wt_road_system_problem(system);
    equilibrium->problem.system_optimum = equilibrium->settings.system_optimum;
    equilibrium->problem.layers = equilibrium->layers;
    if (changed) {
        equilibrium->changed_network = wt_road_system_network_at(system, time_h, error);
        if (!equilibrium->changed_network) {
            return false;
        }
        equilibrium->problem.network = equilibrium->changed_network;
    }
    for (int k = 0; k < system->layer_count; k++) {
        equilibrium->layers[k] = system->layers[k];
    }
    bool ok = wt_routing_init(&equilibrium->routing, &equilibrium->problem, error);
    for (int k = 0; ok && access_varies && k < system->layer_count; k++) {
        ok = set_aside_cut_off(equilibrium, k, error);
    }
    return ok;
}

static bool start_solver(wt_equilibrium *equilibrium, const wt_solver *earlier, wt_error *error) {
    const wt_solver_settings *settings = &equilibrium->settings.solver;
    const wt_problem *routed = &equilibrium->routing.problem;
    if (equilibrium->settings.glpk) {
        equilibrium->reference = wt_reference_create(routed, settings->gap, error);
        if (equilibrium->reference) {
            wt_reference_watch(equilibrium->reference, settings->progress, settings->context);
        }
        return equilibrium->reference != NULL;
    }
    equilibrium->solver = wt_solver_create_from(earlier, routed, settings, error);
    return equilibrium->solver != NULL;
}

/* The solver keeps the layers as given. Everyone else is shown the trips that are made. */
static bool start_curves(wt_equilibrium *equilibrium, wt_error *error) {
    wt_problem *routed = &equilibrium->routing.problem;
    const double *elasticities = equilibrium->settings.elastic->elasticities;
    bool ok = wt_curves_init(&equilibrium->curves, routed, elasticities, error);
    for (int k = 0; ok && k < routed->layer_count; k++) {
        ok = wt_matrix_copy(&equilibrium->made[k], routed->layers[k].matrix, error);
        equilibrium->made_layers[k] = routed->layers[k];
        equilibrium->made_layers[k].matrix = &equilibrium->made[k];
    }
    routed->layers = equilibrium->problem.layers = equilibrium->made_layers;
    if (equilibrium->solver) {
        wt_solver_respond(equilibrium->solver, &equilibrium->curves);
    } else {
        wt_reference_respond(equilibrium->reference, &equilibrium->curves);
    }
    return ok;
}

static bool pivot_curves(wt_equilibrium *equilibrium, wt_error *error) {
    wt_curves *curves = &equilibrium->curves;
    return wt_baseline_costs(equilibrium->settings.baseline, curves->pairs, curves->count,
                             curves->base_cost, error) &&
           wt_curves_pivot(curves, equilibrium->intensities, error);
}

void wt_equilibrium_start_from(wt_equilibrium *equilibrium, const wt_solver *earlier) {
    equilibrium->start = earlier;
}

wt_solver *wt_equilibrium_take_solver(wt_equilibrium *equilibrium) {
    wt_solver *solver = equilibrium->solver;
    equilibrium->solver = NULL;
    if (solver) {
        wt_solver_retire(solver);
    }
    return solver;
}

static bool renew(wt_equilibrium *equilibrium, double time_h, wt_error *error) {
    wt_solver *last = wt_equilibrium_take_solver(equilibrium);
    const wt_solver *earlier = equilibrium->start ? equilibrium->start : last;
    if (!earlier && equilibrium->settings.elastic) {
        earlier = wt_baseline_equilibrium(equilibrium->settings.baseline)->solver;
    }
    equilibrium->start = NULL;
    drop_problem(equilibrium);
    bool ok = pose_problem(equilibrium, time_h, error) &&
              start_solver(equilibrium, earlier, error) &&
              (!equilibrium->settings.elastic || start_curves(equilibrium, error));
    wt_solver_free(last);
    return ok;
}

/* Trips that pivot on unfinished costs are no nearer than those. */
static void heed_base(wt_equilibrium *equilibrium) {
    const wt_solution *base =
        &wt_baseline_equilibrium(equilibrium->settings.baseline)->routed_solution;
    wt_solution *own = &equilibrium->routed_solution;
    if (!base->converged) {
        own->converged = false;
        own->relative_gap = fmax(own->relative_gap, base->relative_gap);
    }
}

static bool solve_to(wt_equilibrium *equilibrium, double gap, int max_iterations, wt_error *error) {
    const double *intensities = equilibrium->intensities;
    wt_solution *routed = &equilibrium->routed_solution;
    drop_routes(equilibrium);
    if (equilibrium->solver) {
        wt_solver_aim(equilibrium->solver, gap, max_iterations);
    } else {
        wt_reference_aim(equilibrium->reference, gap);
    }
    bool ok = equilibrium->solver
                  ? wt_solver_solve(equilibrium->solver, intensities, routed, error)
                  : wt_reference_solve(equilibrium->reference, intensities, routed, error);
    if (ok && wt_equilibrium_curves(equilibrium)) {
        heed_base(equilibrium);
        wt_curves_settle(&equilibrium->curves, equilibrium->made);
        return wt_curves_check(&equilibrium->curves, equilibrium->problem.network, error);
    }
    return ok;
}

bool wt_equilibrium_solve(wt_equilibrium *equilibrium, double time_h, const double *intensities,
                          wt_solution *solution, wt_error *error) {
    if (equilibrium->settings.elastic &&
        !wt_baseline_solve(equilibrium->settings.baseline, time_h, error)) {
        return false;
    }
    bool stale = update_changes(equilibrium, time_h) || equilibrium->start ||
                 !(equilibrium->solver || equilibrium->reference);
    if (stale && !renew(equilibrium, time_h, error)) {
        return false;
    }
    const wt_solver_settings *settings = &equilibrium->settings.solver;
    bool responds = wt_equilibrium_curves(equilibrium), repeated = equilibrium->routes && !responds;
    for (int k = 0; k < equilibrium->system->layer_count; k++) {
        repeated &= intensities[k] == equilibrium->intensities[k];
        equilibrium->intensities[k] = intensities[k];
    }
    bool solved =
        repeated || ((!responds || pivot_curves(equilibrium, error)) &&
                     solve_to(equilibrium, settings->gap, settings->max_iterations, error));
    *solution =
        solved ? wt_equilibrium_fold(equilibrium, &equilibrium->routed_solution) : (wt_solution){0};
    return solved;
}

/* A problem that is hard to solve may never get there, so this takes at most a few times the
 * iterations that the gap asked for took. */
static bool tighten_gap(wt_equilibrium *equilibrium, wt_error *error) {
    const wt_solver_settings *settings = &equilibrium->settings.solver;
    wt_solution *routed = &equilibrium->routed_solution;
    int done = routed->iterations,
        more = (int)fmin(settings->max_iterations - done, 3.0 * done + 60);
    if (!routed->converged || routed->relative_gap <= WT_ROUTES_GAP || more < 1) {
        return true;
    }
    bool ok = solve_to(equilibrium, WT_ROUTES_GAP, more, error);
    done += routed->iterations;
    if (ok && routed->relative_gap > settings->gap) { /* the gap does not fall at every step */
        ok = solve_to(equilibrium, settings->gap, settings->max_iterations, error);
        done += routed->iterations;
    }
    routed->iterations = done;
    return ok;
}

/* The routes' own gap knows nothing of the curves, so their term is added at its costs. */
static void add_mismatch(wt_equilibrium *equilibrium) {
    wt_curves *curves = &equilibrium->curves;
    size_t count, own = 0;
    const wt_route_pair *pairs = wt_routes_pairs(equilibrium->routes, &count);
    double mismatch = 0, total = 0;
    for (const wt_route_pair *pair = pairs; pair < pairs + count && own < curves->count; pair++) {
        wt_od ends = {pair->class_index, pair->origin, pair->destination};
        if (wt_od_order(ends, curves->pairs[own]) == 0) {
            curves->cost[own] = pair->least_cost;
            total += pair->volume * pair->least_cost;
            mismatch += wt_curve_mismatch(curves, own++, pair->least_cost, 0);
        }
    }
    equilibrium->routed_solution.relative_gap += total > 0 ? mismatch / total : 0;
}

bool wt_equilibrium_find_routes(wt_equilibrium *equilibrium, const wt_matrix *more_pairs,
                                wt_solution *solution, wt_error *error) {
    if (equilibrium->routes) {
        return true;
    }
    wt_problem problem = equilibrium->routing.problem;
    wt_layer layers[WT_MAX_LAYERS + WT_MAX_CLASSES];
    double weights[WT_MAX_LAYERS + WT_MAX_CLASSES] = {0}, gap = equilibrium->settings.solver.gap;
    for (int k = 0; k < problem.layer_count; k++) {
        layers[k] = problem.layers[k];
        weights[k] = equilibrium->intensities[k];
    }
    for (int c = 0; more_pairs && c < problem.class_count; c++) {
        layers[problem.layer_count++] = (wt_layer){more_pairs, c};
    }
    problem.layers = layers;
    if (!tighten_gap(equilibrium, error)) {
        return false;
    }
    wt_solution *routed = &equilibrium->routed_solution;
    equilibrium->routes =
        wt_routes_create(&problem, weights, routed, fmin(WT_ROUTES_TOLERANCE, gap / 100), error);
    bool ok = equilibrium->routes &&
              wt_link_flows_init(&equilibrium->route_flows, &problem, error) &&
              wt_routes_adopt(equilibrium->routes, gap, &equilibrium->route_flows, routed, error);
    if (ok && wt_equilibrium_curves(equilibrium) && routed->route_miss == 0) {
        add_mismatch(equilibrium);
        heed_base(equilibrium);
    }
    routed->converged |= routed->relative_gap <= gap;
    *solution = wt_equilibrium_fold(equilibrium, routed);
    if (!ok) {
        drop_routes(equilibrium);
    }
    return ok;
}

const wt_routes *wt_equilibrium_routes(const wt_equilibrium *equilibrium) {
    return equilibrium->routes;
}

wt_routed wt_equilibrium_routed(const wt_equilibrium *equilibrium) {
    return (wt_routed){&equilibrium->routing.problem, &equilibrium->routed_solution,
                       equilibrium->routing.expansion.passages};
}

wt_solution wt_equilibrium_fold(wt_equilibrium *equilibrium, const wt_solution *routed) {
    return wt_routing_fold(&equilibrium->routing, routed);
}

bool wt_equilibrium_sensitivity(const wt_equilibrium *equilibrium, int layer, double *flow_change,
                                wt_error *error) {
    const wt_problem *routed = &equilibrium->routing.problem;
    double *change = NULL;
    bool ok = WT_NEW(change, routed->network->link_count, error) &&
              wt_solver_sensitivity(equilibrium->solver, layer, change, error);
    if (ok) {
        wt_sum_by_road(routed, change, flow_change);
    }
    free(change);
    return ok;
}

const wt_problem *wt_equilibrium_problem(const wt_equilibrium *equilibrium) {
    return &equilibrium->problem;
}

wt_solver *wt_equilibrium_solver(const wt_equilibrium *equilibrium) {
    return equilibrium->solver;
}

const wt_curves *wt_equilibrium_curves(const wt_equilibrium *equilibrium) {
    return equilibrium->curves.pairs ? &equilibrium->curves : NULL;
}

const wt_matrix *wt_equilibrium_cut_off(const wt_equilibrium *equilibrium, int layer) {
    return &equilibrium->cut_off[layer];
}
