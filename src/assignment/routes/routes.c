#include "assignment/routes/forest.h"

#include "assignment/routes/shares.h"
#include "base/limits.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>

enum {
    MOST_TRIES = 4
};

static const double LARGEST_MISS = 1e-3; /* relative, of routes that are adopted */
static const double WIDEST_TIE = 1e-3;   /* as a share of the mean cost of a trip */

/* The loads to meet, and what is known of their precision. */
typedef struct target {
    const wt_problem *problem;
    const wt_solution *solution;
    double *load; /* NaN on links of constant cost */
    double mean_load, mean_cost, tolerance;
    bool cut_short; /* the last fit ran out of effort, which a wider tie would only make worse */
} target;

/* What all vehicles pay. */
static long double total_cost(const wt_problem *problem, const wt_solution *solution) {
    int links = problem->network->link_count;
    long double total = 0;
    for (int link = 0; link < links; link++) {
        double price = wt_link_price(problem, link, solution->load[link]).value;
        for (int c = 0; c < problem->class_count; c++) {
            double flow = solution->class_flow[c * links + link];
            total += flow > 0 ? flow * (price + wt_fixed_cost(problem, c, link)) : 0;
        }
    }
    return total;
}

static void set_target(target *aim, const wt_routes *routes) {
    const wt_problem *problem = aim->problem;
    int loaded = 0;
    double trips = 0, most_load = 0, total_load = 0;
    for (size_t p = 0; p < routes->pair_count; p++) {
        trips += routes->pairs[p].volume;
        most_load += routes->pairs[p].volume * problem->classes[routes->pairs[p].class_index].pce;
    }
    for (int link = 0; link < wt_road_count(problem); link++) {
        loaded += aim->solution->load[link] > 0;
        total_load += aim->solution->load[link];
    }
    aim->mean_load = loaded ? total_load / loaded : 1;
    aim->mean_cost = trips > 0 ? (double)total_cost(problem, aim->solution) / trips : 0;
    for (int link = 0; link < wt_road_count(problem); link++) {
        double rise =
            wt_link_price(problem, link, most_load).value - wt_link_price(problem, link, 0).value;
        bool constant = rise <= WT_ROUTES_GAP * aim->mean_cost;
        aim->load[link] = constant ? NAN : aim->solution->load[link];
    }
}

static void measure_miss(wt_route_fit *fit, const target *aim, const double *load) {
    fit->miss = fit->relative_miss = 0;
    fit->link = -1;
    for (int link = 0; link < wt_road_count(aim->problem); link++) {
        double miss = fabs(load[link] - aim->load[link]);
        if (miss > fit->miss) {
            fit->miss = miss;
            fit->link = link;
        }
        fit->relative_miss = fmax(fit->relative_miss, miss / (aim->load[link] + aim->mean_load));
    }
}

static bool fit_with_tie(wt_routes *routes, target *aim, double tie, wt_error *error) {
    double pce[WT_MAX_CLASSES], *demand = NULL, *load = NULL;
    for (int c = 0; c < routes->problem.class_count; c++) {
        pce[c] = routes->problem.classes[c].pce;
    }
    bool ok = wt_forest_grow(routes, aim->solution->load, tie, error) &&
              (demand = wt_forest_load(routes, NULL, pce, error)) != NULL &&
              WT_NEW(load, routes->problem.network->link_count, error);
    wt_share_goal goal = {aim->problem, demand, aim->load, aim->mean_load, aim->tolerance};
    ok = ok && wt_shares_fit(&routes->choices, &goal, load, &aim->cut_short, error);
    if (ok) {
        routes->fit.gap = aim->solution->relative_gap;
        measure_miss(&routes->fit, aim, load);
    }
    free(demand);
    free(load);
    return ok;
}

/* At a finite gap the routes in use differ a little in cost. Too narrow a tie leaves some out, and
 * the loads cannot be met; too wide a one lets in dearer routes, which the fit must then empty. So
 * it starts at what the gap suggests, and widens while the loads are missed. */
static bool fit_loads(wt_routes *routes, target *aim, wt_error *error) {
    double gap = fmax(aim->solution->relative_gap, WT_ROUTES_GAP);
    double near_enough = fmax(aim->tolerance, fmax(1e-8, 1000 * gap));
    double tie = fmin(pow(gap, 0.7), WIDEST_TIE), best_tie = tie, least_miss = INFINITY;
    for (int tries = 1;; tries++) {
        if (!fit_with_tie(routes, aim, tie * aim->mean_cost, error)) {
            return false;
        }
        if (routes->fit.relative_miss < 0.5 * least_miss) {
            least_miss = routes->fit.relative_miss;
            best_tie = tie;
        }
        if (least_miss <= near_enough || aim->cut_short || tries == MOST_TRIES ||
            tie == WIDEST_TIE) {
            return tie == best_tie || fit_with_tie(routes, aim, best_tie * aim->mean_cost, error);
        }
        tie = fmin(30 * tie, WIDEST_TIE);
    }
}

