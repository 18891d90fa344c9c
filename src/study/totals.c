#include "study/totals.h"

#include <math.h>

double wt_saturation(const wt_network *network, const wt_solution *solution, int link) {
    const wt_link *road = &network->links[link];
    return wt_link_has_capacity(road) && !road->closed
               ? (solution->load[link] + road->preload) / road->latency.capacity
               : NAN;
}

wt_totals wt_totals_of(const wt_network *network, const wt_solution *solution) {
    wt_totals totals = {.vehicle_hours = solution->turn_time};
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        double flow = solution->flow[link];
        totals.vehicle_hours += flow * solution->time[link];
        totals.delay_hours += flow * fmax(0, solution->time[link] - road->latency.free_flow_time);
        totals.vehicle_distance += flow * road->length;
        totals.toll_revenue += flow * road->toll;
        totals.links_over_capacity += wt_saturation(network, solution, link) > 1;
    }
    totals.vehicle_hours *= network->unit_hours;
    totals.delay_hours *= network->unit_hours;
    return totals;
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
