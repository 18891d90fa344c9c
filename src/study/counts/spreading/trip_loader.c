#include "study/counts/spreading/trip_loader.h"

#include "base/memory.h"
#include "study/calibration/symmetric.h"

#include <math.h>

enum {
    GRADIENT_STEPS = 20
};

static const double route_tolerance = 1e-3;

bool wt_trip_loader_init(wt_trip_loader *loader, const wt_equilibrium *equilibrium,
                         const double *intensities, wt_error *error) {
    wt_routed routed = wt_equilibrium_routed(equilibrium);
    *loader =
        (wt_trip_loader){.routed = routed.problem, .link_count = wt_road_count(routed.problem)};
    loader->routes =
        wt_routes_create(routed.problem, intensities, routed.solution, route_tolerance, error);
    if (!loader->routes) {
        return false;
    }
    loader->pairs = wt_routes_pairs(loader->routes, &loader->pair_count);
    if (!WT_NEW(loader->by_pair, loader->pair_count, error) ||
        !WT_NEW(loader->flow, loader->link_count, error) ||
        !WT_NEW(loader->routed_values, routed.problem->network->link_count, error)) {
        return false;
    }
    for (size_t p = 0; p < loader->pair_count; p++) {
        loader->by_pair[p] = loader->pairs[p].volume;
    }
    return wt_load_trips(loader, loader->flow, error);
}

void wt_trip_loader_clear(wt_trip_loader *loader) {
    wt_routes_free(loader->routes);
    free(loader->flow);
    free(loader->by_pair);
    free(loader->routed_values);
    *loader = (wt_trip_loader){0};
}

bool wt_load_trips(wt_trip_loader *loader, double *flow, wt_error *error) {
    if (!wt_routes_load(loader->routes, loader->by_pair, loader->routed_values, error)) {
        return false;
    }
    wt_sum_by_road(loader->routed, loader->routed_values, flow);
    return true;
}

bool wt_sum_along_trips(wt_trip_loader *loader, const double *of_link, wt_error *error) {
    for (int link = 0; link < loader->routed->network->link_count; link++) {
        int road = wt_road_of(loader->routed, link);
        loader->routed_values[link] = road < 0 ? 0 : of_link[road];
    }
    return wt_routes_sum_along(loader->routes, loader->routed_values, loader->by_pair, error);
}

/* The trips that change by the sum of `weights` along their routes. */
static bool weigh_trips(wt_trip_loader *loader, const double *weights, wt_error *error) {
    bool ok = wt_sum_along_trips(loader, weights, error);
    for (size_t p = 0; ok && p < loader->pair_count; p++) {
        loader->by_pair[p] *= loader->pairs[p].volume;
    }
    return ok;
}

/* Conjugate gradients on (A Q A' + slack F) weights = misfit, with the flows F as preconditioner.
 */
bool wt_explain_misfit(wt_trip_loader *loader, const double *misfit, double slack,
                       wt_error *error) {
    int n = loader->link_count;
    double *weights;
    if (!WT_NEW(weights, 5 * (size_t)n, error)) {
        return false;
    }
    double *rest = weights + n, *scaled = rest + n, *direction = scaled + n, *image = direction + n;
    double least = 0.05 * wt_typical_flow(n, loader->flow), before = INFINITY, first = 0;
    for (int l = 0; l < n; l++) {
        rest[l] = isnan(misfit[l]) || !(loader->flow[l] > 0) ? 0 : misfit[l];
    }
    bool ok = true;
    for (int step = 0; ok && least > 0 && step < GRADIENT_STEPS; step++) {
        for (int l = 0; l < n; l++) {
            scaled[l] = rest[l] / (loader->flow[l] + least);
        }
        double size = wt_dot(n, rest, scaled);
        first = step == 0 ? size : first;
        if (!(size > 1e-6 * first)) {
            break;
        }
        for (int l = 0; l < n; l++) {
            direction[l] = scaled[l] + size / before * direction[l];
        }
        before = size;
        ok = weigh_trips(loader, direction, error) && wt_load_trips(loader, image, error);
        for (int l = 0; l < n; l++) {
            double own = slack * (loader->flow[l] + least) * direction[l];
            image[l] = isnan(misfit[l]) ? 0 : image[l] + own;
        }
        double length = size / wt_dot(n, direction, image);
        for (int l = 0; l < n; l++) {
            weights[l] += length * direction[l];
            rest[l] -= length * image[l];
        }
    }
    ok = ok && weigh_trips(loader, weights, error);
    free(weights);
    return ok;
}

static int compare_pairs(const void *a, const void *b) {
    const wt_route_pair *x = a, *y = b;
    if (x->class_index != y->class_index) {
        return x->class_index - y->class_index;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

bool wt_seek_pair(const wt_trip_loader *loader, const wt_route_pair *key, size_t *at) {
    while (*at < loader->pair_count && compare_pairs(&loader->pairs[*at], key) < 0) {
        ++*at;
    }
    return *at < loader->pair_count && compare_pairs(&loader->pairs[*at], key) == 0;
}

void wt_hand_over_trips(const wt_trip_loader *from, wt_trip_loader *to) {
    size_t at = 0;
    for (size_t p = 0; p < to->pair_count; p++) {
        to->by_pair[p] = wt_seek_pair(from, &to->pairs[p], &at) ? from->by_pair[at] : 0;
    }
}

size_t wt_return_pair(const wt_trip_loader *loader, size_t pair) {
    const wt_route_pair *out = &loader->pairs[pair];
    wt_route_pair key = {out->class_index, out->destination, out->origin, 0, 0};
    const wt_route_pair *back =
        bsearch(&key, loader->pairs, loader->pair_count, sizeof key, compare_pairs);
    return back ? (size_t)(back - loader->pairs) : pair;
}

double wt_typical_flow(int link_count, const double *flow) {
    double sum = 0, count = 0;
    for (int link = 0; link < link_count; link++) {
        sum += flow[link] > 0 ? flow[link] : 0;
        count += flow[link] > 0;
    }
    return count > 0 ? sum / count : 0;
}
