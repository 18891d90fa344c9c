#include "study/turn_flows.h"

#include "base/memory.h"

typedef struct collector {
    wt_turn_flows *turns;
    const wt_network *network;
    wt_routed routed;
    int class_index;
    bool ok;
    wt_error *error;
} collector;

/* At an expanded junction, the turn counts as the vehicle enters its turn link. */
static void collect(void *context, int from, int to, double flow) {
    collector *c = context;
    wt_turn_flows *turns = c->turns;
    wt_turn_flow turn = {.from = wt_road_of(c->routed.problem, from),
                         .to = c->routed.passages ? c->routed.passages[to].to : to,
                         .class_index = c->class_index,
                         .flow = flow};
    if (turn.from < 0 || turn.to < 0 || !(flow > 0)) {
        return;
    }
    turn.node = c->network->links[turn.from].to;
    c->ok = c->ok && WT_RESERVE(turns->items, turns->capacity, turns->count + 1, c->error);
    if (c->ok) {
        turns->items[turns->count++] = turn;
    }
}

/* Equal turns, by different copies of a link, come in an order that does not depend on the sort. */
static int in_order(const void *left, const void *right) {
    const wt_turn_flow *a = left, *b = right;
    int by[] = {a->node - b->node, a->from - b->from, a->to - b->to,
                a->class_index - b->class_index};
    for (size_t i = 0; i < WT_COUNT(by); i++) {
        if (by[i] != 0) {
            return by[i];
        }
    }
    return (a->flow > b->flow) - (a->flow < b->flow);
}

bool wt_turn_flows_find(wt_turn_flows *turns, const wt_equilibrium *equilibrium, wt_error *error) {
    const wt_routes *routes = wt_equilibrium_routes(equilibrium);
    collector c = {.turns = turns,
                   .network = wt_equilibrium_problem(equilibrium)->network,
                   .routed = wt_equilibrium_routed(equilibrium),
                   .error = error};
    size_t pair_count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &pair_count);
    double *volume;
    c.ok = WT_NEW(volume, pair_count, error);
    for (; c.ok && c.class_index < c.routed.problem->class_count; c.class_index++) {
        for (size_t p = 0; p < pair_count; p++) {
            volume[p] = pairs[p].class_index == c.class_index ? pairs[p].volume : 0;
        }
        bool visited = wt_routes_turns(routes, volume, collect, &c, error);
        c.ok &= visited;
    }
    if (c.ok && turns->count > 0) {
        qsort(turns->items, turns->count, sizeof *turns->items, in_order);
    }
    free(volume);
    return c.ok;
}

wt_turn_flow wt_turn_flows_take(const wt_turn_flows *turns, size_t *next, int class_count,
                                double *class_flow) {
    wt_turn_flow sum = turns->items[*next];
    sum.flow = 0;
    for (int c = 0; class_flow && c < class_count; c++) {
        class_flow[c] = 0;
    }
    for (; *next < turns->count; ++*next) {
        const wt_turn_flow *item = &turns->items[*next];
        if (item->from != sum.from || item->to != sum.to) {
            break;
        }
        sum.flow += item->flow;
        if (class_flow) {
            class_flow[item->class_index] += item->flow;
        }
    }
    return sum;
}

int wt_busiest_junction(const wt_turn_flows *turns) {
    int busiest = -1;
    double most = 0;
    for (size_t next = 0; next < turns->count;) {
        wt_turn_flow first = wt_turn_flows_take(turns, &next, 0, NULL);
        double flow = first.flow;
        int count = 1;
        bool shared = false;
        for (; next < turns->count && turns->items[next].node == first.node; count++) {
            wt_turn_flow turn = wt_turn_flows_take(turns, &next, 0, NULL);
            flow += turn.flow;
            shared |= turn.from == first.from || turn.to == first.to;
        }
        if ((shared || count > 2) && flow > most) {
            most = flow;
            busiest = first.node;
        }
    }
    return busiest;
}

void wt_turn_flows_clear(wt_turn_flows *turns) {
    free(turns->items);
    *turns = (wt_turn_flows){0};
}
