#include "study/optimum.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* What the optimum minimises, for any flows. */
static bool total_cost(const wt_problem *problem, const wt_solution *solution, double *cost,
                       wt_error *error) {
    wt_link_flows flows = {0};
    bool done = wt_link_flows_init(&flows, problem, error);
    if (done) {
        wt_solution costed = {0};
        memcpy(flows.class_flow, solution->class_flow,
               sizeof(double) * (size_t)problem->class_count *
                   (size_t)problem->network->link_count);
        wt_link_flows_summarise(&flows, problem, &costed);
        *cost = costed.objective;
    }
    wt_link_flows_clear(&flows);
    return done;
}

/* The classes' toll factor; where they differ, their mean by flow. */
static double common_toll_factor(const wt_problem *problem, const wt_solution *solution,
                                 bool *differ) {
    size_t link_count = (size_t)problem->network->link_count;
    double first = problem->classes[problem->layers[0].class_index].toll_factor;
    double weighted = 0, total = 0;
    for (int c = 0; c < problem->class_count; c++) {
        for (size_t link = 0; link < link_count; link++) {
            double flow = solution->class_flow[(size_t)c * link_count + link];
            weighted += flow * problem->classes[c].toll_factor;
            total += flow;
            *differ |= flow > 0 && problem->classes[c].toll_factor != first;
        }
    }
    return *differ ? weighted / total : first;
}

static void set_tolls(wt_optimum *optimum, const wt_problem *problem, const wt_solution *solution) {
    const wt_network *network = problem->network;
    double factor = common_toll_factor(problem, solution, &optimum->approximate);
    optimum->sets_factor = factor == 0;
    for (int link = 0; link < network->link_count; link++) {
        double price = wt_link_price(problem, link, solution->load[link]).value;
        double marginal = fmax(0, price - solution->time[link]);
        optimum->marginal_toll[link] = marginal;
        optimum->toll[link] =
            factor == 0 ? marginal : network->links[link].toll + marginal / factor;
    }
}

bool wt_optimum_assess(wt_optimum *optimum, const wt_road_system *system,
                       wt_equilibrium_settings settings, double time_h, const double *intensities,
                       const wt_equilibrium *optimal, const wt_solution *solution,
                       wt_error *error) {
    const wt_problem *problem = wt_equilibrium_problem(optimal);
    settings.system_optimum = false;
    wt_equilibrium *selfish = wt_equilibrium_create(system, &settings, error);
    wt_solution equilibrium;
    double cost = 0;
    bool done = selfish && WT_NEW(optimum->marginal_toll, problem->network->link_count, error) &&
                WT_NEW(optimum->toll, problem->network->link_count, error) &&
                wt_equilibrium_solve(selfish, time_h, intensities, &equilibrium, error) &&
                total_cost(wt_equilibrium_routed(optimal).problem,
                           wt_equilibrium_routed(selfish).solution, &cost, error);
    if (done) {
        optimum->price_of_anarchy = solution->objective > 0 ? cost / solution->objective : 1;
        optimum->selfish_travel_time = equilibrium.total_travel_time;
        optimum->selfish_gap = equilibrium.relative_gap;
        optimum->selfish_converged = equilibrium.converged;
        set_tolls(optimum, problem, solution);
    }
    wt_equilibrium_free(selfish);
    return done;
}

void wt_optimum_clear(wt_optimum *optimum) {
    free(optimum->marginal_toll);
    free(optimum->toll);
    *optimum = (wt_optimum){0};
}
