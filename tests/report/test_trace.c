#include "report/draw/trace.h"
#include "support/test.h"

TEST(a_long_run_is_thinned_evenly_and_keeps_its_last_row) {
    wt_trace trace;
    REQUIRE(wt_trace_init(&trace, 100000, 2, NULL));
    for (int i = 0; i < 100010; i++) {
        wt_trace_offer(&trace, i, (double[]){0, 2.0 * i});
    }
    wt_curve curve = wt_trace_curve(&trace, 1, NULL, WT_CURVE_LINE, 0);
    REQUIRE(curve.count == 4000);
    CHECK(curve.x[0] == 24 && curve.x[1] == 49 && curve.x[3999] == 99999);
    CHECK(curve.y[3999 * curve.y_stride] == 2 * 99999);
    wt_trace_clear(&trace);
}
