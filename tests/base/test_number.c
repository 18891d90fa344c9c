#include "base/number.h"
#include "support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double random_number(unsigned short seed[3]) {
    double size = pow(10, erand48(seed) * 30 - 10);
    double value = erand48(seed) < 0.3 ? round(size * 100) / 100 : size;
    return erand48(seed) < 0.5 && value != 0 ? -value : value;
}

TEST(agrees_with_the_c_library) {
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < 200000; i++) {
        double value = random_number(seed), read_back = NAN;
        char ours[WT_NUMBER_SIZE], theirs[64];
        int digits = 1 + i % 17;
        wt_format_digits(ours, value, digits);
        snprintf(theirs, sizeof theirs, "%.*g", digits, value);
        CHECK_TEXT(ours, theirs);
        CHECK(wt_parse_number(theirs, &read_back) && read_back == strtod(theirs, NULL));
        wt_format_exact(ours, value);
        CHECK(strtod(ours, NULL) == value);
    }
}

TEST(refuses_what_is_not_one_finite_number) {
    const char *bad[] = {"", " ", "nan", "inf", "1e999", "1,5", "0x10", "1e", "-", ".", "1 2"};
    double value;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK(!wt_parse_number(bad[i], &value));
    }
    CHECK(wt_parse_number(" +1.49999e+006\r", &value) && value == 1499990);
    CHECK(wt_parse_number("0.78000001907349000000", &value) && value == 0.78000001907349);
    long long whole;
    CHECK(wt_parse_integer("110.0", &whole) && whole == 110);
    CHECK(!wt_parse_integer("1.5", &whole) && !wt_parse_integer("9007199254740993", &whole));
}

TEST(writes_for_people) {
    char text[WT_NUMBER_SIZE];
    CHECK_TEXT(wt_format_readable(text, 1260907.44), "1,260,907");
    CHECK_TEXT(wt_format_readable(text, -999.6), "-1,000");
    CHECK_TEXT(wt_format_readable(text, 12.34), "12.3");
    CHECK_TEXT(wt_format_readable(text, 0.004119), "0.00412");
}
