/* Runs on inputs in memory, and from earlier routes. */
#include "support/test.h"
#include "wardrop.h"

#include <stdlib.h>
#include <string.h>

/* From a to b in 1 + x or 3 + x: a demand of d, from 2 up, puts d / 2 + 1 on the first. */
static const char two_roads[] =
    "<graphml><key id='t' for='edge' attr.name='free_flow_time'/>"
    "<key id='s' for='edge' attr.name='slope'><default>1</default></key>"
    "<graph edgedefault='directed'><node id='a'/><node id='b'/>"
    "<edge source='a' target='b'><data key='t'>1</data></edge>"
    "<edge source='a' target='b'><data key='t'>3</data></edge></graph></graphml>";

static wt_run *create(const char *scenario) {
    const char *arguments[] = {"--demand", "trips", "roads", scenario, NULL};
    wt_run *run = wt_run_create("solve", arguments, NULL);
    REQUIRE(run && wt_run_supply_file(run, "roads", two_roads, strlen(two_roads), NULL));
    return run;
}

static bool supply_trip(wt_run *run, const char *const *ids, int from, int to, double volume) {
    return wt_run_supply_demand(run, "trips", 2, ids, 1, &from, &to, &volume, NULL);
}

static bool hear_first_flow(void *flow, const wt_event *event) {
    if (event->kind == WT_EVENT_ROWS && strcmp(event->text, "links") == 0) {
        *(double *)flow = event->columns[3]->numbers[0];
    }
    return true;
}

/* Returns the number of iterations. */
static long check_first_flow(wt_run *run, double expected) {
    double flow = -1;
    const char *summary = wt_run_execute(run, hear_first_flow, &flow, NULL);
    REQUIRE(summary != NULL);
    CHECK_NEAR(flow, expected, 1e-6);
    const char *key = strstr(summary, "\"iterations\":");
    return key ? strtol(key + strlen("\"iterations\":"), NULL, 10) : -1;
}

TEST(a_run_goes_on_from_its_routes_with_new_demand) {
    wt_run *run = create(NULL);
    REQUIRE(supply_trip(run, NULL, 0, 1, 10));
    CHECK(check_first_flow(run, 6) > 1);
    REQUIRE(supply_trip(run, (const char *[]){"b", "a"}, 1, 0, 20));
    CHECK(check_first_flow(run, 11) == 1);

    static const char growth[] = "[run]\ngrowth = 50%";
    wt_run *next = create("growth");
    REQUIRE(supply_trip(next, NULL, 0, 1, 20));
    REQUIRE(wt_run_supply_file(next, "growth", growth, strlen(growth), NULL));
    wt_run_take_routes(next, run);
    wt_run_free(run);
    CHECK(check_first_flow(next, 16) == 1);
    wt_run_free(next);
}

TEST(bad_demand_is_refused) {
    wt_run *run = create(NULL);
    CHECK(!supply_trip(run, NULL, 0, 2, 1));
    CHECK(!supply_trip(run, NULL, -1, 1, 1));
    CHECK(!supply_trip(run, (const char *[]){"a", "a"}, 0, 1, 1));
    REQUIRE(supply_trip(run, NULL, 0, 1, -1));
    wt_error error = {0};
    CHECK(!wt_run_execute(run, NULL, NULL, &error) && error.status == WT_BAD_INPUT);
    CHECK(strstr(error.message, "trips: the volume from a to b is -1") != NULL);
    wt_run_free(run);
}

TEST(demand_is_no_scenario) {
    wt_run *run = create("trips");
    REQUIRE(supply_trip(run, NULL, 0, 1, 1));
    wt_error error = {0};
    CHECK(!wt_run_execute(run, NULL, NULL, &error) && strstr(error.message, "this is demand"));
    wt_run_free(run);
}
