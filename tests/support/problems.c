#include "support/problems.h"

#include <math.h>
#include <stdlib.h>

test_problem *problem_create(int node_count, int class_count) {
    test_problem *built = test_own(calloc(1, sizeof *built));
    built->network = wt_network_create(NULL);
    for (int node = 0; node < node_count; node++) {
        wt_network_add_node(built->network, test_format("%d", node), NULL);
    }
    for (int i = 0; i < 2; i++) {
        built->classes[i].pce = 1;
        built->layers[i] = (wt_layer){&built->matrices[i], i * (class_count - 1)};
    }
    built->problem = (wt_problem){.network = built->network,
                                  .class_count = class_count,
                                  .layer_count = 2,
                                  .classes = built->classes,
                                  .layers = built->layers};
    return built;
}

void problem_free(test_problem *built) {
    wt_network_free(built->network);
    wt_matrix_clear(&built->matrices[0]);
    wt_matrix_clear(&built->matrices[1]);
}

wt_link *problem_add_link(test_problem *built, int from, int to, wt_latency latency) {
    wt_link link = {.from = from, .to = to, .latency = latency};
    const char *id = test_format("%d", built->network->link_count + 1);
    int number = wt_network_add_link(built->network, id, &link, NULL);
    REQUIRE(number >= 0 && wt_latency_check(&latency, NULL));
    return &built->network->links[number];
}

void problem_add_trip(test_problem *built, int layer, int origin, int destination, double volume) {
    REQUIRE(wt_matrix_add(&built->matrices[layer], (wt_trip){origin, destination, volume}, NULL));
    REQUIRE(wt_matrix_tidy(&built->matrices[layer], NULL, NULL));
}

wt_latency affine_latency(double free_flow_time, double slope) {
    return (wt_latency){.kind = WT_AFFINE, .free_flow_time = free_flow_time, .slope = slope};
}

static int random_below(unsigned short *state, int count) {
    return (int)(erand48(state) * count);
}

static wt_link *add_random_link(test_problem *built, unsigned short *state, int from, int to,
                                bool ties) {
    if (ties && erand48(state) < 0.3) {
        return problem_add_link(built, from, to, affine_latency(random_below(state, 3), 0));
    }
    wt_latency latency = wt_latency_default(random_below(state, WT_INRETS + 1));
    latency.free_flow_time = 1 + 9 * erand48(state);
    latency.capacity = 20 + 200 * erand48(state);
    if (latency.kind == WT_AFFINE) {
        latency.slope = 5 / latency.capacity;
    } else if (latency.kind == WT_POLYNOMIAL) {
        latency.degree = 3;
        latency.coefficients[0] = 1 / latency.capacity;
        latency.coefficients[2] = pow(latency.capacity, -3);
    } else if (latency.kind == WT_BPR) {
        latency.beta = 0.5 + 5 * erand48(state);
    }
    wt_link *link = problem_add_link(built, from, to, latency);
    link->length = erand48(state);
    link->toll = erand48(state) < 0.2 ? 3 : 0;
    link->preload = erand48(state) < 0.2 ? 15 : 0;
    return link;
}

test_problem *problem_random(unsigned seed, int node_count, bool ties) {
    unsigned short state[3] = {7, (unsigned short)(seed * 40503U), (unsigned short)seed};
    test_problem *built = problem_create(node_count, 1 + (int)(seed % 2));
    int zones = node_count / 4, streets = node_count - zones;
    for (int node = 0; node < node_count; node++) {
        int neighbour = node < streets ? (node + 1) % streets : random_below(state, streets);
        add_random_link(built, state, node, neighbour, ties);
        add_random_link(built, state, neighbour, node, ties);
        built->network->nodes[node].through = node < streets;
    }
    int extras = 2 * node_count;
    bool *banned = test_own(calloc(2 * (size_t)extras, sizeof *banned));
    for (int i = 0; i < extras; i++) {
        int from = random_below(state, node_count), to = random_below(state, node_count);
        add_random_link(built, state, from, to, ties)->closed = erand48(state) < 0.1;
        banned[extras + i] = erand48(state) < 0.3;
    }
    built->classes[0] = (wt_class){1, 0.5, 0.1, NULL};
    built->classes[1] = (wt_class){2.5, 0.1, 0.7, banned};
    for (int i = 0; i < 3 * node_count; i++) {
        int origin = random_below(state, node_count), destination = random_below(state, node_count);
        if (origin != destination) {
            problem_add_trip(built, i % 2, origin, destination, 100 * pow(erand48(state), 3));
        }
    }
    return built;
}

static void find_distances(const wt_network *network, const double *cost, int origin,
                           double *distance) {
    for (int node = 0; node < network->node_count; node++) {
        distance[node] = node == origin ? 0 : INFINITY;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < network->link_count; i++) {
            int from = network->links[i].from, to = network->links[i].to;
            if ((network->nodes[from].through || from == origin) &&
                distance[from] + cost[i] < distance[to]) {
                distance[to] = distance[from] + cost[i];
                changed = true;
            }
        }
    }
}

/* One class's flow into and out of each node, less its demand to and from there. */
typedef struct node_balance {
    double *in, *out;
    double paid, least_payable;
} node_balance;

static void count_demand(const wt_problem *problem, int layer, double intensity, const double *cost,
                         node_balance *balance) {
    const wt_matrix *matrix = problem->layers[layer].matrix;
    double *distance = test_own(calloc((size_t)problem->network->node_count, sizeof(double)));
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        if (i == 0 || matrix->trips[i - 1].origin != trip.origin) {
            find_distances(problem->network, cost, trip.origin, distance);
        }
        balance->out[trip.origin] -= intensity * trip.volume;
        balance->in[trip.destination] -= intensity * trip.volume;
        balance->least_payable += intensity * trip.volume * distance[trip.destination];
    }
}

double checked_gap(const wt_problem *problem, const double *intensities,
                   const wt_solution *solution) {
    const wt_network *network = problem->network;
    double *cost = test_own(calloc((size_t)network->link_count, sizeof(double)));
    node_balance balance = {0};
    for (int c = 0; c < problem->class_count; c++) {
        balance.in = test_own(calloc((size_t)network->node_count, sizeof(double)));
        balance.out = test_own(calloc((size_t)network->node_count, sizeof(double)));
        double largest = 0;
        for (int i = 0; i < network->link_count; i++) {
            double flow = solution->class_flow[c * network->link_count + i];
            cost[i] =
                wt_link_price(problem, i, solution->load[i]).value + wt_fixed_cost(problem, c, i);
            CHECK(flow == 0 || (flow > 0 && isfinite(cost[i])));
            balance.paid += flow > 0 ? flow * cost[i] : 0;
            balance.out[network->links[i].from] += flow;
            balance.in[network->links[i].to] += flow;
            largest = fmax(largest, solution->flow[i]);
        }
        for (int layer = 0; layer < problem->layer_count; layer++) {
            if (problem->layers[layer].class_index == c) {
                count_demand(problem, layer, intensities[layer], cost, &balance);
            }
        }
        for (int node = 0; node < network->node_count; node++) {
            CHECK_NEAR(balance.in[node], balance.out[node], 1e-12 * largest);
            CHECK(network->nodes[node].through || fabs(balance.in[node]) <= 1e-12 * largest);
        }
    }
    return balance.paid > 0 ? 1 - balance.least_payable / balance.paid : 0;
}
