#include "study/totals.h"

#include <math.h>
#include <string.h>

double wt_saturation(const wt_network *network, const wt_solution *solution, int link) {
    const wt_link *road = &network->links[link];
    return wt_link_has_capacity(road) && !road->closed
               ? (solution->load[link] + road->preload) / road->latency.capacity
               : NAN;
}

/* The time of a connector that we made rises with its flow, but not for congestion. */
static bool only_spreads_trips(const wt_network *network, const wt_link *link) {
    return link->latency.slope > 0 && link->line == 0 &&
           (!network->nodes[link->from].through || !network->nodes[link->to].through) &&
           strcmp(wt_names_at(&network->labels, link->type), "connector") == 0;
}

wt_totals wt_totals_of(const wt_network *network, const wt_solution *solution) {
    wt_totals totals = {.vehicle_hours = solution->turn_time};
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        double flow = solution->flow[link];
        totals.vehicle_hours += flow * solution->time[link];
        double delay = fmax(0, solution->time[link] - road->latency.free_flow_time);
        totals.delay_hours += only_spreads_trips(network, road) ? 0 : flow * delay;
        totals.vehicle_distance += flow * road->length;
        totals.toll_revenue += flow * road->toll;
        totals.links_over_capacity += wt_saturation(network, solution, link) > 1;
    }
    totals.vehicle_hours *= network->unit_hours;
    totals.delay_hours *= network->unit_hours;
    return totals;
}

double wt_link_costs(const wt_problem *problem, const wt_solution *solution) {
    size_t link_count = (size_t)problem->network->link_count;
    long double cost = 0;
    for (int link = 0; link < problem->network->link_count; link++) {
        for (int c = 0; c < problem->class_count; c++) {
            double flow = solution->class_flow[(size_t)c * link_count + (size_t)link];
            cost += flow > 0 ? flow * (solution->time[link] + wt_fixed_cost(problem, c, link)) : 0;
        }
    }
    return (double)cost;
}

/* With E the excess cost (gap times total cost), monotone latencies give sum(slope * error^2) <= E
 * for the errors in flow. Total time then moves by about E through the flows and, by Cauchy and
 * Schwarz, by at most sqrt(E * sum(slope * flow^2)) through the times. */
double wt_time_uncertainty(const wt_problem *problem, const wt_solution *solution) {
    double stiffness = 0;
    for (int link = 0; link < problem->network->link_count; link++) {
        double flow = solution->flow[link], load = solution->load[link];
        stiffness += flow > 0 ? wt_link_price(problem, link, load).slope * load * flow : 0;
    }
    double excess = fmax(solution->relative_gap, 1e-15) * wt_link_costs(problem, solution);
    return excess + sqrt(excess * stiffness);
}

int wt_largest(const double *values, size_t count, size_t *best, int limit) {
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(values[i] > (found < limit ? 0 : values[best[limit - 1]]))) {
            continue;
        }
        int at = found < limit ? found++ : limit - 1;
        for (; at > 0 && values[best[at - 1]] < values[i]; at--) {
            best[at] = best[at - 1];
        }
        best[at] = i;
    }
    return found;
}
