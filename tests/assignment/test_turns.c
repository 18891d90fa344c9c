/* Seeded random turn rules. The answers are checked against a graph that the test expands by itself
 * in another way, against GLPK, and against shortest paths that remember the last three links. */
#include "assignment/reference.h"
#include "assignment/routing.h"
#include "assignment/solver.h"
#include "base/memory.h"
#include "network/reach.h"
#include "support/problems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 4,
    NODES = SIDE * SIDE,
    LINKS = 4 * SIDE * (SIDE - 1),
    NONE = LINKS
};

static const double BOTH_LAYERS[] = {1, 1};

static int draw(unsigned *seed, int count) {
    return rand_r(seed) / 16 % count;
}

static int draw_next_link(unsigned *seed, const wt_network *network, int link) {
    for (;;) {
        int next = draw(seed, LINKS);
        if (network->links[next].from == network->links[link].to) {
            return next;
        }
    }
}

static void add_random_rule(unsigned *seed, wt_network *network, int length) {
    int links[4] = {draw(seed, LINKS)};
    for (int i = 1; i < length; i++) {
        links[i] = draw_next_link(seed, network, links[i - 1]);
    }
    wt_turn rule = {.seconds = draw(seed, 3) ? 10.0 * draw(seed, 20) : INFINITY,
                    .exempt_classes = draw(seed, 2) ? 0 : 1 + (unsigned)draw(seed, 2)};
    REQUIRE(wt_network_add_turn(network, links, length, &rule, NULL));
}

static void add_street(unsigned *seed, test_problem *built, int a, int b) {
    problem_add_link(built, a, b, affine_latency(1 + draw(seed, 20) / 10.0, 0.01));
    problem_add_link(built, b, a, affine_latency(1 + draw(seed, 20) / 10.0, 0.02));
}

static void drop_cut_off_trips(test_problem *built) {
    wt_routing routing;
    REQUIRE(wt_routing_init(&routing, &built->problem, NULL));
    for (int k = 0; k < 2; k++) {
        wt_matrix lost = {0};
        CHECK(wt_split_unreachable(routing.problem.network, routing.problem.classes[k].banned,
                                   &built->matrices[k], &lost, NULL));
        CHECK(lost.count < built->matrices[k].count);
        wt_matrix_clear(&lost);
    }
    wt_routing_clear(&routing);
}

/* A grid with two classes, and rules of up to `longest` links. */
static test_problem *random_grid(unsigned seed, int longest) {
    test_problem *built = problem_create(NODES, 2);
    built->classes[1].pce = 2;
    built->network->turns.ban_u_turns = seed % 2;
    for (int node = 0; node < NODES; node++) {
        if (node % SIDE > 0) {
            add_street(&seed, built, node - 1, node);
        }
        if (node >= SIDE) {
            add_street(&seed, built, node - SIDE, node);
        }
    }
    for (int i = 0; i < 30 * (longest - 1); i++) {
        add_random_rule(&seed, built->network, 2 + i % (longest - 1));
    }
    for (int i = 0; i < 60; i++) {
        int origin = draw(&seed, NODES), destination = (origin + 1 + draw(&seed, 15)) % NODES;
        problem_add_trip(built, i % 2, origin, destination, 10 + draw(&seed, 60));
    }
    drop_cut_off_trips(built);
    return built;
}

/* In minutes, for the last link of `run`, straight from the list of rules. */
static double penalty_of(const wt_network *network, int class_index, const int run[4]) {
    const wt_turns *turns = &network->turns;
    bool u_turn = run[2] != NONE && network->links[run[2]].from == network->links[run[3]].to;
    double by_length[5] = {[2] = u_turn && turns->ban_u_turns ? INFINITY : 0};
    for (const wt_turn *rule = turns->rules; rule < turns->rules + turns->count; rule++) {
        int length = rule->link_count;
        if (!(rule->exempt_classes >> class_index & 1) &&
            !memcmp(wt_turn_links(turns, rule), run + 4 - length, sizeof(int) * (size_t)length)) {
            by_length[length] = rule->seconds;
        }
    }
    return (by_length[2] + by_length[3] + by_length[4]) / 60;
}

