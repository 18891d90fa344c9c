/* The routes of greatest entropy, against closed forms, published entropies, and a plain method
 * that lists every route. */
#include "assignment/routes/routes.h"
#include "assignment/solver.h"
#include "formats/load.h"
#include "support/files.h"
#include "support/problems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double BOTH[] = {1, 1};

static double *zeros(size_t count) {
    return test_own(calloc(count + 1, sizeof(double)));
}

typedef struct solved {
    wt_solver *solver;
    wt_solution solution;
    wt_routes *routes;
    const wt_route_pair *pairs;
    size_t pair_count;
} solved;

static solved solve(const wt_problem *problem, const double *intensities, double gap) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = gap;
    settings.threads = 1;
    solved s = {.solver = wt_solver_create(problem, &settings, NULL)};
    REQUIRE(s.solver && wt_solver_solve(s.solver, intensities, &s.solution, NULL));
    s.routes = wt_routes_create(problem, intensities, &s.solution, 1e-12, NULL);
    REQUIRE(s.routes != NULL);
    s.pairs = wt_routes_pairs(s.routes, &s.pair_count);
    return s;
}

static void release(solved *s) {
    wt_routes_free(s->routes);
    wt_solver_free(s->solver);
}

static bool count_route(void *count, const wt_route *route) {
    (void)route;
    ++*(int *)count;
    return true;
}

static int route_count(const solved *s, double least_flow) {
    int count = 0;
    CHECK(wt_routes_list(s->routes, least_flow, 1e-9, count_route, &count, NULL));
    return count;
}

TEST(classes_divide_alike_whatever_their_size) {
    test_problem *built = problem_create(2, 2);
    built->classes[1].pce = 2;
    problem_add_link(built, 0, 1, affine_latency(0, 1));
    problem_add_link(built, 0, 1, affine_latency(0, 3));
    problem_add_trip(built, 0, 0, 1, 80);
    problem_add_trip(built, 1, 0, 1, 20);
    solved s = solve(&built->problem, BOTH, WT_ROUTES_GAP);
    double flow[4];
    const double expected[] = {60, 20, 15, 5};
    REQUIRE(wt_routes_class_flows(s.routes, flow, NULL));
    for (int i = 0; i < 4; i++) {
        CHECK_NEAR(flow[i], expected[i], 1e-9);
    }
    CHECK_NEAR(wt_routes_fit(s.routes).entropy, -75 * log(0.75) - 25 * log(0.25), 1e-8);
    release(&s);
    problem_free(built);
}

TEST(a_trillion_routes_of_constant_cost_need_no_list) {
    test_problem *built = problem_create(41, 1);
    for (int i = 0; i < 80; i++) {
        problem_add_link(built, i / 2, i / 2 + 1, affine_latency(1, 0));
    }
    problem_add_trip(built, 0, 0, 40, 8);
    solved s = solve(&built->problem, BOTH, WT_ROUTES_GAP);
    CHECK_NEAR(wt_routes_fit(s.routes).entropy, 8 * 40 * log(2), 1e-10);
    CHECK(route_count(&s, 1e-9) == 0);
    bool chosen[80] = {[0] = true, [21] = true, [79] = true};
    double volume, flow[80];
    REQUIRE(
        wt_routes_select(s.routes, &(wt_route_filter){chosen, true, NULL}, &volume, flow, NULL));
    CHECK(volume == 1 && flow[1] == 0 && flow[2] == 0.5);
    REQUIRE(wt_routes_select(s.routes, &(wt_route_filter){.roads = chosen}, &volume, flow, NULL));
    CHECK(volume == 7 && flow[0] == 4 && flow[1] == 3);
    release(&s);
    problem_free(built);
}

