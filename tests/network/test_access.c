#include "network/access_tags.h"
#include "support/problems.h"

#include <string.h>

static const char *look_up(const void *context, const char *key) {
    for (const char *const *tag = context; *tag; tag += 2) {
        if (strcmp(*tag, key) == 0) {
            return tag[1];
        }
    }
    return "";
}

#define TAGGED(banned, ...)                                                                        \
    wt_access_by_tags(banned, look_up, (const char *const[]){__VA_ARGS__, NULL})

TEST(the_most_specific_tag_decides) {
    wt_tagged_access access = TAGGED(0, "access", "no", "motorcar", "yes", "hgv", "destination");
    CHECK(!(access.banned & WT_USE_CAR) && (access.banned & WT_USE_BUS));
    CHECK(access.no_through == WT_USE_TRUCK);
    CHECK_TEXT(access.key, "motorcar");
    CHECK(TAGGED(0, "vehicle", "['yes', 'no']").banned & WT_USE_CAR);
    CHECK_TEXT(TAGGED(0, "access", "sometimes").unknown_key, "access");
}

TEST(a_general_tag_does_not_open_a_footway_to_cars) {
    wt_uses footway = wt_uses_banned_by_type("footway", wt_road_table_find(NULL, "footway"));
    CHECK(TAGGED(footway, "access", "yes").banned & WT_USE_CAR);
    CHECK(!(TAGGED(footway, "motor_vehicle", "yes").banned & WT_USE_CAR));
}

TEST(a_class_takes_its_use_from_its_name) {
    wt_network *network = wt_network_create(NULL);
    CHECK(wt_use_of_class(network, "heavy-Lorries") == WT_USE_TRUCK);
    CHECK(wt_use_of_class(network, "hov") == WT_USE_HOV2);
    const char *cars[] = {"commuters", "t", "group-t", "bike", "all", ""};
    for (int i = 0; i < 6; i++) {
        CHECK(wt_use_of_class(network, cars[i]) == WT_USE_CAR);
    }
    wt_network_free(network);
}

/* 0 > 1 > 2 is a private short cut beside the public 0 > 2, and 3 > 1 is a longer way in. */
TEST(local_links_open_only_for_trips_that_have_no_other_way) {
    test_problem *built = problem_create(4, 1);
    const int ends[][3] = {{0, 1, 1}, {1, 2, 1}, {3, 1, 2}, {0, 2, 9}, {0, 3, 0}};
    for (int i = 0; i < 5; i++) {
        problem_add_link(built, ends[i][0], ends[i][1], affine_latency(ends[i][2], 1));
    }
    const bool local[] = {true, true, true, false, false};
    bool banned[] = {true, true, true, false, false};
    problem_add_trip(built, 0, 0, 2, 10);
    REQUIRE(wt_open_local_links(built->network, &built->matrices[0], local, banned, NULL));
    CHECK(banned[0] && banned[1] && banned[2]);
    problem_add_trip(built, 1, 0, 1, 10);
    REQUIRE(wt_open_local_links(built->network, &built->matrices[1], local, banned, NULL));
    CHECK(!banned[0] && banned[1] && banned[2]);
    problem_free(built);
}
