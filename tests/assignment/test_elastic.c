/* Demand that responds to cost, in both solvers. */
#include "assignment/reference.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>
#include <string.h>

static const double BOTH[] = {1, 1}, GAP = 1e-11;

typedef struct trial {
    test_problem *built;
    wt_curves curves;
    wt_solver *solver;
    wt_reference *reference;
    wt_solution solution;
} trial;

static trial pose(test_problem *built, double first, double second) {
    trial it = {.built = built};
    REQUIRE(wt_curves_init(&it.curves, &built->problem, (double[]){first, second}, NULL));
    return it;
}

static void solve(trial *it, bool glpk, int threads) {
    REQUIRE(wt_curves_pivot(&it->curves, BOTH, NULL));
    if (glpk) {
        it->reference = wt_reference_create(&it->built->problem, GAP, NULL);
        wt_reference_respond(it->reference, &it->curves);
        REQUIRE(wt_reference_solve(it->reference, BOTH, &it->solution, NULL));
        return;
    }
    wt_solver_settings settings = {.gap = GAP, .max_iterations = 1000, .threads = threads};
    it->solver = wt_solver_create(&it->built->problem, &settings, NULL);
    wt_solver_respond(it->solver, &it->curves);
    REQUIRE(wt_solver_solve(it->solver, BOTH, &it->solution, NULL));
}

static void end(trial *it) {
    wt_solver_free(it->solver);
    wt_reference_free(it->reference);
    wt_curves_clear(&it->curves);
    problem_free(it->built);
}

/* 1000 base trips on one link of 10 + q / 100, or on that and one of 15 + q / 50. */
static trial on_parallel_links(int links, double elasticity, double base_cost) {
    test_problem *built = problem_create(2, 1);
    for (int link = 0; link < links; link++) {
        problem_add_link(built, 0, 1, affine_latency(10 + 5 * link, 0.01 * (1 + link)));
    }
    problem_add_trip(built, 0, 0, 1, 1000);
    trial it = pose(built, elasticity, 0);
    it.curves.base_cost[0] = base_cost;
    return it;
}

static double positive_root(double a, double b, double c) {
    return (sqrt(b * b - 4 * a * c) - b) / (2 * a);
}

TEST(one_and_two_links_meet_their_closed_forms) {
    for (int glpk = 0; glpk < 2; glpk++) {
        for (int base = 12; base < 500; base *= 6) { /* trips fall, rise, and rise manyfold */
            trial one = on_parallel_links(1, -1, base), two = on_parallel_links(2, -1, base);
            solve(&one, glpk, 1);
            solve(&two, glpk, 1);
            CHECK(one.solution.converged && two.solution.converged);
            CHECK_NEAR(one.solution.flow[0], positive_root(0.01, 10, -1000.0 * base), 1e-6);
            CHECK_NEAR(two.solution.flow[0] + two.solution.flow[1],
                       positive_root(1.0 / 150, 35.0 / 3, -1000.0 * base), 1e-6);
            end(&one);
            end(&two);
        }
    }
}

TEST(a_pair_without_a_base_cost_is_fixed) {
    for (int i = 0; i < 4; i++) {
        trial it = on_parallel_links(1, -1, i < 2 ? 0 : INFINITY);
        solve(&it, i % 2, 1);
        CHECK(it.solution.converged && it.solution.flow[0] == 1000);
        end(&it);
    }
}

TEST(trips_that_come_to_cost_nothing_are_refused) {
    for (int glpk = 0; glpk < 2; glpk++) {
        trial it = on_parallel_links(1, -0.5, 20);
        it.built->network->links[0].latency = affine_latency(0, 0);
        solve(&it, glpk, 1);
        wt_error error = {0};
        CHECK(!it.solution.converged && !wt_curves_check(&it.curves, it.built->network, &error));
        CHECK_CONTAINS(error.message, "would cost nothing");
        end(&it);
    }
}

/* Base costs are between a half and twice the costs at fixed demand. */
static trial on_random_network(unsigned seed, int nodes) {
    trial it = pose(problem_random(seed, nodes, false), -0.3 - 0.4 * (seed % 4), -0.5 * (seed % 3));
    wt_solver_settings settings = wt_solver_defaults();
    wt_solver *fixed = wt_solver_create(&it.built->problem, &settings, NULL);
    REQUIRE(wt_solver_solve(fixed, BOTH, &it.solution, NULL));
    REQUIRE(
        wt_solver_least_costs(fixed, it.curves.pairs, it.curves.count, it.curves.base_cost, NULL));
    for (size_t pair = 0; pair < it.curves.count; pair++) {
        it.curves.base_cost[pair] *= 0.5 + 0.25 * (double)(pair % 7);
    }
    wt_solver_free(fixed);
    return it;
}

/* The trips made must be on their curves, and in equilibrium by Bellman and Ford's method. */
static void check_conditions(trial *it) {
    wt_curves *curves = &it->curves;
    for (size_t pair = 0; pair < curves->count; pair++) {
        double wanted = wt_curve_at(curves, pair, curves->cost[pair]).trips;
        CHECK_NEAR(curves->trips[pair], wanted, 1e-6 * (1 + wanted));
    }
    wt_curves_settle(curves, it->built->matrices);
    CHECK(checked_gap(&it->built->problem, BOTH, &it->solution) < 2 * GAP);
}

TEST(both_solvers_agree_on_random_networks) {
    for (unsigned seed = 1; seed <= 24; seed++) {
        trial native = on_random_network(seed, 20), glpk = on_random_network(seed, 20);
        solve(&native, false, 1);
        solve(&glpk, true, 1);
        CHECK(native.solution.converged && glpk.solution.converged);
        for (size_t pair = 0; pair < native.curves.count; pair++) {
            double trips = glpk.curves.trips[pair];
            CHECK_NEAR(native.curves.trips[pair], trips, 1e-6 * (1 + trips));
        }
        check_conditions(&native);
        check_conditions(&glpk);
        end(&native);
        end(&glpk);
    }
}

TEST(threads_change_no_bit) {
    trial one = on_random_network(4, 400), two = on_random_network(4, 400);
    solve(&one, false, 1);
    solve(&two, false, 2);
    CHECK(one.solution.converged);
    CHECK(memcmp(one.curves.trips, two.curves.trips, one.curves.count * sizeof(double)) == 0);
    end(&one);
    end(&two);
}
