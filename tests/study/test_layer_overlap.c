#include "study/counts/layer_overlap.h"
#include "support/test.h"

enum {
    LAYERS = 5,
    DETECTORS = 3
};

TEST(a_layer_that_is_the_sum_of_two_others_is_grouped_with_both) {
    const double slopes[LAYERS][DETECTORS] = {{1, 0, 0}, {0, 0, 9}, {0, 50, 0}, {0}, {1, 50, 0}};
    double information[LAYERS * LAYERS] = {0};
    for (int i = 0; i < LAYERS * LAYERS; i++) {
        for (int d = 0; d < DETECTORS; d++) {
            double weight = d == 1 ? 1e-3 : 1;
            information[i] += weight * slopes[i / LAYERS][d] * slopes[i % LAYERS][d];
        }
    }
    int group[LAYERS];
    REQUIRE(wt_group_layers(LAYERS, information, group, NULL));
    CHECK(group[0] == 0 && group[2] == 0 && group[4] == 0);
    CHECK(group[1] == 1 && group[3] == WT_LAYER_UNSEEN);
}

TEST(layers_that_are_merely_alike_stay_apart) {
    int group[2];
    REQUIRE(wt_group_layers(2, (double[]){1, 0.95, 0.95, 1}, group, NULL));
    CHECK(group[0] == 0 && group[1] == 1);
}
