#include "assignment/survey.h"

#include "base/memory.h"

#include <string.h>

bool wt_surveyor_init(wt_surveyor *surveyor, const wt_graph *graph, wt_error *error) {
    wt_surveyor_clear(surveyor);
    return WT_NEW(surveyor->dear, graph->link_count + 8, error) && /* read eight at a time */
           WT_NEW(surveyor->dear_links, graph->link_count + 8, error) &&
           WT_NEW(surveyor->visited, graph->link_count, error) &&
           WT_NEW(surveyor->taken, graph->link_count, error);
}

void wt_surveyor_clear(wt_surveyor *surveyor) {
    free(surveyor->dear);
    free(surveyor->dear_links);
    free(surveyor->visited);
    free(surveyor->taken);
    *surveyor = (wt_surveyor){0};
}

/* Notes what the commodity's alternatives have taken to and from the dear links. */
static void visit_alternatives(wt_surveyor *surveyor, const wt_survey *survey, int lane) {
    const wt_commodity *commodity = &survey->commodities[lane];
    const wt_lane_set *dear = surveyor->dear, own = (wt_lane_set)(1 << lane);
    for (int i = 0; i < commodity->alternative_count; i++) {
        const wt_alternative *route = &commodity->alternatives[i];
        if (route->flow == 0) {
            continue;
        }
        wt_swap swap = survey->swaps->items[route->swap];
        wt_quanta shift = wt_print_sign(route->print) * route->flow;
        for (const int *link = swap.first; link < swap.end; link++) {
            if (dear[*link] & own) {
                surveyor->taken[*link][lane] += link < swap.middle ? shift : -shift;
                surveyor->visited[*link] |= own;
            }
        }
    }
}

static void add_link(wt_surveyor *surveyor, const wt_survey *survey, int link, wt_priced *priced) {
    for (unsigned lanes = surveyor->dear[link]; lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        wt_quanta quanta = wt_fold_flow(survey->fold, &survey->commodities[lane], link,
                                        surveyor->taken[link][lane]);
        double flow = survey->quantum * (double)quanta;
        double reduced =
            wt_reduced_cost(survey->distances, survey->graph, survey->costs, lane, link);
        double least = flow < reduced ? flow : reduced;
        priced[lane].excess += flow * reduced;
        priced[lane].squared_residual += least * least;
        surveyor->taken[link][lane] = 0;
    }
    surveyor->visited[link] = 0;
}

void wt_survey_batch(wt_surveyor *surveyor, const wt_survey *survey, wt_priced *priced) {
    wt_lane_set *dear = surveyor->dear;
    const wt_lane_set *visited = surveyor->visited;
    const wt_lane_set *on_main = wt_fold_taken_links(survey->fold, survey->commodities);
    int links = survey->graph->link_count;
    wt_find_dear_links(survey->distances, survey->graph, survey->costs, dear);
    for (int lane = 0; lane < survey->count; lane++) {
        priced[lane] = (wt_priced){.unreachable = -1};
        visit_alternatives(surveyor, survey, lane);
    }
    for (int link = 0; link < links; link++) {
        dear[link] &= on_main[link] | visited[link];
    }
    int *list = surveyor->dear_links, count = 0;
    for (int first = 0; first < links; first += 8) {
        uint64_t eight;
        memcpy(&eight, dear + first, sizeof eight);
        for (int link = first; eight && link < first + 8; link++) {
            list[count] = link;
            count += dear[link] != 0;
        }
    }
    for (int i = 0; i < count; i++) {
        wt_fold_fetch(survey->fold, &survey->commodities[__builtin_ctz(dear[list[i]])], list[i]);
    }
    for (int i = 0; i < count; i++) {
        add_link(surveyor, survey, list[i], priced);
    }
}
