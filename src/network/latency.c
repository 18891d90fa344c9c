#include "network/latency.h"

#include <math.h>

const char *const wt_latency_names[] = {"affine",  "polynomial", "bpr",    "bpr2",
                                        "conical", "akcelik",    "inrets", NULL};

/* A power under 1 has an infinite slope at zero flow. Derivatives are taken no nearer than this. */
static const double LEAST_RATIO = 1e-12;

wt_latency wt_latency_default(wt_latency_kind kind) {
    switch (kind) {
    case WT_BPR:
    case WT_BPR2:
        return (wt_latency){.kind = kind, .alpha = 0.15, .beta = 4};
    case WT_CONICAL:
        return (wt_latency){.kind = kind, .alpha = 4};
    case WT_AKCELIK: /* one hour, in minutes, and J = 0.1 */
        return (wt_latency){.kind = kind, .alpha = 15, .beta = 0.8};
    case WT_INRETS:
        return (wt_latency){.kind = kind, .alpha = 0.9};
    default:
        return (wt_latency){.kind = kind};
    }
}

static bool is_constant_curve(const wt_latency *latency) {
    return latency->alpha == 0 && latency->kind != WT_INRETS;
}

static bool check_term(const char *name, double value, const char *harm, wt_error *error) {
    if (!isfinite(value)) {
        return wt_refuse(error, "%s is %g; give a finite number", name, value);
    }
    return value >= 0 || wt_refuse(error, "%s is %g, %s; give 0 or more", name, value, harm);
}

static bool check_growth(const char *name, double value, wt_error *error) {
    return check_term(name, value, "so the latency would decrease with flow", error);
}

static bool check_polynomial(const wt_latency *latency, wt_error *error) {
    if (latency->degree < 0 || latency->degree > WT_MAX_DEGREE) {
        return wt_refuse(error, "the polynomial has degree %d; the limit is %d", latency->degree,
                         WT_MAX_DEGREE);
    }
    for (int i = 0; i < latency->degree; i++) {
        if (!check_term("a coefficient", latency->coefficients[i],
                        "so the latency could decrease with flow", error)) {
            return false;
        }
    }
    return true;
}

static bool check_curve(const wt_latency *latency, wt_error *error) {
    if (!check_growth("alpha", latency->alpha, error) ||
        !check_growth("beta", latency->beta, error)) {
        return false;
    }
    if (latency->kind == WT_CONICAL && latency->alpha <= 1) {
        return wt_refuse(error, "alpha is %g; a conical function needs more than 1, such as 4",
                         latency->alpha);
    }
    if (latency->kind == WT_INRETS && latency->alpha > 1) {
        return wt_refuse(error, "alpha is %g, so the INRETS latency would decrease; give 1 or less",
                         latency->alpha);
    }
    return latency->capacity > 0 || is_constant_curve(latency) ||
           wt_refuse(error, "the capacity is 0; give a positive one, or remove the link");
}

bool wt_latency_check(const wt_latency *latency, wt_error *error) {
    if (!check_term("the free-flow time", latency->free_flow_time, "a negative latency", error) ||
        !check_term("the capacity", latency->capacity, "which is negative", error)) {
        return false;
    }
    switch (latency->kind) {
    case WT_AFFINE:
        return check_growth("the slope", latency->slope, error);
    case WT_POLYNOMIAL:
        return check_polynomial(latency, error);
    default:
        return check_curve(latency, error);
    }
}

static wt_delay polynomial_at(const wt_latency *latency, double flow) {
    wt_delay sum = {0};
    for (int power = latency->degree; power >= 0; power--) {
        sum.curvature = sum.curvature * flow + 2 * sum.slope;
        sum.slope = sum.slope * flow + sum.time;
        sum.time =
            sum.time * flow + (power ? latency->coefficients[power - 1] : latency->free_flow_time);
    }
    return sum;
}

/* The four functions below take v = flow / capacity and give derivatives by v. */

static wt_delay bpr_at(const wt_latency *latency, double v, double power) {
    double t0 = latency->free_flow_time, scale = t0 * latency->alpha;
    if (power == 4) { /* by far the commonest, and much cheaper than pow() */
        double square = scale * v * v;
        return (wt_delay){t0 + square * v * v, 4 * square * v, 12 * square};
    }
    double near = fmax(v, LEAST_RATIO);
    double delay = scale * pow(near, power);
    double slope = power * delay / near;
    return (wt_delay){t0 + (near == v ? delay : scale * pow(v, power)), slope,
                      (power - 1) * slope / near};
}

static double conical_offset(const wt_latency *latency) {
    return (2 * latency->alpha - 1) / (2 * latency->alpha - 2);
}

static wt_delay conical_at(const wt_latency *latency, double v) {
    double t0 = latency->free_flow_time, alpha = latency->alpha, b = conical_offset(latency);
    double u = alpha * (v - 1), root = sqrt(u * u + b * b);
    return (wt_delay){t0 * (2 + root + u - b), t0 * alpha * (1 + u / root),
                      t0 * alpha * alpha * b * b / (root * root * root)};
}

static wt_delay akcelik_at(const wt_latency *latency, double v) {
    double k = latency->beta / latency->capacity, alpha = latency->alpha;
    double root = sqrt((v - 1) * (v - 1) + k * v);
    if (root == 0) { /* beta = 0, at capacity: a corner */
        return (wt_delay){latency->free_flow_time, alpha, 0};
    }
    /* Under capacity v - 1 + root cancels; this form of it does not. */
    double delay = v < 1 ? k * v / (root + 1 - v) : v - 1 + root;
    return (wt_delay){latency->free_flow_time + alpha * delay, alpha * (delay + k / 2) / root,
                      alpha * (k - k * k / 4) / (root * root * root)};
}

