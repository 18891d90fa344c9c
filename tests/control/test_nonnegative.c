#include "control/nonnegative.h"
#include "support/test.h"

#include <math.h>

TEST(the_other_unknown_makes_room) {
    /* The free minimum is (3, -1). With the second at 0, the first is 5 / 2. */
    double x[2];
    wt_error error;
    REQUIRE(wt_solve_nonnegative(2, (double[]){2, 1, 1, 2}, (double[]){5, 1}, x, &error));
    CHECK_NEAR(x[0], 2.5, 1e-12);
    CHECK_NEAR(x[1], 0, 0);
}

enum {
    ORDER = 6,
    ROWS = 9
};

TEST(the_conditions_of_optimality_hold_for_similar_columns) {
    for (int trial = 0; trial < 200; trial++) {
        double a[ORDER * ORDER] = {0}, b[ORDER] = {0}, x[ORDER], row[ORDER];
        for (int r = 0; r < ROWS; r++) {
            for (int i = 0; i < ORDER; i++) {
                row[i] = 1 + r + 0.3 * sin(pow(trial + 7 * r + 31 * i, 2));
            }
            for (int i = 0; i < ORDER * ORDER; i++) {
                a[i] += row[i / ORDER] * row[i % ORDER];
                b[i % ORDER] += i < ORDER ? row[i] * (r + 3 * cos(trial * r)) : 0;
            }
        }
        wt_error error;
        REQUIRE(wt_solve_nonnegative(ORDER, a, b, x, &error));
        for (int i = 0; i < ORDER; i++) {
            double slope = -b[i];
            for (int j = 0; j < ORDER; j++) {
                slope += a[i * ORDER + j] * x[j];
            }
            CHECK(x[i] >= 0 && slope > -1e-8 && (x[i] == 0 || slope < 1e-8));
        }
    }
}
