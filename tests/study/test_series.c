#include "study/series.h"
#include "support/test.h"

static wt_observation readings[] = {{1, 10}, {2, 20}, {3, 10}, {7, 50}};
static const wt_series series = {.readings = readings, .count = 4};

TEST(values_lie_on_lines_and_are_level_beyond_the_ends) {
    CHECK_NEAR(wt_series_at(&series, 0), 10, 0);
    CHECK_NEAR(wt_series_at(&series, 1.5), 15, 1e-12);
    CHECK_NEAR(wt_series_at(&series, 6), 40, 1e-12);
    CHECK_NEAR(wt_series_at(&series, 9), 50, 0);
}

TEST(a_time_that_rounding_left_short_counts_as_reached) {
    CHECK(wt_series_count_until(&series, 2 - 1e-12) == 2);
    CHECK(wt_series_count_until(&series, 1.99) == 1);
}

TEST(a_gap_does_not_change_the_interval) {
    double interval;
    REQUIRE(wt_series_interval(&series, 4, &interval, NULL));
    CHECK_NEAR(interval, 1, 0);
}
