#include "assignment/pricing.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Far more than rounding, as a fraction of a sum. */
static const double LOOSE = 1e-11;

struct wt_pricer {
    const wt_graph *graph;
    wt_commodity *commodity;
    wt_pricing pricing;

    int last_tree;                /* its number of steps */
    double *costs, *cost_at_step; /* the second starts after an INFINITY, for step -1 */
    size_t cost_capacity;

    /* What only a search for new routes needs, and the first one fills. */
    bool indexed;
    uint64_t *print_at_step; /* of the links up to it */
    size_t print_capacity;
    int *step_at_node; /* the cheapest that ends there, or -1 */

    unsigned *traced_in; /* by node: the last trace that came by */
    unsigned trace_count;
    int *trail; /* the links of a route being traced, from the destination back */

    wt_alternative *kept; /* the commodity's next alternatives */
    size_t kept_count, kept_capacity;

    double *dear_flow; /* by link: the flow on it of routes that cost too much; 0 between calls */
    int *dear_links;
    int dear_count;
};

wt_pricer *wt_pricer_create(const wt_graph *graph, wt_error *error) {
    wt_pricer *pricer;
    if (WT_NEW(pricer, 1, error) && WT_NEW(pricer->step_at_node, graph->node_count, error) &&
        WT_NEW(pricer->trail, graph->node_count, error) &&
        WT_NEW(pricer->dear_flow, graph->link_count, error) &&
        WT_NEW(pricer->dear_links, graph->link_count, error) &&
        WT_NEW(pricer->traced_in, graph->node_count, error)) {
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
    free(pricer->costs);
    free(pricer->print_at_step);
    free(pricer->step_at_node);
    free(pricer->traced_in);
    free(pricer->trail);
    free(pricer->kept);
    free(pricer->dear_flow);
    free(pricer->dear_links);
    free(pricer);
}

static inline double distance_to(const wt_pricer *pricer, int node) {
    return wt_distance_to(pricer->pricing.distance, node);
}

static bool reserve_steps(wt_pricer *pricer, int count, wt_error *error) {
    if (!WT_RESERVE(pricer->costs, pricer->cost_capacity, count + 1, error)) {
        return false;
    }
    pricer->costs[0] = INFINITY;
    pricer->cost_at_step = pricer->costs + 1;
    return WT_RESERVE(pricer->print_at_step, pricer->print_capacity, count, error);
}

static void start_index(wt_pricer *pricer) {
    const wt_step *steps = pricer->commodity->steps;
    const uint64_t *print_of_link = pricer->pricing.print_of_link;
    const double *cost_at_step = pricer->cost_at_step;
    const int *head = pricer->graph->head;
    uint64_t *print_at_step = pricer->print_at_step;
    int *step_at_node = pricer->step_at_node;
    memset(step_at_node, -1, (size_t)pricer->graph->node_count * sizeof *step_at_node);
    step_at_node[pricer->commodity->origin] = 0;
    print_at_step[0] = 0;
    for (int i = 1, end = pricer->commodity->step_count; i < end; i++) {
        wt_step step = steps[i];
        int *known = &step_at_node[head[step.link]];
        print_at_step[i] = print_at_step[step.parent] + print_of_link[step.link];
        *known +=
            (i - *known) & -(cost_at_step[i] < cost_at_step[*known]); /* no branch: a toss-up */
    }
    pricer->indexed = true;
}

static inline double known_cost(const wt_pricer *pricer, int node) {
    return pricer->cost_at_step[pricer->step_at_node[node]];
}

static inline bool is_traced(const wt_pricer *pricer, int node) {
    return pricer->traced_in[node] == pricer->trace_count;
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
        if (distance < least && !is_traced(pricer, tail) &&
            (graph->through[tail] || tail == pricer->commodity->origin)) {
            least = distance;
            best = link;
        }
    }
    return best;
}

/* Most of a cheaper route is the end of the dear one, and following that is much quicker than
 * searching. Starts the trail with those links, as far as `*slack` pays for what they waste and no
 * known step would do. Returns the node that it reaches. */
static int follow_route(wt_pricer *pricer, const wt_pair *pair, double *slack, int *length) {
    const wt_step *steps = pricer->commodity->steps;
    int node = pair->destination;
    double distance = distance_to(pricer, node), allowed = *slack;
    double excess = pricer->cost_at_step[pair->last_step] - distance;
    for (int step = pair->last_step; step > 0; step = steps[step].parent) {
        int tail = pricer->graph->tail[steps[step].link];
        double before = distance_to(pricer, tail);
        double waste = excess - (pricer->cost_at_step[steps[step].parent] - before);
        if (known_cost(pricer, node) <= distance + *slack || !(waste < allowed / 2) ||
            is_traced(pricer, tail)) {
            break;
        }
        pricer->traced_in[node] = pricer->trace_count;
        pricer->trail[(*length)++] = steps[step].link;
        *slack = waste > 0 ? allowed - waste : allowed;
        node = tail;
        distance = before;
    }
    return node;
}

