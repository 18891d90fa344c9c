#include "assignment/inherit.h"

#include "base/memory.h"

#include <math.h>

/* What has become of one of the earlier steps. */
typedef struct successor {
    uint64_t print; /* of the links up to it */
    int step;       /* the heir's */
    int node;       /* where it ends, or -1 if it cannot be driven */
} successor;

/* Nothing about the network is taken on trust, so the routes are valid whatever has changed. */
static bool can_drive(const wt_roads *roads, int from, bool at_origin, int link) {
    const wt_graph *graph = roads->graph;
    return link < graph->link_count && graph->tail[link] == from &&
           (at_origin || graph->through[from]) && isfinite(roads->fixed_cost[link]);
}

static void inherit_steps(wt_commodity *heir, const wt_commodity *earlier, const wt_roads *roads,
                          successor *successors) {
    successors[0] = (successor){.node = heir->origin};
    for (int i = 1; i < earlier->step_count; i++) {
        wt_step step = earlier->steps[i];
        successor parent = successors[step.parent];
        successors[i].node = -1;
        if (can_drive(roads, parent.node, step.parent == 0, step.link)) {
            successors[i] = (successor){parent.print + roads->print_of_link[step.link],
                                        heir->step_count, roads->graph->head[step.link]};
            heir->steps[heir->step_count++] = (wt_step){parent.step, step.link};
        }
    }
    heir->steps_when_pruned = earlier->steps_when_pruned;
}

/* Lists `route` after the heir's alternatives, if it still leads to the pair's destination. */
static void offer_route(wt_commodity *heir, int pair_number, wt_alternative route,
                        const successor *successors) {
    successor end = successors[route.last_step];
    if (route.last_step > 0 && end.node == heir->pairs[pair_number].destination) {
        heir->alternatives[heir->alternative_count++] =
            (wt_alternative){.flow = route.flow,
                             .print = end.print,
                             .pair = pair_number,
                             .last_step = end.step,
                             .idle_rounds = route.idle_rounds};
    }
}

/* Makes the busiest of the routes listed from `first` on the pair's main one. */
static void choose_main(wt_commodity *heir, wt_pair *pair, int first) {
    wt_alternative *begin = heir->alternatives + first, *busiest = begin;
    wt_alternative *end = heir->alternatives + heir->alternative_count;
    if (begin == end) {
        return;
    }
    for (wt_alternative *route = begin; route < end; route++) {
        pair->demand += route->flow;
        busiest = route->flow > busiest->flow ? route : busiest;
    }
    wt_alternative chosen = *busiest;
    pair->last_step = chosen.last_step;
    *busiest = *--end;
    heir->alternative_count--;
    for (wt_alternative *route = begin; route < end; route++) {
        route->print -= chosen.print;
    }
}

static void inherit_pairs(wt_commodity *heir, const wt_commodity *earlier,
                          const successor *successors) {
    int next_route = 0;
    for (int own = 0, old = 0; own < heir->pair_count && old < earlier->pair_count;) {
        const wt_pair *pair = &earlier->pairs[old];
        if (pair->destination != heir->pairs[own].destination) {
            *(pair->destination < heir->pairs[own].destination ? &old : &own) += 1;
            continue;
        }
        int first = heir->alternative_count;
        wt_alternative main_route = {.flow = pair->demand, .last_step = pair->last_step};
        for (; next_route < earlier->alternative_count &&
               earlier->alternatives[next_route].pair <= old;
             next_route++) {
            wt_alternative route = earlier->alternatives[next_route];
            if (route.pair == old) {
                main_route.flow -= route.flow;
                offer_route(heir, own, route, successors);
            }
        }
        offer_route(heir, own, main_route, successors);
        choose_main(heir, &heir->pairs[own], first);
        own++;
        old++;
    }
}

bool wt_commodity_inherit(wt_commodity *heir, const wt_commodity *earlier, const wt_roads *roads,
                          wt_error *error) {
    successor *successors = NULL;
    bool ok = WT_RESERVE(heir->steps, heir->step_capacity, earlier->step_count, error) &&
              WT_RESERVE(heir->alternatives, heir->alternative_capacity,
                         earlier->alternative_count + 1, error) &&
              WT_NEW(successors, earlier->step_count, error);
    if (ok) {
        inherit_steps(heir, earlier, roads, successors);
        inherit_pairs(heir, earlier, successors);
    }
    free(successors);
    return ok;
}
