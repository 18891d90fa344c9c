#include "assignment/lagrangian.h"
#include "support/problems.h"

#include <math.h>

/* From 0 to 2: directly in 10 + x, or through 1 in x and x. The two layers overlap. */
static test_problem *triangle(int class_count) {
    test_problem *built = problem_create(3, class_count);
    problem_add_link(built, 0, 2, affine_latency(10, 1));
    problem_add_link(built, 0, 1, affine_latency(0, 1));
    problem_add_link(built, 1, 2, affine_latency(0, 1));
    problem_add_trip(built, 0, 0, 2, 2);
    problem_add_trip(built, 1, 0, 1, 4);
    problem_add_trip(built, 1, 0, 2, 3);
    return built;
}

/* The gradient's norm at `point`; the gradient itself goes to `gradient`. */
static double evaluate(const test_problem *built, const double *point, const double *intensities,
                       double *gradient) {
    wt_lagrangian *lagrangian = wt_lagrangian_create(&built->problem, NULL);
    wt_link_flows flows;
    REQUIRE(lagrangian && wt_link_flows_init(&flows, &built->problem, NULL));
    CHECK(lagrangian->size == 6 * (size_t)built->problem.class_count);
    wt_lagrangian_gradient(lagrangian, &built->problem, point, intensities, &flows, gradient);
    double norm = wt_lagrangian_norm(lagrangian, point, gradient);
    wt_link_flows_clear(&flows);
    wt_lagrangian_free(lagrangian);
    return norm;
}

TEST(the_gradient_vanishes_at_an_equilibrium_with_an_unused_link) {
    test_problem *built = triangle(1);
    double gradient[6];
    CHECK(evaluate(built, (double[]){0, 2, 2, 0, 2, 4}, (double[]){1, 0}, gradient) == 0);
    CHECK(gradient[0] == 6);
    problem_free(built);
}

TEST(missing_demand_shows_in_the_dual_block_but_not_at_the_origin) {
    test_problem *built = triangle(1);
    double gradient[6];
    const double demand[] = {1, 1}, carried[] = {1, 0};
    CHECK(evaluate(built, (double[]){0, 2, 2, 0, 2, 4}, demand, gradient) == 5);
    CHECK(gradient[3] == 0 && gradient[4] == 4 && gradient[5] == 3);

    wt_gram *gram = wt_gram_create(&built->problem, NULL);
    REQUIRE(gram && gram->rank == 2);
    CHECK_NEAR(wt_gram_norm(gram, demand, carried), 5, 1e-14);
    double reduced[2];
    wt_gram_reduce(gram, demand, carried, reduced);
    CHECK_NEAR(reduced[0], 2 * 3, 1e-13);
    CHECK_NEAR(reduced[1], 4 * 4 + 3 * 3, 1e-13);
    wt_gram_solve(gram, reduced);
    CHECK_NEAR(reduced[0], 0, 1e-14);
    CHECK_NEAR(reduced[1], 1, 1e-14);
    wt_gram_free(gram);
    problem_free(built);
}

TEST(a_zone_cannot_be_passed_through) {
    test_problem *built = triangle(1);
    built->network->nodes[1].through = false;
    double gradient[6];
    CHECK(evaluate(built, (double[]){2, 0, 0, 0, 0, 12}, (double[]){1, 0}, gradient) == 0);
    CHECK(isinf(gradient[2]));
    problem_free(built);
}

TEST(classes_are_commodities_of_their_own_that_share_the_links) {
    test_problem *built = triangle(2);
    built->classes[1].pce = 2;
    double gradient[12];
    evaluate(built, (double[12]){1, 0, 0, 3}, (double[]){0, 0}, gradient);
    CHECK(gradient[0] == 17 && gradient[3] == 17);
    wt_gram *gram = wt_gram_create(&built->problem, NULL);
    REQUIRE(gram);
    CHECK_NEAR(wt_gram_norm(gram, (double[]){1, 1}, NULL), sqrt(4 + 25), 1e-14);
    wt_gram_free(gram);
    problem_free(built);
}

TEST(a_multiple_of_a_matrix_leaves_the_basis_and_cancels_to_rounding) {
    test_problem *built = problem_create(300, 1);
    for (int origin = 0; origin < 150; origin++) {
        for (int destination = 150; destination < 300; destination++) {
            double volume = 1.5 + sin(origin * destination);
            problem_add_trip(built, 0, origin, destination, volume);
            problem_add_trip(built, 1, origin, destination, 0.3 * volume);
        }
    }
    wt_gram *gram = wt_gram_create(&built->problem, NULL);
    REQUIRE(gram && gram->rank == 1);
    CHECK_NEAR(gram->weights[1], 0.3, 1e-15);
    CHECK(wt_gram_norm(gram, (double[]){0, 10}, (double[]){3, 0}) < 1e-12);
    wt_gram_free(gram);
    problem_free(built);
}