/* Walks a shortest path back from the pair's destination until it meets a step that is at most
 * `slack` too dear. Returns that step, with `*length` links in the trail. Links that cost nothing
 * can lead into a dead end, from which the walk backs out. */
static int trace_back(wt_pricer *pricer, const wt_pair *pair, double slack, int *length) {
    if (++pricer->trace_count == 0) {
        memset(pricer->traced_in, 0, (size_t)pricer->graph->node_count * sizeof(unsigned));
        pricer->trace_count++;
    }
    *length = 0;
    for (int node = slack > 0 ? follow_route(pricer, pair, &slack, length) : pair->destination;;) {
        if (known_cost(pricer, node) <= distance_to(pricer, node) * (1 + WT_ROUNDING / 2) + slack) {
            return pricer->step_at_node[node];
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

/* Grows the tree of steps by a route for the pair that costs at most `slack` more than a
 * shortest path. Returns its last step, or -1. */
static int find_route(wt_pricer *pricer, const wt_pair *pair, double slack, wt_error *error) {
    wt_commodity *commodity = pricer->commodity;
    if (!pricer->indexed) {
        start_index(pricer);
    }
    int length, step = trace_back(pricer, pair, slack, &length);
    int needed = commodity->step_count + length;
    if (!(step >= 0 || wt_fail(error, "the shortest-path costs do not fit the network")) ||
        !WT_RESERVE(commodity->steps, commodity->step_capacity, needed, error) ||
        !reserve_steps(pricer, needed, error)) {
        return -1;
    }
    double cost = pricer->cost_at_step[step];
    uint64_t print = pricer->print_at_step[step];
    for (int i = length, next = commodity->step_count; i-- > 0; step = next++) {
        int link = pricer->trail[i];
        cost += pricer->pricing.cost_of_link[link];
        print += pricer->pricing.print_of_link[link];
        commodity->steps[next] = (wt_step){step, link};
        pricer->cost_at_step[next] = cost;
        pricer->print_at_step[next] = print;
        pricer->step_at_node[pricer->graph->head[link]] = next;
    }
    commodity->step_count = needed;
    return step;
}

/* Credits a route's flow to the part of it that has left the shortest paths. Only there can a
 * link have a reduced cost. */
static void note_dear_flow(wt_pricer *pricer, int last_step, wt_quanta flow) {
    const wt_step *steps = pricer->commodity->steps;
    if (flow == 0 || !pricer->pricing.measure_residual) {
        return;
    }
    for (int step = last_step; step > 0; step = steps[step].parent) {
        int link = steps[step].link;
        double shortest = distance_to(pricer, pricer->graph->head[link]);
        if (pricer->cost_at_step[step] <= shortest * (1 + WT_ROUNDING)) {
            return;
        }
        if (pricer->dear_flow[link] == 0) {
            pricer->dear_links[pricer->dear_count++] = link;
        }
        pricer->dear_flow[link] += (double)flow;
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

/* Makes the busiest of the pair's routes its main one, and returns its flow. */
static wt_quanta promote_busiest(wt_pair *pair, wt_alternative *first, wt_alternative *end) {
    wt_quanta main_flow = pair->demand;
    wt_alternative *busiest = first;
    for (wt_alternative *route = first; route < end; route++) {
        main_flow -= route->flow;
        busiest = route->flow > busiest->flow ? route : busiest;
    }
    if (first == end || busiest->flow <= main_flow) {
        return main_flow;
    }
    wt_alternative promoted = *busiest;
    *busiest =
        (wt_alternative){.flow = main_flow, .pair = promoted.pair, .last_step = pair->last_step};
    pair->last_step = promoted.last_step;
    for (wt_alternative *route = first; route < end; route++) {
        route->print -= promoted.print;
    }
    return promoted.flow;
}

/* Lists the alternatives that are worth keeping. Returns the least cost of any, or INFINITY. */
static double keep_alternatives(wt_pricer *pricer, const wt_alternative *first,
                                const wt_alternative *end, double shortest) {
    const wt_pricing *pricing = &pricer->pricing;
    bool keeps_all = pricing->most_idle_rounds == WT_KEEP_IDLE;
    double least = INFINITY;
    for (const wt_alternative *route = first; route < end; route++) {
        double cost = pricer->cost_at_step[route->last_step];
        bool cheapest = cost <= shortest * (1 + WT_ROUNDING);
        int idle_rounds = route->flow > 0 || cheapest ? 0 : route->idle_rounds + !keeps_all;
        bool hopeless =
            idle_rounds > 0 && pricing->hopeless > 0 && cost > shortest * (1 + pricing->hopeless);
        pricer->kept[pricer->kept_count] = *route;
        pricer->kept[pricer->kept_count].idle_rounds = idle_rounds;
        if (keeps_all || (idle_rounds <= pricing->most_idle_rounds && !hopeless)) {
            pricer->kept_count++;
            least = cost < least ? cost : least;
        }
        note_dear_flow(pricer, route->last_step, route->flow);
    }
    return least;
}

/* Adds a cheaper route to the pair's alternatives, which start at `first` in the kept ones.
 * The best of its routes costs `excess` more than a shortest path. */
static bool add_alternative(wt_pricer *pricer, int pair_number, size_t first, double excess,
                            wt_error *error) {
    const wt_pair *pair = &pricer->commodity->pairs[pair_number];
    int last_step = find_route(pricer, pair, pricer->pricing.slack * excess, error);
    if (last_step < 0) {
        return false;
    }
    uint64_t print = pricer->print_at_step[last_step] - pricer->print_at_step[pair->last_step];
    bool known = print == 0; /* only rounding made it look dear */
    for (size_t i = first; i < pricer->kept_count; i++) {
        known |= pricer->kept[i].print == print;
    }
    pricer->kept[pricer->kept_count] =
        (wt_alternative){.print = print, .pair = pair_number, .last_step = last_step};
    pricer->kept_count += !known;
    return true;
}

static bool review_pair(wt_pricer *pricer, int pair_number, wt_alternative *first,
                        wt_alternative *end, wt_error *error) {
    wt_pair *pair = &pricer->commodity->pairs[pair_number];
    if (pair->last_step == 0 || pair->demand == 0) {
        pair->last_step = find_route(pricer, pair, 0, error);
        return pair->last_step >= 0;
    }
    wt_quanta main_flow = promote_busiest(pair, first, end);
    note_dear_flow(pricer, pair->last_step, main_flow);
    size_t first_kept = pricer->kept_count;
    double shortest = distance_to(pricer, pair->destination);
    double main_cost = pricer->cost_at_step[pair->last_step];
    double least = keep_alternatives(pricer, first, end, shortest);
    double excess = (main_cost < least ? main_cost : least) - shortest;
    return excess <= WT_ROUNDING * shortest ||
           excess * (double)pair->demand * pricer->pricing.quantum < pricer->pricing.least_saving ||
           add_alternative(pricer, pair_number, first_kept, excess, error);
}

static bool price_pairs(wt_pricer *pricer, wt_priced *priced, wt_error *error) {
    wt_commodity *commodity = pricer->commodity;
    wt_alternative *routes = commodity->alternatives;
    int next = 0, route_count = commodity->alternative_count;
    double shortest_cost = 0, quantum = pricer->pricing.quantum;
    double least_saving = pricer->pricing.measure_residual ? 0 : pricer->pricing.least_saving;
    for (int i = 0; i < commodity->pair_count; i++) {
        const wt_pair *pair = &commodity->pairs[i];
        double shortest = distance_to(pricer, pair->destination);
        shortest_cost += shortest * (double)pair->demand;
        int first = next;
        while (next < route_count && routes[next].pair == i) {
            next++;
        }
        double cost = pricer->cost_at_step[pair->last_step];
        int content =
            cost <= shortest * (1 + WT_ROUNDING); /* no branches, which would be toss-ups */
        content |= (pair->demand > 0) &
                   ((cost - shortest) * (double)pair->demand * quantum < least_saving);
        if (first == next && pair->last_step > 0 && content) {
            continue; /* by far the commonest case */
        }
        int main_step = pair->last_step;
        if (isinf(shortest)) {
            priced->unreachable = pair->destination;
        } else if (!review_pair(pricer, i, routes + first, routes + next, error)) {
            return false;
        }
        if (pricer->pricing.fold && pair->last_step != main_step &&
            !wt_fold_follow(pricer->pricing.fold, commodity, i, main_step, error)) {
            return false;
        }
    }
    priced->shortest_cost = shortest_cost * quantum;
    priced->squared_residual = take_squared_residual(pricer);
    return true;
}

bool wt_price_commodity(wt_pricer *pricer, wt_commodity *commodity, const wt_pricing *pricing,
                        wt_priced *priced, wt_error *error) {
    pricer->commodity = commodity;
    pricer->pricing = *pricing;
    pricer->indexed = false;
    pricer->kept_count = 0;
    *priced = (wt_priced){.unreachable = -1};
    int most_kept = commodity->alternative_count + commodity->pair_count;
    /* The first tree is likely to be as large as the last one, and to grow. Room for that spares it
     * many moves. */
    int room = commodity->step_count == 1 ? 2 * pricer->last_tree : 0;
    if (!wt_commodity_prune(commodity, error) ||
        !WT_RESERVE(commodity->steps, commodity->step_capacity, room, error) ||
        !reserve_steps(pricer, commodity->step_count, error) ||
        !WT_RESERVE(pricer->kept, pricer->kept_capacity, most_kept, error)) {
        return false;
    }
    wt_commodity_sum_along(commodity, pricing->cost_of_link, pricer->cost_at_step);
    if (!price_pairs(pricer, priced, error) ||
        !WT_RESERVE(commodity->alternatives, commodity->alternative_capacity, pricer->kept_count,
                    error)) {
        return false;
    }
    memcpy(commodity->alternatives, pricer->kept, pricer->kept_count * sizeof(wt_alternative));
    commodity->alternative_count = (int)pricer->kept_count;
    pricer->last_tree = commodity->step_count;
    wt_commodity_stake_claims(commodity);
    return true;
}
