#include "network/land.h"
#include "network/street_plan.h"
#include "support/test.h"

#include <string.h>

/* Nodes are called by their place, in hundreds of metres east and north of the equator's origin. */
static int node_at(wt_network *network, int x, int y) {
    int node = wt_network_add_node(network, test_format("%d.%d", x, y), NULL);
    network->nodes[node].at = (wt_point){x / 1111.95, y / 1111.95};
    return node;
}

static int add_link(wt_network *network, const char *name, int x0, int y0, int x1, int y1) {
    wt_link link = {.from = node_at(network, x0, y0), .length = 1};
    link.to = node_at(network, x1, y1);
    link.name = wt_names_add(&network->labels, name, NULL);
    return wt_network_add_link(network, test_format("%d", network->link_count), &link, NULL);
}

static wt_network *invented_town(void) {
    wt_network *network = wt_network_create(NULL);
    network->geographic = true;
    add_link(network, "High Street", 0, 0, 1, 0);
    add_link(network, "High Street", 1, 0, 0, 0);
    add_link(network, "High Street / Bridge Road", 1, 0, 2, 0);
    add_link(network, "High Street", 4, 1, 3, 1); /* 3: beyond a square */
    add_link(network, "Mill Lane", 1, 0, 1, 5);
    add_link(network, "High Street", 50, 0, 50, 1); /* 5: in the next village */
    add_link(network, "Church Way", 50, 1, 51, 1);
    add_link(network, "", 1, 5, 2, 6); /* 7 and 8: a ramp */
    add_link(network, "", 2, 6, 3, 6);
    add_link(network, "High Street", 0, 9, 0, 0); /* 9: a connector */
    network->nodes[node_at(network, 0, 9)].through = false;
    return network;
}

TEST(links_of_one_name_are_one_street_unless_far_apart) {
    wt_network *network = invented_town();
    wt_street_plan plan;
    REQUIRE(wt_street_plan_init(&plan, network, NULL));
    const int expected[] = {0, 0, 0, 0, 1, 2, 3, 4, 4, -1};
    CHECK(plan.count == 5 && memcmp(plan.street_of_link, expected, sizeof expected) == 0);
    CHECK(plan.streets[0].count == 4 && plan.streets[0].length == 3);
    CHECK_TEXT(wt_street_name_of(&plan, 0), "High Street (near Mill Lane)");
    CHECK_TEXT(wt_street_name_of(&plan, 5), "High Street (near Church Way)");
    CHECK_TEXT(wt_street_name_of(&plan, 8), "unnamed road off Mill Lane");
    char text[WT_PLACE_SIZE];
    CHECK_TEXT(wt_street_spot(text, &plan, 1), "westbound at Mill Lane");
    CHECK_TEXT(wt_street_label(text, &plan, 5),
               "High Street (near Church Way, northbound at Church Way)");
    CHECK_TEXT(wt_street_label(text, &plan, 4), "Mill Lane (northbound at High Street)");
    CHECK_TEXT(wt_street_zone(text, &plan, node_at(network, 51, 1), "51.1"), "Church Way");
    const double flow[] = {900, 950, 900, 10, 300, 0, 0, 500, 500, 5000};
    size_t best[5] = {0};
    CHECK(wt_street_top_links(&plan, flow, best, 5) == 3);
    CHECK(best[0] == 1 && best[1] == 7 && best[2] == 4);
    CHECK(wt_street_top_links(&plan, flow, best, 2) == 2 && best[1] == 7);
    wt_street_plan_clear(&plan);

    memcpy(network->length_unit, "m", 2); /* which makes the ramp too short to be told */
    REQUIRE(wt_street_plan_init(&plan, network, NULL));
    CHECK(wt_street_top_links(&plan, flow, best, 5) == 2 && best[1] == 4);
    wt_street_plan_clear(&plan);
    wt_network_free(network);
}

TEST(districts_tell_namesakes_apart) {
    wt_network *network = invented_town();
    wt_district places[] = {{.name = 0, .at = {0, 0}, .within = -1},
                            {.name = 1, .at = {0.05, 0}, .within = -1}};
    wt_land land = {.districts = places, .district_count = 2};
    wt_names_add(&land.names, "Upton", NULL);
    wt_names_add(&land.names, "Downham", NULL);
    wt_street_plan plan;
    REQUIRE(wt_land_place_nodes(&land, network, NULL));
    REQUIRE(wt_street_plan_init(&plan, network, NULL));
    CHECK_TEXT(wt_street_name_of(&plan, 0), "High Street (Upton)");
    CHECK_TEXT(wt_street_name_of(&plan, 5), "High Street (Downham)");
    CHECK_TEXT(wt_street_name_of(&plan, 6), "Church Way");
    CHECK_TEXT(wt_link_district(network, 6), "Downham");
    wt_street_plan_clear(&plan);
    wt_names_clear(&land.names);
    wt_network_free(network);
}

TEST(without_names_a_street_is_a_link_and_its_reverse) {
    wt_network *network = wt_network_create(NULL);
    add_link(network, "", 0, 0, 1, 0);
    add_link(network, "", 0, 0, 1, 0); /* a parallel road */
    add_link(network, "", 1, 0, 0, 0);
    add_link(network, "", 1, 0, 2, 0);
    int timeless = add_link(network, "", 2, 0, 2, 1);
    network->links[timeless].latency.kind = WT_BPR;
    REQUIRE(wt_network_add_zone(network, "z", node_at(network, 2, 1), NULL));
    wt_street_plan plan;
    REQUIRE(wt_street_plan_init(&plan, network, NULL));
    const int expected[] = {0, 1, 0, 2, -1};
    CHECK(memcmp(plan.street_of_link, expected, sizeof expected) == 0);
    CHECK_TEXT(wt_street_name_of(&plan, 1), "0.0 – 1.0 (no. 2)");
    CHECK_TEXT(wt_street_label((char[WT_PLACE_SIZE]){0}, &plan, 2), "link 2 (1.0 to 0.0)");
    wt_street_plan_clear(&plan);
    wt_network_free(network);
}
