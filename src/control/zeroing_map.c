#include "control/zeroing_map.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

struct wt_zeroing_map {
    wt_moving_cost *cost;
    int size, parameters;
    bool linear;
    wt_root_finder *finder;
    double *rest, *last;       /* H at rest, and Newton's last answer */
    double *sensitivity;       /* Q at rest */
    double *slope;             /* -R+ Q */
    double *offset, *gradient; /* scratch: parameters; twice the size */
};

static bool find_zero(wt_zeroing_map *map, const double *theta, double *point, wt_error *error) {
    wt_cost_slice slice = {.cost = map->cost, .theta = theta};
    wt_function gradient = wt_gradient_by_point(&slice);
    double scale = wt_dense_largest(map->size, map->parameters, map->sensitivity) *
                   fmax(1, wt_dense_largest(map->parameters, 1, theta));
    bool found = false;
    wt_dense_copy(map->size, 1, map->last, point);
    if (!wt_find_root(map->finder, &gradient, scale, point, &found, error)) {
        return false;
    }
    if (!found) {
        return wt_refuse(error,
                         "no map zeroes the gradient: for theta[0] = %g, Newton's method finds no "
                         "critical point near x[0] = %g; start from another point, or give the map",
                         theta[0], map->last[0]);
    }
    wt_dense_copy(map->size, 1, point, map->last);
    return true;
}

static bool apply_given(const wt_zeroing_map *map, const double *theta, double *point,
                        wt_error *error) {
    const wt_regulator_setup *setup = &map->cost->setup;
    return wt_callback_passed(setup->map(setup->context, theta, point), "map", error) &&
           (isfinite(wt_dense_largest(map->size, 1, point)) ||
            wt_refuse(error, "the given map is not finite for theta[0] = %g", theta[0]));
}

static bool find_rest(wt_zeroing_map *map, wt_error *error) {
    wt_moving_cost *cost = map->cost;
    const double *theta = cost->rest_theta;
    bool found = cost->setup.map
                     ? apply_given(map, theta, map->rest, error)
                     : wt_cost_sensitivity(cost, map->last, theta, map->sensitivity, error) &&
                           find_zero(map, theta, map->rest, error);
    return found && wt_cost_sensitivity(cost, map->rest, theta, map->sensitivity, error);
}

/* Whether moving along column j of the slope, for a `nudge` of theta, cancels what the nudge does
 * to the gradient, to within `share` of the most that any parameter does. */
static bool tangent_holds(wt_zeroing_map *map, int j, double nudge, double share, bool *holds,
                          wt_error *error) {
    wt_moving_cost *cost = map->cost;
    double *before = map->gradient, *after = before + map->size;
    for (int i = 0; i < map->size; i++) {
        map->last[i] = map->rest[i] + nudge * map->slope[wt_dense_at(i, j, map->parameters)];
    }
    if (!wt_cost_gradient(cost, map->rest, cost->rest_theta, before, error) ||
        !wt_cost_gradient(cost, map->last, cost->rest_theta, after, error)) {
        return false;
    }
    for (int i = 0; i < map->size; i++) {
        after[i] += nudge * map->sensitivity[wt_dense_at(i, j, map->parameters)] - before[i];
    }
    double most = nudge * wt_dense_largest(map->size, map->parameters, map->sensitivity);
    *holds = wt_dense_largest(map->size, 1, after) <= share * most;
    return true;
}

/* The rank of a Hessian from differences cannot tell a fold, where R is zero and comes out as 1e-7,
 * from a gentle cost. Trying the tangent can: near a fold it fails for even the smallest nudge. */
static bool check_tangent(wt_zeroing_map *map, bool exact, wt_error *error) {
    static const double nudges[] = {1, 1e-2, 1e-4, 1e-6, 1e-8};
    for (int j = 0; j < map->parameters; j++) {
        bool holds = false;
        for (size_t k = WT_COUNT(nudges); !holds && k-- > 0;) {
            if (!tangent_holds(map, j, nudges[k], exact ? 1e-5 : 1e-2, &holds, error)) {
                return false;
            }
        }
        if (!holds) {
            return wt_refuse(error,
                             "no smooth map zeroes the gradient near the critical point with x[0] "
                             "= %g: the Hessian is singular there, so x cannot answer a change in "
                             "theta[%d]; start from another point, or give the map",
                             map->rest[0], j);
        }
    }
    wt_dense_copy(map->size, 1, map->rest, map->last);
    return true;
}

static bool find_slope(wt_zeroing_map *map, bool exact, wt_error *error) {
    int size = map->size;
    double *hessian = wt_dense_alloc(2 * size, size, error);
    if (!hessian) {
        return false;
    }
    double *inverse = hessian + wt_dense_at(size, 0, size);
    bool ok = wt_cost_hessian(map->cost, map->rest, map->cost->rest_theta, hessian, error) &&
              wt_invert_jacobian(size, hessian, inverse, NULL, error);
    wt_dense_multiply(size, size, map->parameters, inverse, map->sensitivity, map->slope);
    wt_dense_scale(size, map->parameters, -1, map->slope);
    free(hessian);
    return ok && check_tangent(map, exact, error);
}

static bool allocate(wt_zeroing_map *map, wt_error *error) {
    size_t matrix = wt_dense_at(map->size, 0, map->parameters);
    map->finder = wt_root_finder_create(map->size, error);
    return map->finder && WT_NEW(map->rest, map->size, error) &&
           WT_NEW(map->last, map->size, error) && WT_NEW(map->sensitivity, matrix, error) &&
           WT_NEW(map->slope, matrix, error) && WT_NEW(map->offset, map->parameters, error) &&
           WT_NEW(map->gradient, wt_dense_at(2, 0, map->size), error);
}

wt_zeroing_map *wt_zeroing_map_create(wt_moving_cost *cost, const double *guess, wt_error *error) {
    wt_zeroing_map *map = NULL;
    if (!WT_NEW(map, 1, error)) {
        return NULL;
    }
    const wt_regulator_setup *setup = &cost->setup;
    bool exact = wt_cost_is_quadratic(cost) && !setup->map;
    *map = (wt_zeroing_map){.cost = cost,
                            .size = cost->size,
                            .parameters = setup->parameters,
                            .linear = exact || setup->linearise_map};
    bool ok = allocate(map, error);
    if (ok && guess) {
        wt_dense_copy(map->size, 1, guess, map->last);
    }
    bool needs_slope = map->linear || !setup->map;
    if (!ok || !find_rest(map, error) || (needs_slope && !find_slope(map, exact, error))) {
        wt_zeroing_map_free(map);
        return NULL;
    }
    return map;
}

void wt_zeroing_map_free(wt_zeroing_map *map) {
    if (map) {
        wt_root_finder_free(map->finder);
        free(map->rest);
        free(map->last);
        free(map->sensitivity);
        free(map->slope);
        free(map->offset);
        free(map->gradient);
        free(map);
    }
}

const double *wt_zeroing_map_sensitivity(const wt_zeroing_map *map) {
    return map->sensitivity;
}

bool wt_zeroing_map_apply(wt_zeroing_map *map, const double *theta, double *point,
                          wt_error *error) {
    if (!map->linear) {
        return map->cost->setup.map ? apply_given(map, theta, point, error)
                                    : find_zero(map, theta, point, error);
    }
    wt_dense_copy(map->parameters, 1, theta, map->offset);
    wt_dense_add(map->parameters, 1, -1, map->cost->rest_theta, map->offset);
    wt_dense_multiply(map->size, map->parameters, 1, map->slope, map->offset, point);
    wt_dense_add(map->size, 1, 1, map->rest, point);
    return true;
}
