#include "formats/results/skims.h"
#include "support/demand_files.h"
#include "support/problems.h"

static void write_both(const wt_network *network) {
    static const wt_skim skims[] = {
        {0, 0, 2, 10, 1.5, 2.5, 7}, {0, 2, 0, 20, 3, 4, 8}, {1, 0, 2, 5, 1.75, 9, 7}};
    wt_names classes = {0};
    wt_names_add(&classes, "car", NULL);
    wt_names_add(&classes, "van/lorry", NULL);
    wt_output *output = wt_output_create("out", NULL);
    REQUIRE(output);
    wt_results results = {.output = output};
    wt_write_skims(&results, "skims", WT_SKIMS_CSV, skims, 3, network, &classes);
    wt_write_skims(&results, "skims", WT_SKIMS_OMX, skims, 3, network, &classes);
    CHECK(wt_results_end(&results, NULL));
    wt_results_clear(&results);
    CHECK(wt_output_commit(output, NULL));
    wt_output_free(output);
    wt_names_clear(&classes);
}

static loaded_demand matrix(const char *name) {
    return demand_load("out/skims.omx", NULL, &(wt_read_options){.omx_matrix = name});
}

TEST(skims_are_between_zones_in_the_order_of_their_ids) {
    test_problem *built = problem_create(3, 1);
    wt_network *network = built->network;
    REQUIRE(wt_network_add_zone(network, "20", 0, NULL));
    write_both(network);
    CHECK_CONTAINS(read_file("out/skims.csv"), "\n0,2,car,10,1.5,2.5,7\n");

    REQUIRE(wt_network_add_zone(network, "3", 2, NULL));
    write_both(network);
    CHECK_TEXT(read_file("out/skims.csv"), "origin,destination,class,volume,time,cost,distance\n"
                                           "3,20,car,20,3,4,8\n20,3,car,10,1.5,2.5,7\n"
                                           "20,3,van/lorry,5,1.75,9,7\n");
    CHECK_TEXT(matrix("volume_car").trips, "3>20=20 20>3=10");
    CHECK_TEXT(matrix("cost_van_lorry").trips, "20>3=9");
    CHECK_CONTAINS(matrix("time_car").notes, "missing data by nan; cells so marked (2)");
    problem_free(built);
}
