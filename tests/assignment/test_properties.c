/* What must hold on any network, tried on seeded random ones. WARDROP_SEEDS sets how many. */
#include "assignment/prices.h"
#include "assignment/reference.h"
#include "assignment/solver.h"
#include "support/problems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double BOTH[] = {1, 1};

static unsigned seed_count(void) {
    const char *wanted = getenv("WARDROP_SEEDS");
    return wanted ? (unsigned)strtoul(wanted, NULL, 10) : 40;
}

static wt_solver *solver_for(const test_problem *built, int threads, bool portable) {
    wt_solver_settings settings = wt_solver_defaults();
    /* The steep ramp that stands for the corner of BPR2 magnifies rounding. */
    settings.gap = built->problem.system_optimum ? 1e-11 : 1e-13;
    settings.threads = threads;
    settings.portable = portable;
    wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
    REQUIRE(solver != NULL);
    return solver;
}

static wt_solution solve(wt_solver *solver, const double *intensities) {
    wt_solution solution;
    REQUIRE(wt_solver_solve(solver, intensities, &solution, NULL));
    CHECK(solution.converged);
    return solution;
}

TEST(native_and_glpk_reach_the_same_equilibrium) {
    for (unsigned seed = 0; seed < seed_count(); seed++) {
        test_problem *built = problem_random(seed, 4 + (int)(seed % 17), seed % 3 == 0);
        /* INRETS makes total cost non-convex, so that optima may differ. */
        built->problem.system_optimum = seed % 5 == 0;
        for (int i = 0; built->problem.system_optimum && i < built->network->link_count; i++) {
            wt_latency_kind *kind = &built->network->links[i].latency.kind;
            *kind = *kind == WT_INRETS ? WT_BPR : *kind;
        }
        wt_solver *solver = solver_for(built, 1, false);
        wt_reference *reference = wt_reference_create(&built->problem, 1e-11, NULL);
        const double days[][2] = {{1, 1}, {0, 0.3}, {3, 0}};
        for (int day = 0; day < 3; day++) {
            wt_solution native = solve(solver, days[day]), glpk;
            REQUIRE(wt_reference_solve(reference, days[day], &glpk, NULL));
            bool ok = CHECK_NEAR(checked_gap(&built->problem, days[day], &native),
                                 native.relative_gap, 1e-14);
            ok &= CHECK_NEAR(checked_gap(&built->problem, days[day], &glpk), 0, 1.01e-11);
            ok &= CHECK_NEAR(native.objective, glpk.objective, 1e-10 * glpk.objective);
            if (!ok || !native.converged) {
                printf("  with seed %u on day %d\n", seed, day);
            }
        }
        wt_solver_free(solver);
        wt_reference_free(reference);
        problem_free(built);
    }
}

TEST(heavy_congestion_does_not_stall) {
    for (unsigned seed = 0; seed < seed_count(); seed++) {
        test_problem *built = problem_random(seed, 60, seed % 3 == 0);
        wt_solver *solver = solver_for(built, 0, false);
        const double crush[] = {3, 3};
        wt_solution solution = solve(solver, crush);
        CHECK_NEAR(checked_gap(&built->problem, crush, &solution), 0, 2e-13);
        wt_solver_free(solver);
        problem_free(built);
    }
}

/* With this alpha, the marginal cost of an INRETS link jumps up at capacity. About one solve in a
 * thousand meets a jump that a loose line search steps across and back for ever. */
TEST(an_optimum_does_not_circle_round_a_corner) {
    for (unsigned seed = 0; seed < 2 * seed_count(); seed++) {
        test_problem *built = problem_random(seed, 40, seed % 2);
        built->problem.system_optimum = true;
        for (int link = 0; link < built->network->link_count; link++) {
            wt_latency *latency = &built->network->links[link].latency;
            latency->alpha = latency->kind == WT_INRETS ? 0.99 : latency->alpha;
        }
        wt_solver_settings settings = wt_solver_defaults();
        wt_solver *solver = wt_solver_create(&built->problem, &settings, NULL);
        for (int step = 0; step < 60; step++) {
            wt_solution solution;
            REQUIRE(solver &&
                    wt_solver_solve(solver, (double[]){0.5 + 0.01 * step, 1}, &solution, NULL));
            CHECK(solution.converged);
        }
        wt_solver_free(solver);
        problem_free(built);
    }
}

TEST(threads_and_vector_instructions_change_no_bit) {
    test_problem *built = problem_random(1, 200, true);
    wt_solver *plain = solver_for(built, 1, true), *fast = solver_for(built, 4, false);
    for (int day = 1; day <= 2; day++) {
        const double intensities[] = {0.2 * day, 0.1};
        wt_solution a = solve(plain, intensities), b = solve(fast, intensities);
        CHECK(a.relative_gap == b.relative_gap && a.iterations == b.iterations);
        CHECK(memcmp(a.flow, b.flow, (size_t)built->network->link_count * sizeof(double)) == 0);
    }
    wt_solver_free(plain);
    wt_solver_free(fast);
    problem_free(built);
}

