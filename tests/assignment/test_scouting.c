/* Finding routes ahead of a demand that moves steadily. */
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>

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
