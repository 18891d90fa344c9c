#include "network/reach.h"
#include "support/problems.h"

TEST(tidying_sorts_adds_up_and_drops_zeros) {
    const wt_trip trips[] = {{2, 0, 1}, {0, 5, 2}, {0, 1, 0}, {2, 0, 3}, {1, 1, 7}};
    wt_matrix matrix = {0};
    size_t repeats = 0;
    for (int i = 0; i < 5; i++) {
        CHECK(wt_matrix_add(&matrix, trips[i], NULL));
    }
    CHECK(wt_matrix_tidy(&matrix, &repeats, NULL) && repeats == 1);
    CHECK(wt_matrix_drop_intrazonal(&matrix) == 7 && wt_matrix_total(&matrix) == 6);
    REQUIRE(matrix.count == 2 && wt_matrix_transpose(&matrix, NULL));
    CHECK(matrix.trips[0].destination == 2 && matrix.trips[0].volume == 4);
    CHECK(matrix.trips[1].origin == 5 && matrix.trips[1].destination == 0);
    wt_matrix_clear(&matrix);
}

/* A one-way street 0, 1, ... 9, with a zone at node 3 and a ban between 6 and 7. */
TEST(trips_without_a_route_are_split_off) {
    test_problem *built = problem_create(10, 1);
    for (int from = 0; from < 10; from++) {
        for (int to = 0; to < 10; to++) {
            problem_add_trip(built, 0, from, to, from != to);
        }
        problem_add_link(built, from, (from + 1) % 10, affine_latency(1, 0))->closed = from == 9;
    }
    built->network->nodes[3].through = false;
    const bool banned[10] = {[6] = true};
    wt_matrix *kept = &built->matrices[0], *lost = &built->matrices[1];
    CHECK(wt_split_unreachable(built->network, banned, kept, lost, NULL));
    CHECK(kept->count == 6 + 6 + 3 && kept->count + lost->count == 90);
    for (size_t i = 0; i < kept->count; i++) {
        int from = kept->trips[i].origin, to = kept->trips[i].destination;
        CHECK(from < to && (to <= 3 || (from >= 3 && to <= 6) || from >= 7));
    }
    problem_free(built);
}

enum {
    NODES = 30
};

static void flood_from(const wt_network *network, int origin, bool *reached) {
    reached[origin] = true;
    for (int round = 0; round < NODES; round++) {
        for (const wt_link *link = network->links; link < network->links + network->link_count;
             link++) {
            bool may_leave = link->from == origin || network->nodes[link->from].through;
            reached[link->to] |= reached[link->from] && may_leave && !link->closed;
        }
    }
}

TEST(any_closures_cut_off_the_trips_that_a_flood_does_not_reach) {
    size_t lost_count = 0;
    for (unsigned seed = 0; seed < 60; seed++) {
        test_problem *built = problem_random(seed, NODES, false);
        wt_network *network = built->network;
        for (int link = (int)seed % 5; link < network->link_count; link += 2 + (int)seed % 4) {
            network->links[link].closed = true;
        }
        for (int origin = 0; origin < NODES; origin++) {
            bool reached[NODES] = {false};
            wt_matrix kept = {0}, lost = {0};
            flood_from(network, origin, reached);
            for (int to = 0; to < NODES; to++) {
                REQUIRE(to == origin || wt_matrix_add(&kept, (wt_trip){origin, to, 1}, NULL));
            }
            REQUIRE(wt_split_unreachable(network, NULL, &kept, &lost, NULL));
            CHECK(kept.count + lost.count == NODES - 1);
            for (size_t i = 0; i < NODES - 1; i++) {
                wt_trip trip = i < kept.count ? kept.trips[i] : lost.trips[i - kept.count];
                CHECK(reached[trip.destination] == (i < kept.count));
            }
            lost_count += lost.count;
            wt_matrix_clear(&kept);
            wt_matrix_clear(&lost);
        }
        problem_free(built);
    }
    CHECK(lost_count > 1000);
}
