#include "report/digest.h"
#include "support/test.h"

TEST(the_links_of_a_street_with_one_flow_count_once) {
    wt_network *network = wt_network_create(NULL);
    REQUIRE(network != NULL);
    int street = wt_names_add(&network->labels, "High Street", NULL);
    const double flow[] = {900, 900, 800, 700, 700};
    wt_network_add_node(network, "0", NULL);
    for (int i = 0; i < 5; i++) {
        const char *id = test_format("%d", i + 1);
        wt_link link = {
            .from = i, .to = wt_network_add_node(network, id, NULL), .name = i < 3 ? street : 0};
        CHECK(wt_network_add_link(network, id, &link, NULL) == i);
    }
    size_t best[5] = {0};
    CHECK(wt_busiest_links(network, flow, best, 5) == 4);
    CHECK(best[0] == 0 && best[1] == 2 && best[2] == 3 && best[3] == 4);
    wt_network_free(network);
}
