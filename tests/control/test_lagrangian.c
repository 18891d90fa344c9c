/* The paper's traffic example as it is written there, with no code that knows of roads: a companion
 * form for S, and one multiplier for every node, so that the Hessian is singular. */
#include "support/test.h"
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

static bool conservation(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    for (int node = 0; node < NODES; node++) {
        value[node] = inflow(theta) * ((node == NODES - 1) - (node == 0));
        for (int link = 0; link < LINKS; link++) {
            value[node] += incidence[node][link] * x[link];
        }
    }
    return true;
}

static bool conservation_jacobian(void *context, const double *x, const double *theta,
                                  double *value) {
    (void)context, (void)x, (void)theta;
    memcpy(value, incidence, sizeof incidence);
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

TEST(algorithm_1_on_the_whole_lagrangian_finds_the_equilibrium) {
    wt_regulator_setup *setup = test_own(wt_regulator_setup_create(LINKS, STATES, NULL));
    setup->gradient = latencies;
    setup->constraints = NODES;
    setup->constraint = conservation;
    setup->constraint_jacobian = conservation_jacobian;
    setup->exosystem = exosystem;
    setup->measure_theta = true_theta;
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