/* A route's probability is the product of its options' shares, so the entropy adds up by choice. */
static bool measure_entropy(wt_routes *routes, wt_error *error) {
    const wt_choices *choices = &routes->choices;
    double *flow = wt_forest_load(routes, NULL, NULL, error);
    if (!flow) {
        return false;
    }
    wt_choices_spread(choices, choices->share, flow);
    for (int choice = 0; choice < choices->count; choice++) {
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            double share = choices->share[o];
            routes->fit.entropy -=
                share > 0 ? flow[choices->link_count + choice] * share * log(share) : 0;
        }
    }
    free(flow);
    return true;
}

wt_routes *wt_routes_create(const wt_problem *problem, const double *intensities,
                            const wt_solution *solution, double tolerance, wt_error *error) {
    wt_routes *routes = NULL;
    if (!WT_NEW(routes, 1, error)) {
        return NULL;
    }
    routes->problem = *problem;
    routes->problem.layers = NULL;
    target aim = {.problem = problem,
                  .solution = solution,
                  .tolerance = fmax(tolerance, solution->relative_gap)};
    bool ok = wt_forest_list_pairs(routes, problem, intensities, error) &&
              WT_NEW(aim.load, problem->network->link_count, error);
    if (ok) {
        set_target(&aim, routes);
    }
    ok = ok && fit_loads(routes, &aim, error) && measure_entropy(routes, error);
    free(aim.load);
    if (!ok) {
        wt_routes_free(routes);
        return NULL;
    }
    return routes;
}

void wt_routes_free(wt_routes *routes) {
    if (routes) {
        for (int t = 0; t < routes->tree_count; t++) {
            free(routes->trees[t].twigs);
        }
        free(routes->trees);
        free(routes->pairs);
        free(routes->twig_of_pair);
        wt_choices_clear(&routes->choices);
        free(routes);
    }
}

static bool own_solution(wt_routes *routes, wt_link_flows *flows, wt_solution *solution,
                         wt_error *error) {
    const wt_problem *problem = &routes->problem;
    if (!wt_routes_class_flows(routes, flows->class_flow, error)) {
        return false;
    }
    wt_link_flows_summarise(flows, problem, solution);
    if (!wt_forest_grow(routes, flows->load, NAN, error)) {
        return false;
    }
    long double least = 0, paid = total_cost(problem, solution);
    for (size_t p = 0; p < routes->pair_count; p++) {
        const wt_route_pair *pair = &routes->pairs[p];
        least += pair->volume > 0 ? pair->volume * pair->least_cost : 0;
    }
    solution->relative_gap = paid > 0 ? fmax(0, (double)(1 - least / paid)) : 0;
    return true;
}

bool wt_routes_adopt(wt_routes *routes, double gap, wt_link_flows *flows, wt_solution *solution,
                     wt_error *error) {
    wt_solution own = *solution;
    if (!own_solution(routes, flows, &own, error)) {
        return false;
    }
    if (routes->fit.relative_miss <= LARGEST_MISS &&
        own.relative_gap <= fmax(gap, solution->relative_gap)) {
        *solution = own;
        return true;
    }
    solution->route_miss = DBL_MIN;
    for (int link = 0; link < wt_road_count(&routes->problem); link++) {
        solution->route_miss =
            fmax(solution->route_miss, fabs(own.load[link] - solution->load[link]));
    }
    return wt_forest_grow(routes, solution->load, NAN, error);
}

void wt_route_fit_add(wt_route_fit *worst, wt_route_fit fit) {
    worst->link = fit.miss >= worst->miss ? fit.link : worst->link;
    worst->miss = fmax(worst->miss, fit.miss);
    worst->relative_miss = fmax(worst->relative_miss, fit.relative_miss);
    worst->gap = fmax(worst->gap, fit.gap);
    worst->entropy = fit.entropy;
    worst->loops_cut |= fit.loops_cut;
}

wt_route_fit wt_routes_fit(const wt_routes *routes) {
    return routes->fit;
}

const wt_route_pair *wt_routes_pairs(const wt_routes *routes, size_t *count) {
    *count = routes->pair_count;
    return routes->pairs;
}
