#include "control/dense.h"
#include "support/test.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

static void callers_handler(const char *reason, const char *file, int line, int status) {
    (void)reason, (void)file, (void)line, (void)status;
    abort();
}

TEST(failures_on_several_threads_neither_reach_nor_displace_the_callers_handler) {
    gsl_error_handler_t *before = gsl_set_error_handler(callers_handler);
    int solved = 0;
#pragma omp parallel for num_threads(4) reduction(+ : solved)
    for (int i = 0; i < 200000; i++) {
        const double singular[] = {1, 2, 2, 4};
        double b[] = {1, 1};
        solved += wt_dense_solve(2, 1, singular, b, NULL);
    }
    CHECK(solved == 0);
    CHECK(gsl_set_error_handler(before) == callers_handler);
}
