/* Solves that follow a demand which moves steadily: the fold, its survey, and scouting. */
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 80
};

/* Returns the iterations that a day takes. A solver that is made anew for each sample has the same
 * routes to start from, but knows no trend. Half way, demand jumps and turns back. */
static int follow_day(const test_problem *built, bool anew) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.threads = 1;
    wt_solver *solver = NULL;
    int iterations = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
        if (anew || !solver) {
            wt_solver *earlier = solver;
            solver = wt_solver_create_from(earlier, &built->problem, &settings, NULL);
            wt_solver_free(earlier);
        }
        double rise = 0.004 * (sample < SAMPLES / 2 ? sample : 2 * SAMPLES - sample);
        double intensities[] = {0.5 + rise, 1 - rise};
        wt_solution solution;
        REQUIRE(solver && wt_solver_solve(solver, intensities, &solution, NULL));
        CHECK(solution.converged);
        CHECK(fabs(checked_gap(&built->problem, intensities, &solution) - solution.relative_gap) <
              1e-12);
        iterations += solution.iterations;
    }
    wt_solver_free(solver);
    return iterations;
}

TEST(a_trend_saves_iterations_and_its_end_does_no_harm) {
    int scouting = 0, blind = 0;
    for (unsigned seed = 0; seed < 4; seed++) {
        test_problem *built = problem_random(seed, 60, seed % 2);
        scouting += follow_day(built, false);
        blind += follow_day(built, true);
        problem_free(built);
    }
    CHECK(scouting < 0.95 * blind);
}

static wt_solver *solver_for(const test_problem *built, double gap, int threads, bool portable) {
    wt_solver_settings settings = {gap, 1000, threads, portable, .measure_residual = true};
    wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
    REQUIRE(solver != NULL);
    return solver;
}

/* The second layer fades to nothing, rests there, and comes back with a jump. */
static void demand_at(int sample, double *intensities) {
    intensities[0] = 0.7 + 0.5 * sin(0.03 * sample);
    intensities[1] = sample < 60 ? fmax(0, 1 - 0.025 * sample) : 1.5 - 0.01 * sample;
}

static double cost_of(const wt_problem *problem, const wt_solution *solution, int class_index,
                      int link) {
    return wt_link_price(problem, link, solution->load[link]).value +
           wt_fixed_cost(problem, class_index, link);
}

/* By Bellman and Ford's method. */
static void find_least_costs(const wt_problem *problem, const wt_solution *solution, wt_od from,
                             double *least) {
    const wt_network *network = problem->network;
    for (int node = 0; node < network->node_count; node++) {
        least[node] = node == from.origin ? 0 : INFINITY;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int link = 0; link < network->link_count; link++) {
            int tail = network->links[link].from, head = network->links[link].to;
            double through = least[tail] + cost_of(problem, solution, from.class_index, link);
            if ((tail == from.origin || network->nodes[tail].through) && through < least[head]) {
                least[head] = through;
                changed = true;
            }
        }
    }
}

/* The origins' flows must add up to the links', and give the residual that was reported. */
static void check_origins(const wt_solver *solver, const wt_problem *problem,
                          const wt_solution *solution) {
    const wt_network *network = problem->network;
    size_t links = (size_t)network->link_count;
    double *flow = test_own(calloc(links, sizeof(double))),
           *sum = test_own(calloc(links, sizeof(double)));
    double *least = test_own(calloc((size_t)network->node_count, sizeof(double))), square = 0,
           dearest = 1;
    for (int i = 0; i < problem->class_count * network->node_count; i++) {
        wt_od from = {i / network->node_count, i % network->node_count, 0};
        REQUIRE(wt_solver_origin_flows(solver, from.class_index, from.origin, flow, NULL));
        find_least_costs(problem, solution, from, least);
        for (int link = 0; link < network->link_count; link++) {
            double reduced = least[network->links[link].from] +
                             cost_of(problem, solution, from.class_index, link) -
                             least[network->links[link].to];
            square += flow[link] > 0 ? pow(fmin(flow[link], reduced), 2) : 0;
            dearest = fmax(dearest, flow[link] > 0 ? least[network->links[link].to] : 0);
            sum[link] += flow[link];
        }
    }
    for (size_t link = 0; link < links; link++) {
        CHECK_NEAR(solution->flow[link], sum[link], 1e-11);
        CHECK(sum[link] > 0 || solution->flow[link] == 0);
    }
    CHECK(fabs(solution->primal_residual - sqrt(square)) <= 1e-13 * dearest);
}

