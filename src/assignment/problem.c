#include "assignment/problem.h"

#include "base/limits.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

void wt_sum_by_road(const wt_problem *problem, const double *of_link, double *of_road) {
    memmove(of_road, of_link, (size_t)wt_road_count(problem) * sizeof *of_road);
    for (int copy = problem->first_copy; wt_is_copy(problem, copy); copy++) {
        of_road[problem->road_of_link[copy]] += of_link[copy];
    }
}

void wt_share_loads(const wt_problem *problem, double *load) {
    if (problem->copy_count > 0) {
        wt_sum_by_road(problem, load, load);
    }
    for (int copy = problem->first_copy; wt_is_copy(problem, copy); copy++) {
        load[copy] = load[problem->road_of_link[copy]];
    }
}

bool wt_problem_check(const wt_problem *problem, wt_error *error) {
    if (problem->layer_count > WT_MAX_LAYERS || problem->class_count > WT_MAX_CLASSES) {
        return wt_refuse(error, "%d demand layers in %d classes; the limits are %d and %d",
                         problem->layer_count, problem->class_count, WT_MAX_LAYERS, WT_MAX_CLASSES);
    }
    const wt_network *network = problem->network;
    for (int c = 0; c < problem->class_count; c++) {
        for (int link = 0; link < network->link_count; link++) {
            double fixed = wt_fixed_cost(problem, c, link);
            if (!(fixed >= 0 || fixed + wt_link_price(problem, link, 0).value >= 0)) {
                return wt_refuse(error,
                                 "link %s would cost less than nothing: its toll and length count "
                                 "for %g; change them or their factors",
                                 wt_names_at(&network->link_ids, link), fixed);
            }
        }
    }
    return true;
}

bool wt_refuse_no_route(const wt_problem *problem, int origin, int destination, wt_error *error) {
    const wt_names *ids = &problem->network->node_ids;
    return wt_refuse(error,
                     "there is demand but no route from %s to %s; add a link or remove the demand",
                     wt_names_at(ids, origin), wt_names_at(ids, destination));
}

bool wt_refuse_overflow(const wt_problem *problem, int link, double load, wt_error *error) {
    return wt_refuse(error,
                     "the time on link %s overflows at a flow of %g; check its capacity, its power "
                     "and the unit of the demand",
                     wt_names_at(&problem->network->link_ids, link), load);
}

double wt_fixed_cost(const wt_problem *problem, int class_index, int link) {
    const wt_class *vehicles = &problem->classes[class_index];
    const wt_link *road = &problem->network->links[link];
    if (road->closed || (vehicles->banned && vehicles->banned[link])) {
        return INFINITY;
    }
    return vehicles->toll_factor * road->toll + vehicles->distance_factor * road->length;
}

/* Where the slope jumps up at capacity, so does the marginal cost, and an optimum that sits on the
 * jump would have no vanishing gap. So the jump is spread over the last 0.01% of capacity. */
static void round_corner(const wt_latency *latency, double flow, wt_delay *delay) {
    double width = 1e-4 * latency->capacity, into = flow - (latency->capacity - width);
    if (into > 0 && flow * (1 / latency->capacity) <= 1) {
        double steepness = fmax(0, wt_latency_corner(latency)) / width;
        delay->slope += steepness * into;
        delay->curvature += steepness;
    }
}

wt_price wt_link_price(const wt_problem *problem, int link, double load) {
    const wt_link *road = &problem->network->links[link];
    load = load > 0 ? load : 0;
    wt_delay delay = wt_latency_at(&road->latency, road->preload + load);
    if (!problem->system_optimum) {
        return (wt_price){delay.time, delay.slope};
    }
    round_corner(&road->latency, road->preload + load, &delay);
    return (wt_price){delay.time + load * delay.slope, 2 * delay.slope + load * delay.curvature};
}

double wt_link_objective(const wt_problem *problem, int link, double load) {
    const wt_link *road = &problem->network->links[link];
    if (problem->system_optimum) {
        return load * wt_latency_time(&road->latency, road->preload + load);
    }
    return wt_latency_integral(&road->latency, road->preload + load) -
           (road->preload > 0 ? wt_latency_integral(&road->latency, road->preload) : 0);
}

bool wt_link_flows_init(wt_link_flows *flows, const wt_problem *problem, wt_error *error) {
    size_t links = (size_t)problem->network->link_count;
    *flows = (wt_link_flows){0};
    return WT_NEW(flows->flow, links, error) && WT_NEW(flows->load, links, error) &&
           WT_NEW(flows->time, links, error) &&
           WT_NEW(flows->class_flow, links * (size_t)problem->class_count, error);
}

void wt_link_flows_clear(wt_link_flows *flows) {
    free(flows->flow);
    free(flows->load);
    free(flows->time);
    free(flows->class_flow);
    *flows = (wt_link_flows){0};
}

void wt_link_flows_find_loads(wt_link_flows *flows, const wt_problem *problem) {
    size_t links = (size_t)problem->network->link_count;
    memset(flows->load, 0, links * sizeof *flows->load);
    for (int c = 0; c < problem->class_count; c++) {
        const double *vehicles = flows->class_flow + (size_t)c * links;
        double pce = problem->classes[c].pce;
        for (size_t link = 0; link < links; link++) {
            flows->load[link] += vehicles[link] > 0 ? pce * vehicles[link] : 0;
        }
    }
    wt_share_loads(problem, flows->load);
}

void wt_link_flows_summarise(wt_link_flows *flows, const wt_problem *problem,
                             wt_solution *solution) {
    const wt_network *network = problem->network;
    long double objective = 0, travel_time = 0;
    wt_link_flows_find_loads(flows, problem);
    for (int link = 0; link < network->link_count; link++) {
        double flow = 0, load = flows->load[link], fixed = 0;
        for (int c = 0; c < problem->class_count; c++) {
            double vehicles = flows->class_flow[c * network->link_count + link];
            if (vehicles > 0) {
                flow += vehicles;
                fixed += problem->classes[c].pce * vehicles * wt_fixed_cost(problem, c, link);
            }
        }
        const wt_link *road = &network->links[link];
        flows->flow[link] = flow;
        flows->time[link] = wt_latency_time(&road->latency, road->preload + load);
        objective +=
            (wt_is_copy(problem, link) ? 0 : wt_link_objective(problem, link, load)) + fixed;
        travel_time += flow * flows->time[link];
    }
    solution->objective = (double)objective;
    solution->total_travel_time = (double)travel_time;
    solution->flow = flows->flow;
    solution->load = flows->load;
    solution->time = flows->time;
    solution->class_flow = flows->class_flow;
}
