#include "study/clock.h"
#include "support/test.h"

#include <math.h>

static double hours_of(const char *text) {
    double hours = 0;
    return wt_parse_hours(text, &hours) ? hours : NAN;
}

TEST(durations_and_times_of_day) {
    CHECK(hours_of("1.5") == 1.5 && hours_of("90 min") == 1.5 && hours_of("5400s") == 1.5);
    CHECK(hours_of("14d") == 336 && hours_of("1W") == 168);
    CHECK(hours_of("7:30") == 7.5 && hours_of("26:00") == 26 && hours_of("00:00:36") == 0.01);
    static const char *const bad[] = {"",      "h",      "7:3",       "7:60",  "7:30pm",
                                      "-0:30", "1.5:00", "2 parsecs", "1e308w"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK(isnan(hours_of(bad[i])));
    }
}

TEST(times_are_shown_as_a_clock) {
    char text[WT_CLOCK_SIZE];
    CHECK_TEXT(wt_format_clock(text, 7.5), "07:30");
    CHECK_TEXT(wt_format_clock(text, 0.01), "00:00:36");
    CHECK_TEXT(wt_format_clock(text, 24), "24:00");
    CHECK_TEXT(wt_format_clock(text, 31), "day 2 07:00");
}

TEST(rounding_does_not_move_a_sample_across_an_edge) {
    wt_window window = {7, 10};
    CHECK(wt_window_holds(window, nextafter(7, 0)) && !wt_window_holds(window, nextafter(10, 0)));
    CHECK(wt_window_next_edge(window, 0) == 7 && wt_window_next_edge(window, 7) == 10);
    CHECK(isinf(wt_window_next_edge(window, 10)));
}
