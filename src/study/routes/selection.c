#include "study/routes/selection.h"

#include "base/memory.h"

static bool has_chosen_ends(const wt_selection *selection, const wt_route_pair *pair) {
    return (!selection->from || selection->from[pair->origin]) &&
           (!selection->to || selection->to[pair->destination]) &&
           (!selection->zones || selection->zones[pair->origin] ||
            selection->zones[pair->destination]);
}

void wt_add_by_road(const wt_problem *routed, double *of_link, double factor, double *of_road) {
    wt_sum_by_road(routed, of_link, of_link);
    for (int road = 0; road < wt_road_count(routed); road++) {
        of_road[road] += factor * of_link[road];
    }
}

bool wt_selection_add(wt_selection *selection, const wt_pairs *ledger,
                      const wt_equilibrium *equilibrium, double hours, wt_error *error) {
    if (!wt_selection_is_asked(selection)) {
        return true;
    }
    const wt_problem *routed = wt_equilibrium_routed(equilibrium).problem;
    const wt_routes *routes = wt_equilibrium_routes(equilibrium);
    size_t count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &count);
    double *among = NULL, *volume = NULL, *flow = NULL;
    bool done =
        WT_NEW(among, count, error) && WT_NEW(volume, count, error) &&
        WT_NEW(flow, routed->network->link_count, error) &&
        (selection->vehicles || (WT_NEW(selection->vehicles, wt_road_count(routed), error) &&
                                 WT_NEW(selection->trips, ledger->count, error)));
    for (size_t p = 0; done && p < count; p++) {
        volume[p] = among[p] = has_chosen_ends(selection, &pairs[p]) ? pairs[p].volume : 0;
    }
    wt_route_filter filter = {selection->links, selection->all, among};
    done = done && (selection->links ? wt_routes_select(routes, &filter, volume, flow, error)
                                     : wt_routes_load(routes, volume, flow, error));
    for (size_t p = 0; done && p < count; p++) {
        if (volume[p] > WT_NEGLIGIBLE_SHARE * pairs[p].volume) {
            selection->trips[wt_pairs_place(ledger, &pairs[p])] += hours * volume[p];
        }
    }
    if (done) {
        wt_add_by_road(routed, flow, hours, selection->vehicles);
    }
    free(among);
    free(volume);
    free(flow);
    return done;
}

void wt_selection_clear(wt_selection *selection) {
    free(selection->links);
    free(selection->from);
    free(selection->to);
    free(selection->zones);
    free(selection->vehicles);
    free(selection->trips);
    *selection = (wt_selection){0};
}