/* Every node of a clique reaches every other at no cost. */
static solved solve_clique(test_problem *built, int size) {
    problem_add_link(built, size, 0, affine_latency(1, 1));
    for (int i = 0; i < size * size; i++) {
        problem_add_link(built, i / size, i % size, affine_latency(0, 0));
    }
    problem_add_trip(built, 0, size, 1, 10);
    return solve(&built->problem, BOTH, WT_ROUTES_GAP);
}

TEST(loops_of_no_cost_keep_each_route_that_passes_no_node_twice) {
    test_problem *small = problem_create(5, 1), *large = problem_create(13, 1);
    solved every = solve_clique(small, 4), shortest = solve_clique(large, 12);
    CHECK(route_count(&every, 0) == 5 && !wt_routes_fit(every.routes).loops_cut);
    CHECK(route_count(&shortest, 0) == 1 && wt_routes_fit(shortest.routes).loops_cut);
    release(&every);
    release(&shortest);
    problem_free(small);
    problem_free(large);
}

TEST(loads_that_no_routes_give_are_reported) {
    test_problem *built = problem_create(2, 1);
    problem_add_link(built, 0, 1, affine_latency(1, 1));
    problem_add_link(built, 0, 1, affine_latency(50, 1));
    problem_add_trip(built, 0, 0, 1, 10);
    const double load[] = {7, 3};
    wt_solution wrong = {.relative_gap = 0.6, .load = load, .class_flow = load};
    wt_routes *routes = wt_routes_create(&built->problem, BOTH, &wrong, 1e-10, NULL);
    REQUIRE(routes != NULL);
    CHECK_NEAR(wt_routes_fit(routes).miss, 3, 1e-12);
    wt_routes_free(routes);
    problem_free(built);
}

enum {
    MOST_NODES = 16,
    MOST_ROUTES = 4000
};

typedef struct plain_route {
    size_t pair;
    int links[MOST_NODES], count;
    double flow;
} plain_route;

typedef struct plain {
    const wt_problem *problem;
    const solved *s;
    plain_route routes[MOST_ROUTES];
    int count;
} plain;

static int uses(const plain_route *route, int link) {
    int times = 0;
    for (int i = 0; i < route->count; i++) {
        times += route->links[i] == link;
    }
    return times;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void extend(plain *all, plain_route route, int node, unsigned passed, double cost) {
    const wt_route_pair *pair = &all->s->pairs[route.pair];
    const wt_network *network = all->problem->network;
    if (node == pair->destination) {
        REQUIRE(all->count < MOST_ROUTES);
        all->routes[all->count++] = route;
        return;
    }
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        if (road->from != node || passed >> road->to & 1 ||
            !(network->nodes[node].through || node == pair->origin)) {
            continue;
        }
        double more = cost + wt_link_price(all->problem, link, all->s->solution.load[link]).value +
                      wt_fixed_cost(all->problem, pair->class_index, link);
        if (more < pair->least_cost + 1e-8) {
            plain_route longer = route;
            longer.links[longer.count++] = link;
            extend(all, longer, road->to, passed | 1U << road->to, more);
        }
    }
}

/* Scales the routes of one link, or else of one pair, to what they must carry. */
static double balance(plain *all, int link, size_t pair, double wanted) {
    double sum = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (plain_route *r = all->routes; r < all->routes + all->count; r++) {
            if (link < 0 ? r->pair == pair : uses(r, link)) {
                int class_index = all->s->pairs[r->pair].class_index;
                sum += pass ? 0 : r->flow * (link < 0 ? 1 : all->problem->classes[class_index].pce);
                r->flow *= pass && sum > 0 ? wanted / sum : 1;
            }
        }
    }
    return fabs(sum - wanted);
}

