/* GLPK's test of one origin's flows. */
#include "assignment/reference_origin.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <stdlib.h>

static const double BOTH[] = {1, 1};

static double gap_of(const wt_problem *problem, const wt_solution *solution,
                     wt_origin_flows flows) {
    double gap;
    REQUIRE(wt_reference_test_origin(problem, BOTH, solution, flows, &gap, NULL));
    return gap;
}

static void check_sum(const wt_problem *problem, double aim) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = aim;
    settings.threads = 1;
    wt_solver *solver = wt_solver_create(problem, &settings, NULL);
    wt_solution solution;
    REQUIRE(wt_solver_solve(solver, BOTH, &solution, NULL));
    double *flow = test_own(calloc((size_t)problem->network->link_count, sizeof *flow)), sum = 0;
    for (int c = 0; c < problem->class_count; c++) {
        for (int node = 0; node < problem->network->node_count; node++) {
            REQUIRE(wt_solver_origin_flows(solver, c, node, flow, NULL));
            sum += gap_of(problem, &solution, (wt_origin_flows){c, node, flow});
        }
    }
    CHECK_NEAR(sum, checked_gap(problem, BOTH, &solution), 1e-12);
    CHECK(sum <= solution.relative_gap + 1e-12);
    wt_solver_free(solver);
}

TEST(the_origins_parts_add_up_to_the_relative_gap) {
    for (unsigned seed = 1; seed <= 20; seed++) {
        test_problem *built = problem_random(seed, 20, seed % 2);
        check_sum(&built->problem, 0.1);
        check_sum(&built->problem, 1e-10);
        problem_free(built);
    }
}

/* 2,000 trips from 0 to 1. Two roads take 10 + x / 100 and 20 + x / 100. A way through zone 2 and a
 * closed road take no time. */
static double gap_with(const double flow[5], const double reported[5]) {
    test_problem *built = problem_create(3, 1);
    problem_add_link(built, 0, 1, affine_latency(10, 0.01));
    problem_add_link(built, 0, 1, affine_latency(20, 0.01));
    problem_add_link(built, 0, 2, affine_latency(0, 0));
    problem_add_link(built, 2, 1, affine_latency(0, 0));
    problem_add_link(built, 0, 1, affine_latency(0, 0))->closed = true;
    built->network->nodes[2].through = false;
    problem_add_trip(built, 0, 0, 1, 2000);
    double time[5] = {10 + reported[0] / 100, 20 + reported[1] / 100};
    wt_solution solution = {
        .flow = reported, .load = reported, .class_flow = reported, .time = time};
    double gap = gap_of(&built->problem, &solution, (wt_origin_flows){0, 0, flow});
    problem_free(built);
    return gap;
}

#define GAP(...) gap_with((double[5]){__VA_ARGS__}, (double[5]){__VA_ARGS__})

TEST(flows_on_a_dearer_road_are_caught_and_measured) {
    CHECK_NEAR(GAP(1500, 500), 0, 1e-15);
    CHECK_NEAR(GAP(2000, 0), 1.0 / 3, 1e-15);
    CHECK_NEAR(GAP(1000, 1000), 0.2, 1e-15);
    CHECK_NEAR(GAP(1500.01, 499.99), 1500.01 * 2e-4 / (1500.01 * 25.0001 + 499.99 * 24.9999),
               1e-12);
}

TEST(flows_that_are_not_feasible_are_caught) {
    CHECK(GAP(1499.99, 499.99) == 1);  /* trips are lost */
    CHECK(GAP(2100, -100) == 1);       /* a flow is negative */
    CHECK(GAP(0, 0, 2000, 2000) == 1); /* they pass through a zone */
    CHECK(GAP(0, 0, 0, 0, 2000) == 1); /* they take a closed road */
    CHECK(GAP(0) == 1);
    CHECK(gap_with((double[5]){2000}, (double[5]){1500, 500}) == 1); /* others are reported */
}