/* A road runs from node NODES + 2 * link to the next, and every turn has a link for each class. */
static test_problem *expand_by_hand(const test_problem *given) {
    const wt_network *network = given->network;
    test_problem *built = problem_create(NODES + 2 * LINKS, 2);
    enum {
        MOST_LINKS = 16 * LINKS
    };
    bool *banned = test_own(calloc(2, MOST_LINKS));
    for (int link = 0; link < LINKS; link++) {
        problem_add_link(built, NODES + 2 * link, NODES + 2 * link + 1,
                         network->links[link].latency);
    }
    for (int from = 0; from < LINKS; from++) {
        const wt_link *road = &network->links[from];
        built->network->nodes[road->from].through = false;
        problem_add_link(built, road->from, NODES + 2 * from, affine_latency(0, 0));
        problem_add_link(built, NODES + 2 * from + 1, road->to, affine_latency(0, 0));
        for (int i = 0; i < 2 * LINKS; i++) {
            int to = i / 2, c = i % 2;
            double penalty = penalty_of(network, c, (int[]){NONE, NONE, from, to});
            if (network->links[to].from == road->to && isfinite(penalty)) {
                banned[(1 - c) * MOST_LINKS + built->network->link_count] = true;
                problem_add_link(built, NODES + 2 * from + 1, NODES + 2 * to,
                                 affine_latency(penalty, 0));
            }
        }
    }
    for (int c = 0; c < 2; c++) {
        built->classes[c].pce = given->classes[c].pce;
        built->classes[c].banned = wt_clone(banned + (size_t)c * MOST_LINKS, MOST_LINKS, 1, NULL);
        REQUIRE(wt_matrix_copy(&built->matrices[c], &given->matrices[c], NULL));
    }
    return built;
}

typedef struct answer {
    double load[LINKS], time[LINKS];
    double objective, travel_time, turn_time, link_time;
} answer;

static answer solve(const wt_problem *problem, bool glpk) {
    wt_routing routing;
    wt_solution routed;
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = 1e-13;
    REQUIRE(wt_routing_init(&routing, problem, NULL));
    wt_solver *solver = glpk ? NULL : wt_solver_create(&routing.problem, &settings, NULL);
    wt_reference *reference = glpk ? wt_reference_create(&routing.problem, 1e-12, NULL) : NULL;
    REQUIRE(glpk ? wt_reference_solve(reference, BOTH_LAYERS, &routed, NULL)
                 : wt_solver_solve(solver, BOTH_LAYERS, &routed, NULL));
    CHECK(routed.converged);
    wt_solution solution = wt_routing_fold(&routing, &routed);
    answer found = {.objective = solution.objective,
                    .travel_time = solution.total_travel_time,
                    .turn_time = solution.turn_time};
    int links = problem->network->link_count;
    for (int link = 0; link < LINKS; link++) {
        found.load[link] = solution.class_flow[link] + 2 * solution.class_flow[links + link];
        found.time[link] = solution.time[link];
        found.link_time += solution.flow[link] * solution.time[link];
        CHECK_NEAR(solution.load[link], found.load[link], 1e-9);
    }
    wt_solver_free(solver);
    wt_reference_free(reference);
    wt_routing_clear(&routing);
    return found;
}

static void check_same(const answer *a, const answer *b) {
    CHECK_NEAR(a->objective, b->objective, 1e-10 * b->objective);
    for (int link = 0; link < LINKS; link++) {
        CHECK_NEAR(a->load[link], b->load[link], 1e-4);
    }
}