TEST(gap_residual_and_flows_are_true_at_every_sample) {
    for (unsigned seed = 0; seed < 12; seed++) {
        test_problem *built = problem_random(seed, 40, seed % 2);
        built->problem.system_optimum = seed % 3 == 0;
        wt_solver *solver = solver_for(built, seed < 4 ? 1e-4 : seed < 8 ? 1e-8 : 1e-12, 1, false);
        for (int sample = 0; sample < SAMPLES; sample++) {
            double intensities[2];
            wt_solution solution;
            demand_at(sample, intensities);
            REQUIRE(wt_solver_solve(solver, intensities, &solution, NULL));
            CHECK(solution.converged);
            CHECK(fabs(checked_gap(&built->problem, intensities, &solution) -
                       solution.relative_gap) < 1e-13);
            if (sample % 4 == 0) {
                check_origins(solver, &built->problem, &solution);
            }
        }
        wt_solver_free(solver);
        problem_free(built);
    }
}

TEST(threads_and_vector_instructions_change_no_bit_of_a_day) {
    test_problem *built = problem_random(5, 400, true);
    wt_solver *plain = solver_for(built, 1e-8, 1, true), *fast = solver_for(built, 1e-8, 3, false);
    size_t size = 2 * (size_t)built->network->link_count * sizeof(double);
    for (int sample = 0; sample < 24; sample++) {
        double intensities[2];
        wt_solution one, other;
        demand_at(sample, intensities);
        REQUIRE(wt_solver_solve(plain, intensities, &one, NULL));
        REQUIRE(wt_solver_solve(fast, intensities, &other, NULL));
        CHECK(one.relative_gap == other.relative_gap &&
              one.primal_residual == other.primal_residual);
        CHECK(memcmp(one.class_flow, other.class_flow, size) == 0);
    }
    wt_solver_free(plain);
    wt_solver_free(fast);
    problem_free(built);
}

static void keep_skim(void *context, const wt_skim *skim) {
    ((wt_skim *)context)[skim->origin] = *skim;
}

/* Node 0 sends a rising demand to node 2 by its only road, which takes 1 + x. Node 1 can join that
 * road for nothing or take its own for 5, but sends nobody. Node 0 is never out of balance, so
 * nothing draws the solver's attention to node 1. */
TEST(pairs_that_no_solve_has_visited_are_up_to_date_when_read) {
    test_problem *built = problem_create(3, 1);
    problem_add_link(built, 0, 2, affine_latency(1, 1));
    problem_add_link(built, 1, 0, affine_latency(0, 0));
    problem_add_link(built, 1, 2, affine_latency(5, 0));
    problem_add_trip(built, 0, 0, 2, 1);
    problem_add_trip(built, 1, 1, 2, 1);
    wt_solver *solver = solver_for(built, 1e-10, 1, false);
    wt_solution solution;
    for (int step = 1; step <= 20; step++) {
        REQUIRE(wt_solver_solve(solver, (double[]){0.3 * step, 0}, &solution, NULL));
    }
    wt_skim skims[2];
    double change[3];
    REQUIRE(wt_solver_skims(solver, keep_skim, skims, NULL));
    CHECK_NEAR(skims[0].volume, 6, 1e-14);
    CHECK_NEAR(skims[0].cost, 7, 1e-14);
    CHECK_NEAR(skims[1].cost, 5, 1e-14);
    for (int step = 19; step > 5; step--) {
        REQUIRE(wt_solver_solve(solver, (double[]){0.3 * step, 0}, &solution, NULL));
    }
    REQUIRE(wt_solver_sensitivity(solver, 1, change, NULL));
    CHECK(change[0] == 1 && change[1] == 1 && change[2] == 0);
    wt_solver_free(solver);
    problem_free(built);
}

TEST(a_pair_without_a_route_is_refused_however_steadily_it_is_asked_for) {
    test_problem *built = problem_create(3, 1);
    problem_add_link(built, 0, 1, affine_latency(1, 1));
    problem_add_trip(built, 0, 0, 1, 1);
    problem_add_trip(built, 0, 0, 2, 1);
    wt_solver *solver = solver_for(built, 1e-10, 1, false);
    for (int step = 1; step <= 8; step++) {
        wt_solution solution;
        wt_error error = {0};
        CHECK(!wt_solver_solve(solver, (double[]){step, 0}, &solution, &error));
        CHECK_CONTAINS(error.message, "no route from 0 to 2");
    }
    wt_solver_free(solver);
    problem_free(built);
}
