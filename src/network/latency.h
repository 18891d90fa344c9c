/* Link time as a function of flow. With t0 the free-flow time and v = flow / capacity:
 *
 *   affine      t0 + slope * flow
 *   polynomial  t0 + coefficients[0] * flow + coefficients[1] * flow^2 + ...
 *   bpr         t0 (1 + alpha v^beta)
 *   bpr2        as bpr up to capacity; above it the power is 2 beta
 *   conical     t0 (2 + sqrt(alpha^2 (1 - v)^2 + b^2) - alpha (1 - v) - b),
 *               with b = (2 alpha - 1) / (2 alpha - 2) and alpha > 1
 *   akcelik     t0 + alpha (v - 1 + sqrt((v - 1)^2 + beta v / capacity)); for a flow period T and
 *               a delay parameter J, alpha is T / 4 in time units and beta is 8 J / (T in hours)
 *   inrets      t0 (1.1 - alpha v) / (1.1 - v) up to capacity, t0 (11 - 10 alpha) v^2 above it */
#ifndef WT_NETWORK_LATENCY_H
#define WT_NETWORK_LATENCY_H

#include "base/error.h"

typedef enum wt_latency_kind {
    WT_AFFINE,
    WT_POLYNOMIAL,
    WT_BPR,
    WT_BPR2,
    WT_CONICAL,
    WT_AKCELIK,
    WT_INRETS
} wt_latency_kind;

/* The kinds' names as files spell them, in the order above, then NULL. */
extern const char *const wt_latency_names[];

enum {
    WT_MAX_DEGREE = 10
};

typedef struct wt_latency {
    wt_latency_kind kind;
    int degree; /* polynomial: how many coefficients */
    double free_flow_time;
    double capacity; /* veh/h; 0 if unknown, which affine and polynomial links allow */
    double slope;
    double alpha, beta;
    double coefficients[WT_MAX_DEGREE];
} wt_latency;

/* A function of `kind` with the customary alpha and beta, and 0 for the rest. */
wt_latency wt_latency_default(wt_latency_kind kind);

/* Refuses a function that is not finite, is negative or decreases. The message gives the value
 * and the remedy; the caller adds the place. All that follows assumes a function that passed. */
bool wt_latency_check(const wt_latency *latency, wt_error *error);

/* The time and its first two derivatives by flow. A negative flow counts as 0. */
typedef struct wt_delay {
    double time, slope, curvature;
} wt_delay;

wt_delay wt_latency_at(const wt_latency *latency, double flow);

static inline double wt_latency_time(const wt_latency *latency, double flow) {
    return wt_latency_at(latency, flow).time;
}

/* By how much the slope jumps at capacity: 0 but for BPR2 and INRETS. */
double wt_latency_corner(const wt_latency *latency);

/* The integral of time from 0 to `flow`: a link's term in Beckmann's objective. */
double wt_latency_integral(const wt_latency *latency, double flow);

/* Gives the link `factor` (> 0) times its capacity; affine and polynomial links then take as long
 * at factor * flow as they did at flow. */
void wt_latency_scale_capacity(wt_latency *latency, double factor);

#endif