/* The same problem with nodes and links in reverse order, other units of flow and other units of
 * time. */
static test_problem *disguise(const test_problem *built, double per_vehicle, double per_minute) {
    const wt_network *network = built->network;
    int last_node = network->node_count - 1;
    test_problem *twin = problem_create(network->node_count, built->problem.class_count);
    bool *banned = test_own(calloc((size_t)network->link_count, sizeof(bool)));
    for (int i = network->link_count - 1; i >= 0; i--) {
        wt_link link = network->links[i];
        wt_latency *latency = &link.latency;
        wt_latency_scale_capacity(latency, per_vehicle);
        latency->free_flow_time *= per_minute;
        latency->slope *= per_minute;
        for (int power = 0; power < latency->degree; power++) {
            latency->coefficients[power] *= per_minute;
        }
        if (latency->kind == WT_AKCELIK) {
            latency->alpha *= per_minute;
            latency->beta *= per_vehicle;
        }
        link.from = last_node - link.from;
        link.to = last_node - link.to;
        link.preload *= per_vehicle;
        banned[twin->network->link_count] = built->classes[1].banned[i];
        *problem_add_link(twin, link.from, link.to, *latency) = link;
    }
    for (int node = 0; node <= last_node; node++) {
        twin->network->nodes[node] = network->nodes[last_node - node];
    }
    for (int k = 0; k < 2; k++) {
        const wt_class *old = &built->classes[k];
        twin->classes[k] = (wt_class){old->pce, per_minute * old->toll_factor,
                                      per_minute * old->distance_factor, k ? banned : NULL};
        for (size_t i = 0; i < built->matrices[k].count; i++) {
            wt_trip trip = built->matrices[k].trips[i];
            problem_add_trip(twin, k, last_node - trip.origin, last_node - trip.destination,
                             per_vehicle * trip.volume);
        }
    }
    return twin;
}

TEST(relabelling_reordering_and_rescaling_change_nothing) {
    for (unsigned seed = 0; seed < seed_count(); seed++) {
        double per_vehicle = pow(37, (int)(seed % 7) - 3),
               per_minute = pow(60, (int)(seed % 9) - 4);
        test_problem *built = problem_random(seed, 25, false);
        test_problem *twin = disguise(built, per_vehicle, per_minute);
        wt_solver *first = solver_for(built, 0, false), *second = solver_for(twin, 0, false);
        wt_solution a = solve(first, BOTH), b = solve(second, BOTH);
        CHECK_NEAR(b.objective / per_vehicle / per_minute, a.objective, 1e-11 * a.objective);
        /* A gap pins flows down only as far as they affect times: for two solutions, the sum of
         * change in time times change in load is at most their two excess costs. */
        double product = 0;
        for (int i = 0, last = built->network->link_count - 1; i <= last; i++) {
            double change = b.load[last - i] / per_vehicle - a.load[i];
            product += change * (b.time[last - i] / per_minute - a.time[i]);
        }
        CHECK_NEAR(product, 0, 1e-12 * a.total_travel_time);
        wt_solver_free(first);
        wt_solver_free(second);
        problem_free(built);
        problem_free(twin);
    }
}

TEST(sensitivity_matches_finite_differences) {
    for (unsigned seed = 0; seed < seed_count() / 4; seed++) {
        test_problem *built = problem_random(2 * seed, 25, false);
        int links = built->network->link_count;
        double *change = test_own(calloc((size_t)links, sizeof(double)));
        double *before = test_own(calloc((size_t)links, sizeof(double)));
        wt_solver *solver = solver_for(built, 0, false);
        memcpy(before, solve(solver, BOTH).flow, (size_t)links * sizeof(double));
        REQUIRE(wt_solver_sensitivity(solver, 1, change, NULL));
        wt_solution after = solve(solver, (double[]){1, 1 + 1e-5});
        for (int i = 0; i < links; i++) {
            CHECK_NEAR(change[i], (after.flow[i] - before[i]) / 1e-5, 0.2);
        }
        wt_solver_free(solver);
        problem_free(built);
    }
}

TEST(the_solvers_table_of_prices_gives_the_links_own_bits) {
    test_problem *built = problem_random(1, 200, true);
    for (int link = 0; link < built->network->link_count; link += 3) {
        built->network->links[link].latency = (wt_latency){.kind = WT_BPR,
                                                           .free_flow_time = 1.7,
                                                           .capacity = 3,
                                                           .alpha = 0.15 * (link % 2),
                                                           .beta = 4};
    }
    for (int optimum = 0; optimum < 2; optimum++) {
        wt_prices prices;
        built->problem.system_optimum = optimum;
        REQUIRE(wt_prices_init(&prices, &built->problem, NULL));
        for (int i = 0; i < 4 * built->network->link_count; i++) {
            double load = 3.3 * (i % 4 - 1);
            wt_price quick = wt_price_at(&prices, i / 4, load);
            wt_price plain = wt_link_price(&built->problem, i / 4, load);
            CHECK(quick.value == plain.value && quick.slope == plain.slope);
        }
        free(prices.of_link);
    }
    problem_free(built);
}
