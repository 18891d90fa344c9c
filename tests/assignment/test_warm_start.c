/* Starting from another problem's routes, and cancelling. */
#include "assignment/reference.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <string.h>

static const double BOTH[] = {1, 1}, GAP = 1e-11;

static wt_solver *solve_from(const wt_solver *earlier, const test_problem *built, int threads,
                             wt_solution *solution) {
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = GAP;
    settings.threads = threads;
    wt_solver *solver = wt_solver_create_from(earlier, &built->problem, &settings, NULL);
    REQUIRE(solver != NULL);
    REQUIRE(wt_solver_solve(solver, BOTH, solution, NULL));
    CHECK(solution->converged);
    return solver;
}

/* Leaves only the solver, so that a sanitizer sees any use of its problem. */
static wt_solver *solve_and_forget(test_problem *built) {
    wt_solution solution;
    wt_solver *solver = solve_from(NULL, built, 1, &solution);
    problem_free(built);
    return solver;
}

static void check_warm_start(wt_solver *earlier, test_problem *built) {
    wt_solution solution;
    wt_solver *solver = solve_from(earlier, built, 1, &solution);
    wt_solver_free(earlier);
    CHECK(checked_gap(&built->problem, BOTH, &solution) < 2 * GAP);
    CHECK(wt_solver_solve(solver, (double[]){2, 0.5}, &solution, NULL));
    wt_solver_free(solver);
    problem_free(built);
}

/* Drops one pair in three, and scales the others unevenly. */
static test_problem *thinned(test_problem *built, size_t dropped) {
    for (wt_matrix *matrix = built->matrices; matrix < built->matrices + 2; matrix++) {
        size_t kept = 0;
        for (size_t i = 0; i < matrix->count; i++) {
            matrix->trips[kept] = matrix->trips[i];
            matrix->trips[kept].volume *= 0.5 + 0.25 * (double)((i + dropped) % 5);
            kept += i % 3 != dropped;
        }
        matrix->count = kept;
    }
    return built;
}

static test_problem *opened(test_problem *built) {
    for (int link = 0; link < built->network->link_count; link++) {
        built->network->links[link].closed = false;
    }
    built->classes[0].banned = built->classes[1].banned = NULL;
    return built;
}

TEST(the_same_problem_needs_one_look) {
    wt_solver *earlier = solve_and_forget(problem_random(1, 60, false));
    test_problem *built = problem_random(1, 60, false);
    wt_solution solution;
    wt_solver_free(solve_from(earlier, built, 1, &solution));
    CHECK(solution.iterations == 1);
    wt_solver_free(earlier);
    problem_free(built);
}

TEST(pairs_may_come_and_go) {
    for (unsigned seed = 0; seed < 10; seed++) {
        check_warm_start(solve_and_forget(thinned(problem_random(seed, 30, seed % 2), 0)),
                         thinned(problem_random(seed, 30, seed % 2), 1));
    }
}

TEST(links_may_close_and_open) {
    for (unsigned seed = 0; seed < 10; seed++) {
        check_warm_start(solve_and_forget(opened(problem_random(seed, 30, seed % 2))),
                         problem_random(seed, 30, seed % 2));
        check_warm_start(solve_and_forget(problem_random(seed, 30, seed % 2)),
                         opened(problem_random(seed, 30, seed % 2)));
    }
}

TEST(routes_of_another_network_do_no_harm) {
    for (unsigned seed = 0; seed < 10; seed++) {
        check_warm_start(solve_and_forget(problem_random(seed, 30, false)),
                         problem_random(seed + 1, 25 + (int)seed, false));
    }
}

TEST(a_closure_that_leaves_no_route_is_refused) {
    test_problem *built = problem_create(2, 1);
    problem_add_link(built, 0, 1, affine_latency(1, 1));
    problem_add_trip(built, 0, 0, 1, 5);
    wt_solution solution;
    wt_solver *earlier = solve_from(NULL, built, 1, &solution);
    built->network->links[0].closed = true;
    wt_solver_settings settings = wt_solver_defaults();
    wt_solver *solver = wt_solver_create_from(earlier, &built->problem, &settings, NULL);
    wt_error error = {0};
    CHECK(!wt_solver_solve(solver, BOTH, &solution, &error) && error.status == WT_BAD_INPUT);
    wt_solver_free(solver);
    wt_solver_free(earlier);
    problem_free(built);
}

TEST(threads_change_no_bit) {
    wt_solver *earlier = solve_and_forget(opened(problem_random(3, 300, false)));
    test_problem *built = thinned(problem_random(3, 300, false), 0);
    wt_solution one, three;
    wt_solver *first = solve_from(earlier, built, 1, &one);
    wt_solver *second = solve_from(earlier, built, 3, &three);
    size_t bytes = (size_t)built->network->link_count * sizeof(double);
    CHECK(memcmp((const void *)one.flow, (const void *)three.flow, bytes) == 0);
    wt_solver_free(first);
    wt_solver_free(second);
    wt_solver_free(earlier);
    problem_free(built);
}

TEST(several_threads_may_start_from_one_solver) {
    wt_solver *base = solve_and_forget(opened(problem_random(4, 60, false)));
    test_problem *built = problem_random(4, 60, false);
    wt_solver_settings settings = wt_solver_defaults();
    double objectives[6] = {0};
#pragma omp parallel for num_threads(3)
    for (int i = 0; i < 6; i++) {
        wt_solver *solver = wt_solver_create_from(base, &built->problem, &settings, NULL);
        wt_solution solution;
        if (solver && wt_solver_solve(solver, BOTH, &solution, NULL) && solution.converged) {
            objectives[i] = solution.objective;
        }
        wt_solver_free(solver);
    }
    for (int i = 1; i < 6; i++) {
        CHECK(objectives[i] > 0 && objectives[i] == objectives[0]);
    }
    wt_solver_free(base);
    problem_free(built);
}

static bool stop_at_second_call(void *context, int iteration, double relative_gap) {
    (void)iteration;
    (void)relative_gap;
    return ++*(int *)context != 2;
}

TEST(a_cancelled_solve_can_go_on) {
    test_problem *built = problem_random(2, 20, false);
    int calls = 0;
    wt_solver_settings settings = wt_solver_defaults();
    settings.progress = stop_at_second_call;
    settings.context = &calls;
    wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
    wt_solution solution;
    CHECK(!wt_solver_solve(solver, BOTH, &solution, NULL) && calls == 2);
    CHECK(wt_solver_solve(solver, BOTH, &solution, NULL) && solution.converged);

    calls = 0;
    wt_reference *reference = wt_reference_create(&built->problem, 1e-8, NULL);
    wt_reference_watch(reference, stop_at_second_call, &calls);
    CHECK(!wt_reference_solve(reference, BOTH, &solution, NULL) && calls == 2);
    CHECK(wt_reference_solve(reference, BOTH, &solution, NULL) && solution.converged);
    wt_reference_free(reference);
    wt_solver_free(solver);
    problem_free(built);
}
