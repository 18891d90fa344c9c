#include "assignment/inherit.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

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

/* As after a change of the volumes, or a closure that the origin does not use. */
static bool all_still_serve(const wt_commodity *heir, const wt_commodity *earlier,
                            const wt_roads *roads) {
    bool serve = roads->same_graph && heir->pair_count == earlier->pair_count;
    for (int i = 0; serve && i < heir->pair_count; i++) {
        serve = heir->pairs[i].destination == earlier->pairs[i].destination;
    }
    for (int i = 1; serve && i < earlier->step_count; i++) {
        serve = roads->fixed_cost[earlier->steps[i].link] < INFINITY;
    }
    return serve;
}

static void copy_routes(wt_commodity *heir, const wt_commodity *earlier) {
    heir->step_count = earlier->step_count;
    heir->alternative_count = earlier->alternative_count;
    memcpy(heir->steps, earlier->steps, (size_t)heir->step_count * sizeof *heir->steps);
    memcpy(heir->pairs, earlier->pairs, (size_t)heir->pair_count * sizeof *heir->pairs);
    memcpy(heir->alternatives, earlier->alternatives,
           (size_t)heir->alternative_count * sizeof *heir->alternatives);
}

bool wt_commodity_inherit(wt_commodity *heir, const wt_commodity *earlier, const wt_roads *roads,
                          wt_error *error) {
    /* With room for the routes that it will find. */
    if (!WT_RESERVE(heir->steps, heir->step_capacity, earlier->step_count + earlier->step_count / 4,
                    error) ||
        !WT_RESERVE(heir->alternatives, heir->alternative_capacity, earlier->alternative_count + 1,
                    error)) {
        return false;
    }
    heir->steps_when_pruned = earlier->steps_when_pruned;
    if (all_still_serve(heir, earlier, roads)) {
        copy_routes(heir, earlier);
        return true;
    }
    successor *successors;
    if (!WT_NEW(successors, earlier->step_count, error)) {
        return false;
    }
    inherit_steps(heir, earlier, roads, successors);
    inherit_pairs(heir, earlier, successors);
    free(successors);
    return true;
}
