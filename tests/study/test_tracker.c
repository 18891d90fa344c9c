/* The tracker works on one number a layer. Here Algorithm 1 runs as the paper writes it, on the
 * whole gradient and with an equilibrium solved at every evaluation, and must agree. */
#include "assignment/lagrangian.h"
#include "control/dense.h"
#include "control/observer.h"
#include "formats/scenario/study_file.h"
#include "study/tracking/follower.h"
#include "support/files.h"

#include <string.h>

enum {
    LAYERS = 2,
    ORDER = 5,
    LINKS = 5,
    NODES = 4,
    SIZE = LINKS + NODES /* one commodity */
};

typedef struct unreduced {
    wt_study *study;
    wt_problem problem;
    wt_lagrangian *lagrangian;
    wt_equilibrium *equilibrium;
    wt_link_flows flows;
    wt_exosystem signals[LAYERS];
    double estimate[LAYERS], point[SIZE], y[SIZE]; /* of the last evaluation */
} unreduced;

/* H(z): the equilibrium's flows, and as multipliers its costs from the origin, node 0. */
static bool find_point(unreduced *u, double time_h, wt_error *error) {
    const double carried[] = {fmax(u->estimate[0], 0), fmax(u->estimate[1], 0)};
    wt_solution solution;
    if (!wt_equilibrium_solve(u->equilibrium, time_h, carried, &solution, error)) {
        return false;
    }
    memcpy(u->point, solution.flow, LINKS * sizeof(double));
    double *cost = u->point + LINKS;
    for (int node = 0; node < NODES; node++) {
        cost[node] = node == 0 ? 0 : INFINITY;
    }
    for (int i = 0; i < NODES * LINKS; i++) {
        const wt_link *link = &u->problem.network->links[i % LINKS];
        cost[link->to] = fmin(cost[link->to], cost[link->from] + solution.time[i % LINKS]);
    }
    return true;
}

static bool innovation(void *context, double time_h, const double *z, double *value,
                       wt_error *error) {
    unreduced *u = context;
    double truth[LAYERS];
    for (size_t k = 0; k < LAYERS; k++) {
        u->estimate[k] = wt_exosystem_output(&u->signals[k], z + k * ORDER);
    }
    if (!find_point(u, time_h, error)) {
        return false;
    }
    wt_study_intensities(u->study, time_h, truth);
    wt_lagrangian_gradient(u->lagrangian, &u->problem, u->point, truth, &u->flows, u->y);
    wt_lagrangian_gradient(u->lagrangian, &u->problem, u->point, u->estimate, &u->flows, value);
    for (int i = 0; i < SIZE; i++) {
        value[i] = u->y[i] - value[i];
    }
    return true;
}

/* L = (the gain of each layer) times the pseudo-inverse of the gradient's sensitivity to them. */
static wt_observer *start_observer(unreduced *u, const wt_tracker_design *design) {
    double sensitivity[SIZE * LAYERS] = {0}, inverse[LAYERS * SIZE];
    sensitivity[wt_dense_at(LINKS + 3, 0, LAYERS)] = 1;
    sensitivity[wt_dense_at(LINKS + 2, 1, LAYERS)] = 2;
    sensitivity[wt_dense_at(LINKS + 3, 1, LAYERS)] = 0.5;
    REQUIRE(wt_dense_pseudo_inverse(SIZE, LAYERS, sensitivity, 1e-9, inverse, NULL, NULL));
    u->signals[0] = u->signals[1] = wt_design_signal(design);
    wt_linear_model *model = wt_linear_model_stack(u->signals, 1, NULL);
    double column[ORDER], gain[LAYERS * ORDER * SIZE];
    REQUIRE(model &&
            wt_design_gain(model, &(wt_gain_design){.poles = design->poles}, column, NULL, NULL));
    wt_linear_model_free(model);
    for (size_t k = 0; k < LAYERS; k++) {
        wt_dense_multiply(ORDER, 1, SIZE, column, inverse + k * SIZE, gain + k * ORDER * SIZE);
    }
    wt_observer_setup setup = {.signals = u->signals,
                               .signal_count = LAYERS,
                               .outputs = SIZE,
                               .innovation = innovation,
                               .context = u,
                               .gain = gain,
                               .tolerance = 1e-12};
    return wt_observer_create(&setup, NULL);
}

