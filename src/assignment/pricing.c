#include "assignment/pricing.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Sums of the same costs in different orders differ by about ROUNDING, and by far less than
 * LOOSE, as fractions of the sum. */
static const double ROUNDING = 4e-15, LOOSE = 1e-11;

/* An idle route often comes back into use, and keeping it is cheaper than finding it again. */
#define MOST_IDLE_ROUNDS ((int)knob[0])
extern double knob[];

struct wt_pricer {
    const wt_graph *graph;
    wt_commodity *commodity;
    wt_pricing pricing;

    double *cost_at_step;
    uint64_t *print_at_step;
    size_t cost_capacity, print_capacity;
    bool indexed;      /* whether print_at_step and step_at_node are filled */
    int *step_at_node; /* the cheapest step that ends there, if a stale value is ruled out */

    int *trail;        /* the links of a route being traced, from the destination back */
    size_t *traced_in; /* by node: the last trace that came by */
    size_t trace_count;

    wt_route *routes; /* the commodity's next routes */
    size_t route_count, route_capacity;

    double *dear_flow; /* by link: the flow on it of routes that cost too much; 0 between calls */
    int *dear_links;
    int dear_count;
};

wt_pricer *wt_pricer_create(const wt_graph *graph, wt_error *error) {
    wt_pricer *pricer;
    if (WT_NEW(pricer, 1, error) && WT_NEW(pricer->step_at_node, graph->node_count, error) &&
        WT_NEW(pricer->trail, graph->node_count, error) &&
        WT_NEW(pricer->traced_in, graph->node_count, error) &&
        WT_NEW(pricer->dear_flow, graph->link_count, error) &&
        WT_NEW(pricer->dear_links, graph->link_count, error)) {
        pricer->graph = graph;
        return pricer;
    }
    wt_pricer_free(pricer);
    return NULL;
}

void wt_pricer_free(wt_pricer *pricer) {
    if (!pricer) {
        return;
    }
    free(pricer->cost_at_step);
    free(pricer->print_at_step);
    free(pricer->step_at_node);
    free(pricer->trail);
    free(pricer->traced_in);
    free(pricer->routes);
    free(pricer->dear_flow);
    free(pricer->dear_links);
    free(pricer);
}

static inline double distance_to(const wt_pricer *pricer, int node) {
    return pricer->pricing.distance[(size_t)node * WT_LANES];
}

static bool reserve_steps(wt_pricer *pricer, int count, wt_error *error) {
    return WT_RESERVE(pricer->cost_at_step, pricer->cost_capacity, count, error) &&
           WT_RESERVE(pricer->print_at_step, pricer->print_capacity, count, error);
}

/* Notes a step's print, and the step at its node if it lies on a shortest path. */
static inline void index_step(wt_pricer *pricer, int step) {
    wt_step taken = pricer->commodity->steps[step];
    int *best = &pricer->step_at_node[pricer->graph->head[taken.link]];
    pricer->print_at_step[step] = pricer->print_at_step[taken.parent] +
                                  wt_link_print(pricer->commodity->class_index, taken.link);
    *best = *best < 0 || pricer->cost_at_step[step] < pricer->cost_at_step[*best] ? step : *best;
}

static void index_steps(wt_pricer *pricer) {
    memset(pricer->step_at_node, -1, (size_t)pricer->graph->node_count * sizeof(int));
    pricer->step_at_node[pricer->commodity->origin] = 0;
    pricer->print_at_step[0] = 0;
    for (int step = 1; step < pricer->commodity->step_count; step++) {
        index_step(pricer, step);
    }
    pricer->indexed = true;
}

/* The last link of a shortest path to `node`, from a node that this trace has not seen, or -1. */
static int link_into(const wt_pricer *pricer, int node) {
    const wt_graph *graph = pricer->graph;
    const wt_star *entering = &graph->entering;
    double least = distance_to(pricer, node) * (1 + LOOSE) + 1e-300;
    int best = -1;
    for (int i = entering->first[node]; i < entering->first[node + 1]; i++) {
        int tail = entering->far_node[i], link = entering->link[i];
        double distance = distance_to(pricer, tail) + pricer->pricing.cost_of_link[link];
        if (distance < least && pricer->traced_in[tail] != pricer->trace_count &&
            (graph->through[tail] || tail == pricer->commodity->origin)) {
            least = distance;
            best = link;
        }
    }
    return best;
}

/* Walks a shortest path back from `node` until it meets a step that is within `slack` of the
 * shortest. Returns that step, with `*length` links in the trail. Links that cost nothing can
 * lead into a dead end, from which the walk backs out. */
static int trace_back(wt_pricer *pricer, int node, double slack, int *length) {
    pricer->trace_count++;
    for (*length = 0;;) {
        int step = pricer->step_at_node[node];
        if (step >= 0 && pricer->cost_at_step[step] <= distance_to(pricer, node) + slack) {
            return step;
        }
        pricer->traced_in[node] = pricer->trace_count;
        int link = link_into(pricer, node);
        if (link >= 0) {
            pricer->trail[(*length)++] = link;
            node = pricer->graph->tail[link];
        } else if (*length > 0) {
            node = pricer->graph->head[pricer->trail[--*length]];
        } else {
            return -1;
        }
    }
}

