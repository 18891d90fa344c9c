/* Roadworks on the invented Brussels ring. The vehicle-hours are those of release 1.0. */
#include "support/studies.h"

#define RING project_file("networks/brussels-ring.graphml")
#define WEEKDAY project_file("scenarios/weekday.ini")

static const char *write_closure(void) {
    return write_file("closed.ini",
                      test_format("[run]\nbase = %s\n[change works]\nnames = Vilvoorde viaduct\n"
                                  "close = yes\nstart = 07:00\nduration = 3h\n",
                                  WEEKDAY));
}

static double hours_of(const char *column, const char *row) {
    return read_cell("r/comparison.csv", column, row, "vehicle_hours");
}

TEST(one_lane_for_twice_as_long_costs_less_than_a_closure) {
    write_file("one-lane.ini", "[run]\nbase = closed.ini\n[change works]\nclose = no\n"
                               "capacity_factor = 0.33\nduration = 6h\n");
    CHECK_STATUS(RUN("compare", RING, WEEKDAY, write_closure(), "one-lane.ini", "--gap", "1e-12",
                     "--no-plots", "--out", "r"),
                 0);
    CHECK_NEAR(hours_of("scenario", "weekday"), 242979, 0.5);
    CHECK_NEAR(hours_of("scenario", "closed"), 258127, 0.5);
    CHECK_NEAR(hours_of("scenario", "one-lane"), 249116, 0.5);
}

TEST(a_sweep_finds_the_cheap_hours) {
    CHECK_STATUS(RUN("compare", RING, WEEKDAY, write_closure(), "--vary",
                     "change.works.start=01:00,11:00,16:00", "--gap", "1e-12", "--no-plots",
                     "--out", "r"),
                 0);
    CHECK_NEAR(hours_of("change.works.start", "01:00"), 243405, 0.5);
    CHECK_NEAR(hours_of("change.works.start", "11:00"), 246192, 0.5);
    CHECK_NEAR(hours_of("change.works.start", "16:00"), 258374, 0.5);
}
