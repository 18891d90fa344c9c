/* Both solvers against closed forms. */
#include "assignment/reference.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>

static const double BOTH[] = {1, 1};

static wt_solver *tight_solver(const test_problem *built) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = 1e-13;
    settings.measure_residual = true;
    wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
    REQUIRE(solver != NULL);
    return solver;
}

static void check_flows(const test_problem *built, int count, const double *expected_class_flow) {
    wt_solver *solver = tight_solver(built);
    wt_reference *reference = wt_reference_create(&built->problem, 0, NULL);
    wt_solution native, glpk;
    REQUIRE(wt_solver_solve(solver, BOTH, &native, NULL));
    REQUIRE(wt_reference_solve(reference, BOTH, &glpk, NULL));
    CHECK(native.converged && glpk.converged);
    for (int i = 0; i < count; i++) {
        CHECK_NEAR(native.class_flow[i], expected_class_flow[i], 1e-10);
        CHECK_NEAR(glpk.class_flow[i], expected_class_flow[i], 1e-9);
    }
    wt_solver_free(solver);
    wt_reference_free(reference);
}

/* Two parallel links: 1 + x and 3 + x. The second is used from a demand of 2. */
static test_problem *two_roads(int class_count) {
    test_problem *built = problem_create(2, class_count);
    problem_add_link(built, 0, 1, affine_latency(1, 1));
    problem_add_link(built, 0, 1, affine_latency(3, 1));
    return built;
}

TEST(the_bridge_splits_in_83rds) {
    test_problem *built = problem_create(4, 1);
    const int from[] = {0, 0, 1, 1, 2}, to[] = {1, 2, 2, 3, 3}, slope[] = {1, 10, 1, 5, 1};
    for (int i = 0; i < 5; i++) {
        problem_add_link(built, from[i], to[i], affine_latency(0, slope[i]));
    }
    problem_add_trip(built, 0, 0, 3, 83);
    check_flows(built, 5, (double[]){71, 12, 49, 22, 61});
    problem_free(built);
}

TEST(pigous_optimum_halves_the_traffic) {
    test_problem *built = problem_create(2, 1);
    problem_add_link(built, 0, 1, affine_latency(0, 1));
    problem_add_link(built, 0, 1, affine_latency(1, 0));
    problem_add_trip(built, 0, 0, 1, 1);
    built->problem.system_optimum = true;
    check_flows(built, 2, (double[]){0.5, 0.5});
    problem_free(built);
}

/* The marginal cost of road 1 jumps from 3 to 4 at its capacity of 10, past road 2's 3.5. */
TEST(an_optimum_may_sit_on_the_corner_of_bpr2) {
    test_problem *built = problem_create(2, 1);
    problem_add_link(
        built, 0, 1,
        (wt_latency){.kind = WT_BPR2, .free_flow_time = 1, .capacity = 10, .alpha = 1, .beta = 1});
    problem_add_link(built, 0, 1, affine_latency(3.5, 0));
    problem_add_trip(built, 0, 0, 1, 30);
    built->problem.system_optimum = true;
    wt_solver *solver = tight_solver(built);
    wt_solution solution;
    REQUIRE(wt_solver_solve(solver, BOTH, &solution, NULL));
    CHECK(solution.relative_gap < 1e-11);
    CHECK_NEAR(solution.flow[0], 10, 1e-3);
    wt_solver_free(solver);
    problem_free(built);
}

/* Lorries ignore the toll and all take road 1. Cars even out 1 + (x + 2 * 1) + 2 = 3 + (8 - x). */
TEST(classes_weigh_tolls_and_road_space_differently) {
    test_problem *built = two_roads(2);
    built->network->links[0].toll = 4;
    built->classes[0].toll_factor = 0.5;
    built->classes[1].pce = 2;
    problem_add_trip(built, 0, 0, 1, 8);
    problem_add_trip(built, 1, 0, 1, 1);
    check_flows(built, 4, (double[]){3, 5, 1, 0});
    problem_free(built);
}

TEST(a_zone_is_no_short_cut) {
    test_problem *built = problem_create(3, 1);
    problem_add_link(built, 0, 1, affine_latency(1, 0));
    problem_add_link(built, 1, 2, affine_latency(1, 0));
    problem_add_link(built, 0, 2, affine_latency(9, 0));
    built->network->nodes[0].through = built->network->nodes[1].through = false;
    problem_add_trip(built, 0, 0, 2, 5);
    problem_add_trip(built, 0, 0, 1, 2);
    check_flows(built, 3, (double[]){2, 0, 5});
    problem_free(built);
}

