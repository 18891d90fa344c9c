#include "assignment/routes/marks.h"
#include "assignment/solver.h"
#include "support/problems.h"

enum {
    SIDE = 21
};

static double paths(int east, int north) {
    double count = 1;
    for (int i = 1; i <= north; i++) {
        count = count * (east + i) / i;
    }
    return count;
}

static int link_between(const wt_network *network, int from, int to) {
    int link = 0;
    while (network->links[link].from != from || network->links[link].to != to) {
        link++;
    }
    return link;
}

/* On a grid of constant costs all 138 billion monotone routes are equally likely, so a share is a
 * ratio of binomial coefficients. */
TEST(shares_are_exact_however_many_routes_there_are) {
    test_problem *grid = problem_create(SIDE * SIDE, 1);
    for (int node = 0; node < SIDE * SIDE; node++) {
        if (node % SIDE < SIDE - 1) {
            problem_add_link(grid, node, node + 1, affine_latency(1, 0));
        }
        if (node / SIDE < SIDE - 1) {
            problem_add_link(grid, node, node + SIDE, affine_latency(1, 0));
        }
    }
    problem_add_trip(grid, 0, 0, SIDE * SIDE - 1, 100);
    const double intensities[] = {1, 0};
    wt_error error;
    wt_solver_settings settings = wt_solver_defaults();
    wt_solver *solver = wt_solver_create(&grid->problem, &settings, &error);
    wt_solution solution;
    REQUIRE(solver && wt_solver_solve(solver, intensities, &solution, &error));
    wt_routes *routes = wt_routes_create(&grid->problem, intensities, &solution, 1e-10, &error);
    int at = 5 * SIDE + 7, east = link_between(grid->network, at, at + 1);
    int north = link_between(grid->network, at + 1, at + 1 + SIDE);
    const wt_mark marks[] = {{east, -1, -1, 0}, {east, north, 0, 1}, {east, -1, 1, 2}};
    wt_pair_shares shares;
    REQUIRE(routes && wt_routes_shares(routes, marks, 3, 3, &shares, &error));
    REQUIRE(shares.first[1] == 2);
    CHECK_NEAR(shares.shares[0].share, paths(7, 5) * paths(12, 15) / paths(20, 20), 1e-5);
    CHECK_NEAR(shares.shares[1].share, paths(7, 5) * paths(12, 14) / paths(20, 20), 1e-5);
    wt_pair_shares_clear(&shares);
    wt_routes_free(routes);
    wt_solver_free(solver);
    problem_free(grid);
}
