/* Against the European rule: summer time from 01:00 UTC on the last Sunday of March. */
#include "formats/text/time_zone.h"
#include "support/test.h"

#include <stdlib.h>

TEST(brussels_changes_its_clock_to_the_second) {
    const double spring_2024 = 1711846800, autumn_2024 = 1729990800, july_2060 = 2855865600;
    wt_time_zone zone = {0};
    REQUIRE(wt_time_zone_read(&zone, "Europe/Brussels", NULL));
    CHECK(wt_time_zone_offset(&zone, spring_2024 - 1) == 3600);
    CHECK(wt_time_zone_offset(&zone, spring_2024) == 7200);
    CHECK(wt_time_zone_offset(&zone, autumn_2024 - 1) == 7200);
    CHECK(wt_time_zone_offset(&zone, autumn_2024) == 3600);
    CHECK(wt_time_zone_offset(&zone, july_2060) == 7200);
    free(zone.changes);
}

TEST(an_unknown_zone_is_refused) {
    wt_time_zone zone = {0};
    wt_error error = {0};
    CHECK(!wt_time_zone_read(&zone, "Europe", &error) && error.status == WT_BAD_INPUT);
}