TEST(a_warm_solver_follows_a_road_into_and_out_of_use) {
    test_problem *built = two_roads(1);
    problem_add_trip(built, 0, 0, 1, 1);
    wt_solver *solver = tight_solver(built);
    const double demands[] = {0, 1, 6, 3, 1.5, 0, 1e9, 1e-9, 4};
    for (size_t i = 0; i < sizeof demands / sizeof *demands; i++) {
        double demand = demands[i], second = fmax(0, (demand - 2) / 2), change[2];
        wt_solution solution;
        REQUIRE(wt_solver_solve(solver, (double[]){demand, 0}, &solution, NULL));
        CHECK_NEAR(solution.flow[0], demand - second, 1e-13 * demand);
        CHECK_NEAR(solution.flow[1], second, 1e-13 * second);
        CHECK(solution.converged && solution.primal_residual <= 1e-13 * demand);
        REQUIRE(wt_solver_sensitivity(solver, 0, change, NULL));
        CHECK_NEAR(change[1], demand > 2 ? 0.5 : 0, 1e-9);
    }
    wt_solver_free(solver);
    problem_free(built);
}

/* All 6 vehicles are still on road 1, at a time of 7 against 3. */
TEST(an_unfinished_solve_reports_its_true_gap_and_residual) {
    test_problem *built = two_roads(1);
    problem_add_trip(built, 0, 0, 1, 6);
    wt_solver_settings settings = {.gap = 1e-8, .max_iterations = 1, .measure_residual = true};
    wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
    wt_solution solution;
    REQUIRE(wt_solver_solve(solver, BOTH, &solution, NULL));
    CHECK(!solution.converged);
    CHECK_NEAR(solution.relative_gap, 4.0 / 7, 1e-15);
    CHECK_NEAR(solution.primal_residual, 4, 1e-15);
    CHECK_NEAR(solution.objective, 6 + 18, 1e-14);
    wt_solver_free(solver);
    problem_free(built);
}

static void keep_skim(void *context, const wt_skim *skim) {
    *(wt_skim *)context = *skim;
}

TEST(skims_are_means_over_the_routes) {
    test_problem *built = two_roads(1);
    built->network->links[0].length = 3;
    built->network->links[1].length = 6;
    problem_add_trip(built, 0, 0, 1, 6);
    wt_solver *solver = tight_solver(built);
    wt_solution solution;
    wt_skim skim = {0};
    REQUIRE(wt_solver_solve(solver, BOTH, &solution, NULL));
    CHECK(wt_solver_skims(solver, keep_skim, &skim, NULL));
    CHECK_NEAR(skim.volume, 6, 0);
    CHECK_NEAR(skim.time, 5, 1e-12);
    CHECK_NEAR(skim.distance, (4 * 3 + 2 * 6) / 6.0, 1e-12);
    wt_solver_free(solver);
    problem_free(built);
}

static void check_refused(const test_problem *built, const char *cause) {
    wt_solver_settings settings = wt_solver_defaults();
    wt_error native = {0}, glpk = {0};
    wt_solution solution;
    wt_solver *solver = wt_solver_create(&built->problem, &settings, &native);
    wt_reference *reference = wt_reference_create(&built->problem, 0, &glpk);
    CHECK(!solver || !wt_solver_solve(solver, BOTH, &solution, &native));
    CHECK(!reference || !wt_reference_solve(reference, BOTH, &solution, &glpk));
    CHECK(native.status == WT_BAD_INPUT && glpk.status == WT_BAD_INPUT);
    CHECK_CONTAINS(native.message, cause);
    CHECK_CONTAINS(glpk.message, cause);
    wt_solver_free(solver);
    wt_reference_free(reference);
}

TEST(impossible_problems_are_refused_by_name) {
    test_problem *built = two_roads(1);
    problem_add_trip(built, 0, 0, 1, 1e20);
    built->network->links[0].latency.slope = 1e90;
    check_refused(built, "link 1 overflows");
    built->network->links[0].closed = built->network->links[1].closed = true;
    check_refused(built, "no route from 0 to 1");
    built->network->links[1].closed = false;
    built->network->links[1].toll = -4;
    built->classes[0].toll_factor = 1;
    check_refused(built, "link 2 would cost less than nothing");
    problem_free(built);
}

/* A side road ends in twin links that cost almost the same. Flow can leave the dearer twin only if
 * two swaps with a main road move together, and each of them alone looks nearly balanced. */
TEST(twin_links_on_a_side_road_do_not_stall_the_solver) {
    test_problem *built = problem_create(3, 1);
    for (int road = 0; road < 4; road++) {
        problem_add_link(built, 0, 2, affine_latency(1, 0.008 + 0.001 * road));
    }
    problem_add_link(built, 0, 1, affine_latency(0, 0.05));
    problem_add_link(
        built, 1, 2,
        (wt_latency){.kind = WT_BPR, .free_flow_time = 2, .capacity = 500, .alpha = 1, .beta = 4});
    problem_add_link(built, 1, 2, affine_latency(2, 0));
    problem_add_trip(built, 0, 0, 2, 1);
    for (int digits = 7; digits <= 9; digits++) {
        for (int demand = 550; demand < 1500; demand += 50) {
            wt_solver_settings settings = wt_solver_defaults();
            settings.gap = pow(10, -digits);
            wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
            wt_solution solution;
            double intensities[] = {demand, 0};
            REQUIRE(wt_solver_solve(solver, intensities, &solution, NULL));
            CHECK(checked_gap(&built->problem, intensities, &solution) < 1.01 * settings.gap);
            wt_solver_free(solver);
        }
    }
    problem_free(built);
}
