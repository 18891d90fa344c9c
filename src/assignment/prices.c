#include "assignment/prices.h"

#include "base/memory.h"

bool wt_prices_init(wt_prices *prices, const wt_problem *problem, wt_error *error) {
    prices->problem = problem;
    if (!WT_NEW(prices->of_link, problem->network->link_count, error)) {
        return false;
    }
    for (int link = 0; link < problem->network->link_count; link++) {
        const wt_link *road = &problem->network->links[link];
        const wt_latency *latency = &road->latency;
        wt_quartic *own = &prices->of_link[link];
        *own = (wt_quartic){latency->free_flow_time, latency->free_flow_time * latency->alpha,
                            road->preload, -1};
        if (latency->kind == WT_BPR && latency->alpha == 0) {
            own->per_flow = 0;
        } else if (latency->kind == WT_BPR && latency->beta == 4 && !problem->system_optimum) {
            own->per_flow = 1 / latency->capacity;
        }
    }
    return true;
}