TEST(flows_equal_those_on_a_graph_expanded_by_hand_and_those_of_glpk) {
    for (unsigned seed = 1; seed <= 8; seed++) {
        test_problem *given = random_grid(seed, 2), *by_hand = expand_by_hand(given);
        given->problem.system_optimum = by_hand->problem.system_optimum = seed > 6;
        answer native = solve(&given->problem, false), glpk = solve(&given->problem, true);
        answer expected = solve(&by_hand->problem, false);
        check_same(&native, &expected);
        check_same(&glpk, &expected);
        CHECK(native.turn_time > 0);
        CHECK_NEAR(native.turn_time + native.link_time, native.travel_time, 1e-8);
        problem_free(given);
        free((void *)by_hand->classes[0].banned);
        free((void *)by_hand->classes[1].banned);
        problem_free(by_hand);
    }
}

enum {
    PLACES = (LINKS + 1) * (LINKS + 1) * (LINKS + 1) /* one for any three last links, or NONE */
};

/* The cheapest lawful routes from `origin`, by Bellman and Ford's method with a queue. */
static void search(const wt_network *network, const double *time, int class_index, int origin,
                   double at_node[NODES]) {
    static double cost_at[PLACES];
    static int queue[PLACES];
    memset(cost_at, 0x7f, sizeof cost_at); /* every cost is then huge */
    memset(at_node, 0x7f, NODES * sizeof *at_node);
    cost_at[queue[0] = PLACES - 1] = 0;
    for (int next = 0, end = 1; next < end; next++) {
        int place = queue[next], base = LINKS + 1;
        int run[4] = {place / base / base, place / base % base, place % base};
        int node = run[2] == NONE ? origin : network->links[run[2]].to;
        at_node[node] = fmin(at_node[node], cost_at[place]);
        for (int link = 0; link < LINKS && end < PLACES; link++) {
            int further = (place * base + link) % PLACES;
            run[3] = link;
            double cost = network->links[link].from == node
                              ? cost_at[place] + time[link] + penalty_of(network, class_index, run)
                              : INFINITY;
            if (cost < cost_at[further]) {
                cost_at[queue[end++] = further] = cost;
            }
        }
    }
}

/* What all would pay on those. */
static double least_total(const test_problem *given, const double *time) {
    double total = 0, at_node[NODES];
    for (int c = 0; c < 2; c++) {
        const wt_matrix *matrix = &given->matrices[c];
        for (size_t i = 0; i < matrix->count; i++) {
            wt_trip trip = matrix->trips[i];
            if (i == 0 || matrix->trips[i - 1].origin != trip.origin) {
                search(given->network, time, c, trip.origin, at_node);
            }
            total += trip.volume * at_node[trip.destination];
        }
    }
    return total;
}

/* A route that broke a rule would make the total less, and one out of balance more. */
TEST(rules_over_several_junctions_hold_and_copies_share_their_delay) {
    for (unsigned seed = 1; seed <= 2; seed++) {
        test_problem *given = random_grid(seed, 4);
        answer native = solve(&given->problem, false), glpk = solve(&given->problem, true);
        check_same(&native, &glpk);
        for (int link = 0; link < LINKS; link++) {
            CHECK_NEAR(native.time[link],
                       wt_latency_time(&given->network->links[link].latency, native.load[link]),
                       1e-10);
        }
        CHECK_NEAR(native.travel_time, least_total(given, native.time), 1e-7);
        problem_free(given);
    }
}

TEST(only_the_junctions_that_need_it_are_expanded) {
    test_problem *built = random_grid(2, 2);
    wt_network *network = built->network;
    wt_routing routing;
    wt_turns_clear(&network->turns);
    network->turns.ban_u_turns = true;
    REQUIRE(wt_routing_init(&routing, &built->problem, NULL));
    CHECK(routing.problem.network == network);
    wt_routing_clear(&routing);
    network->turns.ban_u_turns = false;
    REQUIRE(wt_network_add_turn(network, (int[]){0, 2}, 2, &(wt_turn){.seconds = 5}, NULL));
    REQUIRE(wt_network_add_turn(network, (int[]){2, 4}, 2, &(wt_turn){.seconds = 0}, NULL));
    REQUIRE(wt_routing_init(&routing, &built->problem, NULL));
    CHECK(routing.expansion.junction_count == 1);
    CHECK(routing.problem.network->node_count == NODES + 6);
    wt_routing_clear(&routing);
    problem_free(built);
}