static wt_delay inrets_at(const wt_latency *latency, double v) {
    double t0 = latency->free_flow_time, alpha = latency->alpha;
    if (v > 1) {
        double scale = t0 * (11 - 10 * alpha);
        return (wt_delay){scale * v * v, 2 * scale * v, 2 * scale};
    }
    double room = 1.1 - v, slope = t0 * 1.1 * (1 - alpha) / (room * room);
    return (wt_delay){t0 * (1.1 - alpha * v) / room, slope, 2 * slope / room};
}

static wt_delay curve_at(const wt_latency *latency, double v) {
    switch (latency->kind) {
    case WT_CONICAL:
        return conical_at(latency, v);
    case WT_AKCELIK:
        return akcelik_at(latency, v);
    case WT_INRETS:
        return inrets_at(latency, v);
    default:
        return bpr_at(latency, v, latency->beta * (latency->kind == WT_BPR2 && v > 1 ? 2 : 1));
    }
}

wt_delay wt_latency_at(const wt_latency *latency, double flow) {
    flow = flow > 0 ? flow : 0;
    if (latency->kind == WT_AFFINE) {
        return (wt_delay){latency->free_flow_time + latency->slope * flow, latency->slope, 0};
    }
    if (latency->kind == WT_POLYNOMIAL) {
        return polynomial_at(latency, flow);
    }
    if (is_constant_curve(latency)) {
        return (wt_delay){latency->free_flow_time, 0, 0};
    }
    double per_flow = 1 / latency->capacity;
    wt_delay by_ratio = curve_at(latency, flow * per_flow);
    return (wt_delay){by_ratio.time, by_ratio.slope * per_flow,
                      by_ratio.curvature * per_flow * per_flow};
}

double wt_latency_corner(const wt_latency *latency) {
    if ((latency->kind != WT_BPR2 && latency->kind != WT_INRETS) || is_constant_curve(latency)) {
        return 0;
    }
    return (curve_at(latency, nextafter(1, 2)).slope - curve_at(latency, 1).slope) /
           latency->capacity;
}

/* The integrals below run over v. */

static double bpr_integral(const wt_latency *latency, double v) {
    double power = latency->beta + 1, delay;
    if (latency->kind == WT_BPR2 && v > 1) {
        delay = 1 / power + (pow(v, 2 * power - 1) - 1) / (2 * power - 1);
    } else {
        delay = (power == 5 ? v * v * v * v * v : pow(v, power)) / power;
    }
    return latency->free_flow_time * (v + latency->alpha * delay);
}

/* An antiderivative of u + sqrt(u^2 + m). */
static double hyperbola_integral(double u, double m) {
    double root = sqrt(u * u + m);
    double sum = u < 0 ? m / (root - u) : u + root;
    return (u * sum + (m == 0 ? 0 : m * log(sum))) / 2;
}

static double conical_integral(const wt_latency *latency, double v) {
    double alpha = latency->alpha, b = conical_offset(latency);
    double area = hyperbola_integral(alpha * (v - 1), b * b) - hyperbola_integral(-alpha, b * b);
    return latency->free_flow_time * ((2 - b) * v + area / alpha);
}

static double akcelik_integral(const wt_latency *latency, double v) {
    double k = latency->beta / latency->capacity, m = k - k * k / 4;
    double area = hyperbola_integral(v - 1 + k / 2, m) - hyperbola_integral(k / 2 - 1, m);
    return latency->free_flow_time * v + latency->alpha * (area - k / 2 * v);
}

static double inrets_integral(const wt_latency *latency, double v) {
    double alpha = latency->alpha, under = fmin(v, 1);
    double area = alpha * under - 1.1 * (1 - alpha) * log1p(-under / 1.1);
    return latency->free_flow_time * (area + (v > 1 ? (11 - 10 * alpha) * (v * v * v - 1) / 3 : 0));
}

static double polynomial_integral(const wt_latency *latency, double flow) {
    double sum = 0;
    for (int power = latency->degree; power > 0; power--) {
        sum = (sum + latency->coefficients[power - 1] / (power + 1)) * flow;
    }
    return (sum + latency->free_flow_time) * flow;
}

double wt_latency_integral(const wt_latency *latency, double flow) {
    if (flow <= 0) {
        return 0;
    }
    if (latency->kind == WT_AFFINE) {
        return (latency->free_flow_time + latency->slope * flow / 2) * flow;
    }
    if (latency->kind == WT_POLYNOMIAL) {
        return polynomial_integral(latency, flow);
    }
    if (is_constant_curve(latency)) {
        return latency->free_flow_time * flow;
    }
    double v = flow / latency->capacity;
    switch (latency->kind) {
    case WT_CONICAL:
        return latency->capacity * conical_integral(latency, v);
    case WT_AKCELIK:
        return latency->capacity * akcelik_integral(latency, v);
    case WT_INRETS:
        return latency->capacity * inrets_integral(latency, v);
    default:
        return latency->capacity * bpr_integral(latency, v);
    }
}

void wt_latency_scale_capacity(wt_latency *latency, double factor) {
    latency->capacity *= factor;
    latency->slope /= factor;
    for (int i = 0; i < latency->degree; i++) {
        latency->coefficients[i] /= pow(factor, i + 1);
    }
}