/* Bregman's balancing, which is slow but ends at the greatest entropy. Returns whether it did. */
static bool fit_plainly(plain *all) {
    const wt_network *network = all->problem->network;
    for (size_t p = 0; p < all->s->pair_count; p++) {
        int origin = all->s->pairs[p].origin;
        extend(all, (plain_route){.pair = p, .flow = 1}, origin, 1U << origin, 0);
    }
    double miss = INFINITY;
    for (int round = 0; round < 300 && miss > 1e-8; round++) {
        miss = 0;
        for (int link = 0; link < network->link_count; link++) {
            const wt_latency *latency = &network->links[link].latency;
            if (latency->kind != WT_AFFINE || latency->slope > 0) {
                miss += balance(all, link, 0, all->s->solution.load[link]);
            }
        }
        for (size_t p = 0; p < all->s->pair_count; p++) {
            miss += balance(all, -1, p, all->s->pairs[p].volume);
        }
    }
    return miss <= 1e-8;
}

static bool keep_route(void *context, const wt_route *route) {
    plain *all = context;
    REQUIRE(all->count < MOST_ROUTES);
    plain_route *kept = &all->routes[all->count++];
    *kept = (plain_route){route->pair, {0}, route->link_count, route->flow};
    memcpy(kept->links, route->links, (size_t)route->link_count * sizeof(int));
    return true;
}

static double flow_of(const plain *all, const plain_route *wanted) {
    for (const plain_route *r = all->routes; r < all->routes + all->count; r++) {
        if (r->pair == wanted->pair && memcmp(r->links, wanted->links, sizeof r->links) == 0) {
            return r->flow;
        }
    }
    return 0;
}

static void check_selection(const plain *all, int first, int second, bool both) {
    size_t links = (size_t)all->problem->network->link_count;
    bool *chosen = test_own(calloc(links, sizeof *chosen));
    chosen[first] = chosen[second] = true;
    double *volume = zeros(all->s->pair_count), *flow = zeros(links);
    REQUIRE(wt_routes_select(all->s->routes, &(wt_route_filter){chosen, both, NULL}, volume, flow,
                             NULL));
    for (const plain_route *r = all->routes; r < all->routes + all->count; r++) {
        double selected = uses(r, first) + uses(r, second) > both ? r->flow : 0;
        volume[r->pair] -= selected;
        for (int i = 0; i < r->count; i++) {
            flow[r->links[i]] -= selected;
        }
    }
    double worst = 0;
    for (size_t i = 0; i < links + all->s->pair_count; i++) {
        worst = fmax(worst, fabs(i < links ? flow[i] : volume[i - links]));
    }
    CHECK_NEAR(worst, 0, 1e-9);
}

static void keep_turn(void *flow, int from_link, int to_link, double amount) {
    ((double *)flow)[from_link * 4 * MOST_NODES + to_link] += amount;
}

static void check_turns_and_sums(const plain *all) {
    size_t turn_count = (size_t)16 * MOST_NODES * MOST_NODES;
    double *turns = zeros(turn_count), *time = zeros(all->s->pair_count), worst = 0;
    REQUIRE(wt_routes_turns(all->s->routes, NULL, keep_turn, turns, NULL));
    REQUIRE(wt_routes_sum_along(all->s->routes, all->s->solution.time, time, NULL));
    for (const plain_route *r = all->routes; r < all->routes + all->count; r++) {
        for (int i = 0; i < r->count; i++) {
            keep_turn(turns, r->links[i ? i - 1 : 0], r->links[i], i ? -r->flow : 0);
            time[r->pair] -=
                r->flow / all->s->pairs[r->pair].volume * all->s->solution.time[r->links[i]];
        }
    }
    for (size_t i = 0; i < turn_count + all->s->pair_count; i++) {
        double off = i < turn_count
                         ? turns[i]
                         : time[i - turn_count] / (1 + all->s->pairs[i - turn_count].least_cost);
        worst = fmax(worst, fabs(off));
    }
    CHECK_NEAR(worst, 0, 1e-9);
}