static wt_study *load(wt_reading *reading) {
    write_file("b.csv", "origin,destination,volume\nwavre,junction-2,2\nwavre,brussels,0.5\n");
    write_file("s.ini", "[demand a]\norigin = wavre\ndestination = brussels\n"
                        "mean = 3\namplitudes = 1\nfrequencies = 0.1\nphases = 1\n"
                        "[demand b]\nmatrix = b.csv\n"
                        "mean = 1\namplitudes = 0.4\nfrequencies = 7\nphases = 2\n");
    wt_study_request request = {project_file("networks/brussels.graphml"), "s.ini", NULL,
                                WT_FOR_TRACK};
    wt_study *study = wt_load_study(reading, &request, NULL);
    REQUIRE(study && study->system.layer_count == LAYERS);
    return study;
}

/* Equal forecasts at ORDER distinct times mean equal states. Returns whether projection cut. */
static bool compare_at(unreduced *u, wt_observer *observer, wt_follower *follower, double time_h) {
    wt_tracked tracked;
    double unused[SIZE];
    REQUIRE(wt_observer_advance(observer, time_h, NULL) &&
            wt_follower_step(follower, time_h, &tracked, NULL));
    const double *z = wt_observer_state(observer);
    for (int ahead = 0; ahead < 2 * ORDER; ahead++) {
        double expected[LAYERS], later[ORDER];
        wt_follower_expect(follower, time_h + 1.3 * ahead, expected);
        for (size_t k = 0; k < LAYERS; k++) {
            wt_exosystem_propagate(&u->signals[k], 1.3 * ahead, z + k * ORDER, later);
            CHECK_NEAR(expected[k], fmax(0, wt_exosystem_output(&u->signals[k], later)), 1e-8);
        }
    }
    REQUIRE(innovation(u, time_h, z, unused, NULL));
    CHECK_NEAR(tracked.demand_estimate, u->estimate[0] + 2.5 * u->estimate[1], 1e-8);
    CHECK_NEAR(tracked.gradient_norm, wt_lagrangian_norm(u->lagrangian, u->point, u->y), 1e-8);
    return u->estimate[0] < 0 || u->estimate[1] < 0;
}

TEST(the_unreduced_algorithm_gives_the_same_state_and_gradient_norm) {
    wt_reading reading = {0};
    unreduced u = {.study = load(&reading)};
    wt_equilibrium_settings settings = wt_study_solver_settings(u.study, 1);
    u.problem = wt_road_system_problem(&u.study->system);
    u.lagrangian = wt_lagrangian_create(&u.problem, NULL);
    u.equilibrium = wt_equilibrium_create(&u.study->system, &settings, NULL);
    wt_world *world = wt_world_create(u.study, NULL);
    REQUIRE(world && u.equilibrium && u.lagrangian && u.lagrangian->size == SIZE &&
            wt_link_flows_init(&u.flows, &u.problem, NULL));
    wt_follower *follower = wt_follower_create(u.study, world, WT_METHOD_GRADIENT_FEEDBACK,
                                               (wt_schedule){0}, 1, &reading.notes, NULL);
    REQUIRE(follower && wt_follower_design(follower)->gain == WT_TRACKER_POLES);
    wt_observer *observer = start_observer(&u, wt_follower_design(follower));
    REQUIRE(observer);
    bool projected = false;
    for (int step = 1; step <= 24; step++) {
        projected |= compare_at(&u, observer, follower, step / 4.0);
    }
    CHECK(projected);
    wt_observer_free(observer);
    wt_follower_free(follower);
    wt_world_free(world);
    wt_link_flows_clear(&u.flows);
    wt_equilibrium_free(u.equilibrium);
    wt_lagrangian_free(u.lagrangian);
    wt_study_free(u.study);
    wt_reading_clear(&reading);
}
