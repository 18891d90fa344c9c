#include "network/latency.h"
#include "support/test.h"

#include <math.h>

static wt_latency example(wt_latency_kind kind) {
    wt_latency latency = wt_latency_default(kind);
    latency.free_flow_time = 2;
    latency.capacity = 100;
    latency.slope = 0.03;
    latency.degree = 3;
    latency.coefficients[0] = 0.01;
    latency.coefficients[2] = 1e-6;
    return latency;
}

TEST(times_match_the_formulas) {
    const double at_capacity[] = {5, 4, 2.3, 2.3, 4, 2 + 15 * sqrt(0.008), 4};
    const double at_double[] = {8, 12, 6.8, 78.8, 18, 2 + 15 * (1 + sqrt(1.016)), 16};
    for (int kind = 0; wt_latency_names[kind]; kind++) {
        wt_latency latency = example(kind);
        CHECK(wt_latency_check(&latency, NULL));
        CHECK_NEAR(wt_latency_time(&latency, 0), 2, 1e-14);
        CHECK_NEAR(wt_latency_time(&latency, 100), at_capacity[kind], 1e-13);
        CHECK_NEAR(wt_latency_time(&latency, 200), at_double[kind], 1e-13);
    }
}

TEST(integrals_and_derivatives_match_finite_differences) {
    const double h = 1e-3;
    for (int kind = 0; wt_latency_names[kind]; kind++) {
        wt_latency latency = example(kind);
        latency.beta -= kind == WT_BPR ? 1.5 : 0;
        CHECK_NEAR(wt_latency_integral(&latency, 1e-9), 2e-9, 1e-12);
        CHECK_NEAR(wt_latency_integral(&latency, 100 + 1e-9),
                   wt_latency_integral(&latency, 100 - 1e-9), 1e-7);
        for (int flow = 7; flow < 300; flow += 29) {
            wt_delay at = wt_latency_at(&latency, flow);
            wt_delay over = wt_latency_at(&latency, flow + h),
                     under = wt_latency_at(&latency, flow - h);
            double area =
                wt_latency_integral(&latency, flow + h) - wt_latency_integral(&latency, flow - h);
            CHECK_NEAR(area / (2 * h), at.time, 1e-7 * at.time);
            CHECK_NEAR((over.time - under.time) / (2 * h), at.slope, 1e-7);
            CHECK_NEAR((over.slope - under.slope) / (2 * h), at.curvature, 1e-8);
        }
    }
}

static const char *refusal(wt_latency latency) {
    wt_error error = {0};
    CHECK(!wt_latency_check(&latency, &error) && error.status == WT_BAD_INPUT);
    return test_format("%s", error.message);
}

TEST(unusable_functions_are_refused_with_the_cause) {
    CHECK_CONTAINS(refusal((wt_latency){.free_flow_time = -1}), "-1, a negative latency");
    CHECK_CONTAINS(refusal((wt_latency){.slope = -2}), "decrease");
    CHECK_CONTAINS(refusal((wt_latency){.slope = NAN}), "finite");
    CHECK_CONTAINS(refusal(wt_latency_default(WT_BPR)), "capacity is 0");
    CHECK_CONTAINS(refusal((wt_latency){.kind = WT_CONICAL, .capacity = 1, .alpha = 1}),
                   "more than 1");
    CHECK_CONTAINS(refusal((wt_latency){.kind = WT_INRETS, .capacity = 1, .alpha = 2}), "decrease");
}