/* Grows the tree of steps by a shortest path to `destination`, and describes it in `route`. */
static bool find_route(wt_pricer *pricer, int destination, wt_route *route, wt_error *error) {
    wt_commodity *commodity = pricer->commodity;
    if (!pricer->indexed) {
        index_steps(pricer);
    }
    double slack = distance_to(pricer, destination) * fmax(ROUNDING, pricer->pricing.least_gain) / 2;
    int length, step = trace_back(pricer, destination, slack, &length);
    if (step < 0) {
        return wt_fail(error, "the shortest-path costs do not fit the network");
    }
    int needed = commodity->step_count + length;
    if (!WT_RESERVE(commodity->steps, commodity->step_capacity, needed, error) ||
        !reserve_steps(pricer, needed, error)) {
        return false;
    }
    while (length-- > 0) {
        int link = pricer->trail[length], next = commodity->step_count++;
        commodity->steps[next] = (wt_step){step, link};
        pricer->cost_at_step[next] = pricer->cost_at_step[step] + pricer->pricing.cost_of_link[link];
        index_step(pricer, next);
        step = next;
    }
    *route = (wt_route){.print = pricer->print_at_step[step], .last_step = step};
    return true;
}

/* Credits a route's flow to the part of it that has left the shortest paths. Only there can a
 * link have a reduced cost. */
static void note_dear_flow(wt_pricer *pricer, const wt_route *route) {
    const wt_step *steps = pricer->commodity->steps;
    for (int step = route->last_step; step > 0; step = steps[step].parent) {
        int link = steps[step].link;
        double shortest = distance_to(pricer, pricer->graph->head[link]);
        if (pricer->cost_at_step[step] <= shortest * (1 + ROUNDING)) {
            return;
        }
        if (pricer->dear_flow[link] == 0) {
            pricer->dear_links[pricer->dear_count++] = link;
        }
        pricer->dear_flow[link] += (double)route->flow;
    }
}

static double take_squared_residual(wt_pricer *pricer) {
    double sum = 0;
    while (pricer->dear_count > 0) {
        int link = pricer->dear_links[--pricer->dear_count];
        double reduced = distance_to(pricer, pricer->graph->tail[link]) +
                         pricer->pricing.cost_of_link[link] -
                         distance_to(pricer, pricer->graph->head[link]);
        double flow = pricer->dear_flow[link] * pricer->pricing.quantum;
        sum += flow < reduced ? flow * flow : reduced * reduced;
        pricer->dear_flow[link] = 0;
    }
    return sum;
}

/* Lists the pair's routes that are worth keeping. Returns whether one costs `enough` or less. */
static bool keep_routes(wt_pricer *pricer, const wt_pair *pair, double enough) {
    bool found = false;
    for (int i = pair->first_route; i < pair[1].first_route; i++) {
        wt_route route = pricer->commodity->routes[i];
        bool cheapest = pricer->cost_at_step[route.last_step] <= enough;
        route.idle_rounds = route.flow > 0 || cheapest ? 0 : route.idle_rounds + 1;
        if (pair->demand > 0 ? route.idle_rounds <= MOST_IDLE_ROUNDS : cheapest && !found) {
            pricer->routes[pricer->route_count++] = route;
        }
        found |= cheapest;
        if (pricer->pricing.measure_residual && route.flow > 0) {
            note_dear_flow(pricer, &route);
        }
    }
    return found;
}

static bool add_route(wt_pricer *pricer, const wt_pair *pair, wt_error *error) {
    wt_route route;
    if (!find_route(pricer, pair->destination, &route, error)) {
        return false;
    }
    size_t first = (size_t)pair->first_route;
    for (size_t i = first; i < pricer->route_count; i++) {
        if (pricer->routes[i].print == route.print) { /* only rounding made it look dear */
            return true;
        }
    }
    route.flow = pricer->route_count == first ? pair->demand : 0;
    pricer->routes[pricer->route_count++] = route;
    return true;
}

static bool price_pairs(wt_pricer *pricer, wt_priced *priced, wt_error *error) {
    wt_commodity *commodity = pricer->commodity;
    double margin = 1 + fmax(ROUNDING, pricer->pricing.least_gain), shortest_cost = 0;
    for (wt_pair *pair = commodity->pairs, *end = pair + commodity->pair_count; pair < end; pair++) {
        double shortest = distance_to(pricer, pair->destination);
        int first_route = (int)pricer->route_count;
        bool found = keep_routes(pricer, pair, shortest * margin);
        pair->first_route = first_route;
        if (isinf(shortest)) {
            priced->unreachable = pair->destination;
        } else if (!found && !add_route(pricer, pair, error)) {
            return false;
        }
        shortest_cost += shortest * (double)pair->demand;
    }
    commodity->pairs[commodity->pair_count].first_route = (int)pricer->route_count;
    priced->shortest_cost = shortest_cost * pricer->pricing.quantum;
    priced->squared_residual = take_squared_residual(pricer);
    return true;
}

bool wt_price_commodity(wt_pricer *pricer, wt_commodity *commodity, const wt_pricing *pricing,
                        wt_priced *priced, wt_error *error) {
    pricer->commodity = commodity;
    pricer->pricing = *pricing;
    pricer->indexed = false;
    pricer->route_count = 0;
    *priced = (wt_priced){.unreachable = -1};
    int most_routes = commodity->pairs[commodity->pair_count].first_route + commodity->pair_count;
    if (!wt_commodity_prune(commodity, error) ||
        !reserve_steps(pricer, commodity->step_count, error) ||
        !WT_RESERVE(pricer->routes, pricer->route_capacity, most_routes, error)) {
        return false;
    }
    wt_commodity_sum_along(commodity, pricing->cost_of_link, pricer->cost_at_step);
    if (!price_pairs(pricer, priced, error) ||
        !WT_RESERVE(commodity->routes, commodity->route_capacity, pricer->route_count, error)) {
        return false;
    }
    if (pricer->route_count > 0) {
        memcpy(commodity->routes, pricer->routes, pricer->route_count * sizeof(wt_route));
    }
    return true;
}
