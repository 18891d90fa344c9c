/* The paper's traffic example as it is written there, with no code that knows of roads: a companion
 * form for S, and one multiplier for every node, so that the Hessian is singular. */
#include "formats/scenario/study_file.h"
#include "study/tracking/follower.h"
#include "support/files.h"
#include "wardrop.h"

#include <math.h>
#include <string.h>

enum {
    LINKS = 5,
    NODES = 4,
    STATES = 5
};

static const double slopes[LINKS] = {1, 10, 1, 5, 1};
static const double shares[LINKS] = {71.0 / 83, 12.0 / 83, 49.0 / 83, 22.0 / 83, 61.0 / 83};
static const double incidence[NODES][LINKS] = {
    {1, 1, 0, 0, 0}, {-1, 0, 1, 1, 0}, {0, -1, -1, 0, 1}, {0, 0, 0, -1, -1}};

static double inflow(const double *theta) {
    return theta[0] + theta[2] + theta[4];
}

static bool latencies(void *context, const double *x, const double *theta, double *value) {
    (void)context, (void)theta;
    for (int link = 0; link < LINKS; link++) {
        value[link] = slopes[link] * x[link];
    }
    return true;
}

/* The context is the setup: with one constraint fewer, the last node is grounded. */
static int constrained_nodes(const void *context) {
    return ((const wt_regulator_setup *)context)->constraints;
}

static bool conservation(void *context, const double *x, const double *theta, double *value) {
    for (int node = 0; node < constrained_nodes(context); node++) {
        value[node] = inflow(theta) * ((node == NODES - 1) - (node == 0));
        for (int link = 0; link < LINKS; link++) {
            value[node] += incidence[node][link] * x[link];
        }
    }
    return true;
}

static bool conservation_jacobian(void *context, const double *x, const double *theta,
                                  double *value) {
    (void)x, (void)theta;
    memcpy(value, incidence, (size_t)constrained_nodes(context) * sizeof *incidence);
    return true;
}

static bool exosystem(void *context, const double *theta, double *rate) {
    (void)context;
    memcpy(rate, (double[]){theta[1], -0.01 * theta[0], theta[3], -50 * theta[2], 0},
           STATES * sizeof(double));
    return true;
}

static bool true_theta(void *context, double time, double *theta) {
    (void)context;
    double fast = sqrt(50);
    theta[0] = -cos(0.1 * time);
    theta[1] = 0.1 * sin(0.1 * time);
    theta[2] = -0.1 * cos(fast * time);
    theta[3] = 0.1 * fast * sin(fast * time);
    theta[4] = 3;
    return true;
}

static wt_regulator_setup *brussels(int constraints) {
    wt_regulator_setup *setup = test_own(wt_regulator_setup_create(LINKS, STATES, NULL));
    setup->gradient = latencies;
    setup->context = setup;
    setup->constraints = constraints;
    setup->constraint = conservation;
    setup->constraint_jacobian = conservation_jacobian;
    setup->exosystem = exosystem;
    setup->measure_theta = true_theta;
    return setup;
}

TEST(algorithm_1_on_the_whole_lagrangian_finds_the_equilibrium) {
    wt_regulator_setup *setup = brussels(NODES);
    setup->poles = (double[]){-7.0 / 6, -8.0 / 6, -9.0 / 6, -10.0 / 6, -11.0 / 6};
    wt_error error = {0};
    wt_regulator *regulator = wt_regulator_create(setup, &error);
    CHECK_TEXT(error.message, "");
    REQUIRE(regulator && wt_regulator_step(regulator, 1.5, NULL));
    double theta[STATES];
    true_theta(NULL, 1.5, theta);
    CHECK_NEAR(fabs(inflow(wt_regulator_estimate(regulator)) - inflow(theta)), 0.681, 5e-4);

    CHECK(wt_regulator_step(regulator, 30, NULL));
    true_theta(NULL, 30, theta);
    const double *point = wt_regulator_point(regulator);
    for (int link = 0; link < LINKS; link++) {
        CHECK_NEAR(point[link], shares[link] * inflow(theta), 1e-10);
    }
    CHECK_NEAR(point[LINKS + NODES - 1] - point[LINKS], inflow(theta) * 181 / 83, 1e-10);
    wt_regulator_free(regulator);

    setup->law = WT_LAW_PREDICTION_CORRECTION;
    regulator = wt_regulator_create(setup, NULL);
    CHECK(regulator && !wt_regulator_step(regulator, 1, &error));
    CHECK_CONTAINS(error.message, "redundant constraints");
    wt_regulator_free(regulator);
}

/* On roads it needs no Hessian: see study/tracking/rivals.h. The times cover the start-up, when the
 * flows are far from the equilibrium. */
TEST(prediction_correction_on_roads_follows_the_general_law) {
    wt_regulator_setup *setup = brussels(NODES - 1);
    setup->law = WT_LAW_PREDICTION_CORRECTION;
    setup->rate = 1.5;
    setup->tolerance = 1e-11;
    wt_regulator *general = wt_regulator_create(setup, NULL);
    wt_reading reading = {0};
    wt_study_request request = {project_file("networks/brussels.graphml"), NULL, NULL,
                                WT_FOR_TRACK};
    wt_study *study = wt_load_study(&reading, &request, NULL);
    wt_world *world = study ? wt_world_create(study, NULL) : NULL;
    REQUIRE(general && world);
    wt_follower *reduced = wt_follower_create(study, world, WT_METHOD_PREDICTION_CORRECTION,
                                              (wt_schedule){0}, 1, &reading.notes, NULL);
    for (int step = 0; step <= 40; step++) {
        wt_tracked tracked;
        REQUIRE(reduced && wt_regulator_step(general, step / 10.0, NULL) &&
                wt_follower_step(reduced, step / 10.0, &tracked, NULL));
        for (int link = 0; link < LINKS; link++) {
            CHECK_NEAR(tracked.solution.flow[link], wt_regulator_point(general)[link], 1e-7);
        }
        CHECK(step > 10 || tracked.gradient_norm > 0.4);
    }
    wt_follower_free(reduced);
    wt_world_free(world);
    wt_study_free(study);
    wt_reading_clear(&reading);
    wt_regulator_free(general);
}
