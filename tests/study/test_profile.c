#include "study/profile.h"
#include "support/test.h"

#include <math.h>

static const wt_window always = {-INFINITY, INFINITY};

TEST(a_profile_that_touches_zero_is_not_negative) {
    wt_wave wave = {1, 2 * M_PI / 24, 0};
    wt_profile profile = {.window = always, .mean = 1, .wave_count = 1, .waves = &wave};
    double time_h = 0;
    CHECK(!wt_profile_goes_negative(&profile, 0, 1000, &time_h));
    CHECK(wt_profile_at(&profile, 12) >= 0);
}

/* 1 + a cos t first crosses zero at acos(-1 / a), and stays below for some ten seconds. */
TEST(a_brief_dip_is_found_where_it_starts) {
    wt_wave wave = {1 + 1e-6, 1, 0};
    wt_profile profile = {.window = always, .mean = 1, .wave_count = 1, .waves = &wave};
    double time_h = 0;
    CHECK(wt_profile_goes_negative(&profile, 0, 24, &time_h));
    CHECK_NEAR(time_h, acos(-1 / wave.amplitude), 1e-5);
    CHECK(!wt_profile_goes_negative(&profile, 0, 3, &time_h));
    profile.window = (wt_window){4, 9};
    CHECK(!wt_profile_goes_negative(&profile, 0, 24, &time_h));
}

TEST(the_weekday_is_positive_and_peaks_at_one_in_the_morning) {
    wt_profile profile = {.window = always};
    double time_h = 0;
    REQUIRE(wt_profile_set_weekday(&profile, NULL));
    CHECK(!wt_profile_goes_negative(&profile, 0, 24, &time_h));
    CHECK_NEAR(wt_profile_peak(&profile, 7, 9), 1, 1e-12);
    CHECK(wt_profile_peak(&profile, 9, 24) < 1 && wt_profile_peak(&profile, 0, 4) < 0.1);
    wt_profile_clear(&profile);
}
