/* Coordinate descent, its condensed copy, and the table of prints that both rest on. */
#include "assignment/condensed.h"
#include "base/hash.h"
#include "support/test.h"

/* Terms 0 and 1 always go together, term 2 always against them, and nothing loads term 4. With
 * slopes of 1, 2, 3 and 4 on the first four, the second derivatives are [6 6; 6 10]. */
static void pose(wt_descent *descent, double most) {
    static const int first[] = {0, 1, 2}, second[] = {1, 3, 0, 2};
    REQUIRE(wt_descent_resize(descent, 2, 5, NULL));
    descent->variables[0] = (wt_variable){first, 2, 3, -18, 1.0 / 6, -10, 10, 0, 0};
    descent->variables[1] = (wt_variable){second, 3, 4, -26, 1.0 / 10, -10, most, 0, 0};
    for (int i = 0; i < 5; i++) {
        descent->terms[i] = (wt_term){.slope = i + 1};
        descent->earlier_load[i] = 0;
    }
    descent->moving[0] = 0;
    descent->moving[1] = 1;
    descent->moving_count = 2;
    wt_descent_start(descent, 0);
}

static void check_minimum(double most, double first, double second) {
    wt_descent whole = {0};
    wt_condensed condensed = {0};
    pose(&whole, most);
    for (int i = 0; i < 4; i++) {
        wt_descent_sweep(&whole);
    }
    REQUIRE(wt_condense(&condensed, &whole, NULL));
    CHECK(condensed.descent.term_count <= 2);
    for (int i = 0; i < 200; i++) {
        wt_descent_sweep(&condensed.descent);
    }
    wt_condensed_return(&condensed, &whole);
    CHECK_NEAR(whole.variables[0].step, first, 1e-7);
    CHECK_NEAR(whole.variables[1].step, second, 1e-7);
    const double loads[] = {first + second, first + second, -first - second, second, 0};
    for (int i = 0; i < 5; i++) {
        CHECK_NEAR(whole.terms[i].load, loads[i], 1e-7);
    }
    wt_descent_clear(&whole);
    wt_condensed_clear(&condensed);
}

TEST(a_condensed_descent_ends_at_the_minimum_of_the_whole) {
    check_minimum(10, 1, 2);
    check_minimum(1.5, 1.5, 1.5);
}

TEST(prints_keep_their_numbers_as_the_table_grows) {
    wt_print_table table = {0};
    for (int round = 0; round < 2; round++) {
        REQUIRE(wt_print_table_reset(&table, 3, NULL));
        for (uint64_t i = 0; i < 2000; i++) {
            REQUIRE(wt_print_table_reserve(&table, 1, NULL));
            CHECK(wt_print_number(&table, wt_scramble(i % 1000 + (uint64_t)round)) == i % 1000);
        }
        CHECK(table.count == 1000);
    }
    wt_print_table_clear(&table);
}