static void check_own_solution(const wt_problem *problem, solved *s) {
    wt_link_flows flows;
    wt_solution own = s->solution;
    REQUIRE(wt_link_flows_init(&flows, problem, NULL));
    REQUIRE(wt_routes_adopt(s->routes, 1e-10, &flows, &own, NULL));
    CHECK(own.route_miss == 0 && own.flow == flows.flow);
    CHECK_NEAR(checked_gap(problem, BOTH, &own), own.relative_gap, 1e-14);
    CHECK_NEAR(own.relative_gap, 0, 1e-10);
    wt_link_flows_clear(&flows);
}

TEST(random_networks_agree_with_a_list_of_all_routes) {
    const char *wanted = getenv("WARDROP_SEEDS");
    unsigned seeds = wanted ? (unsigned)strtoul(wanted, NULL, 10) : 40, compared = 0;
    plain *ours = test_own(malloc(2 * sizeof *ours)), *theirs = ours + 1;
    for (unsigned seed = 0; seed < seeds; seed++) {
        test_problem *built = problem_random(seed, 4 + (int)(seed % 11), seed % 3 != 0);
        if (seed % 4 < 2) {
            built->classes[0].distance_factor = built->classes[1].distance_factor = 0;
        }
        solved s = solve(&built->problem, BOTH, WT_ROUTES_GAP);
        *ours = *theirs = (plain){.problem = &built->problem, .s = &s};
        REQUIRE(wt_routes_list(s.routes, 0, 0, keep_route, ours, NULL));
        bool ok = CHECK_NEAR(wt_routes_fit(s.routes).miss, 0, 1e-7), fitted = fit_plainly(theirs);
        compared += fitted;
        for (int i = 0; fitted && i < theirs->count; i++) {
            ok &= CHECK_NEAR(flow_of(ours, &theirs->routes[i]), theirs->routes[i].flow, 1e-5);
        }
        for (int i = 0; i < ours->count; i += 3) {
            const plain_route *route = &ours->routes[i];
            check_selection(ours, route->links[0], route->links[route->count - 1], true);
            check_selection(ours, route->links[0], i % built->network->link_count, false);
        }
        check_turns_and_sums(ours);
        check_own_solution(&built->problem, &s);
        if (!ok) {
            printf("  with seed %u\n", seed);
        }
        release(&s);
        problem_free(built);
    }
    CHECK(compared >= seeds / 4);
}

/* The entropies come from listing all routes of least cost. */
static void check_public(const char *name, wt_class cars, double entropy, int routes) {
    const char *net = public_data(test_format("tntp/%s_net.tntp", name));
    wt_reading reading = {0};
    wt_network_file file = {0};
    wt_matrix trips = {0};
    REQUIRE(wt_load_network(&reading, net, &file, NULL) &&
            wt_load_demand(&reading, file.demand_path, file.network, &trips, NULL, NULL));
    wt_problem problem = {.network = file.network,
                          .class_count = 1,
                          .layer_count = 1,
                          .classes = &cars,
                          .layers = &(wt_layer){&trips, 0}};
    solved tight = solve(&problem, BOTH, WT_ROUTES_GAP), loose = solve(&problem, BOTH, 1e-8);
    CHECK_NEAR(wt_routes_fit(tight.routes).entropy, entropy, 1e-7 * entropy);
    CHECK_NEAR(wt_routes_fit(tight.routes).miss, 0, 1e-6);
    CHECK(route_count(&tight, 0) == routes);
    CHECK_NEAR(wt_routes_fit(loose.routes).entropy, entropy, 1e-2 * entropy);
    CHECK_NEAR(wt_routes_fit(loose.routes).miss, 0, 0.5);
    release(&tight);
    release(&loose);
    wt_matrix_clear(&trips);
    wt_network_file_clear(&file);
    wt_reading_clear(&reading);
}

TEST(public_networks_have_their_known_entropies) {
    check_public("SiouxFalls", (wt_class){.pce = 1}, 59235.0988, 770);
    check_public("Anaheim", (wt_class){.pce = 1}, 8301.7268, 1632);
    check_public("ChicagoSketch", (wt_class){1, 0.02, 0.04, NULL}, 97721.96, 126870);
}
