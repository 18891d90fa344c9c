#include "assignment/curves.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

int wt_od_order(wt_od a, wt_od b) {
    if (a.class_index != b.class_index) {
        return a.class_index - b.class_index;
    }
    return a.origin != b.origin ? a.origin - b.origin : a.destination - b.destination;
}

static bool merge_layers(const wt_problem *problem, int class_index, wt_matrix *all,
                         wt_error *error) {
    bool ok = true;
    int merged = 0;
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_layer *layer = &problem->layers[k];
        merged += layer->class_index == class_index;
        for (size_t i = 0; ok && layer->class_index == class_index && i < layer->matrix->count;
             i++) {
            wt_trip trip = layer->matrix->trips[i];
            ok = wt_matrix_add(all, (wt_trip){trip.origin, trip.destination, 1}, error);
        }
    }
    return ok && (merged < 2 || wt_matrix_tidy(all, NULL, error));
}

wt_od *wt_list_pairs(const wt_problem *problem, size_t *count, wt_error *error) {
    wt_od *pairs;
    size_t capacity = 0;
    bool ok = WT_NEW(pairs, 0, error);
    *count = 0;
    for (int c = 0; ok && c < problem->class_count; c++) {
        wt_matrix all = {0};
        ok = merge_layers(problem, c, &all, error) &&
             WT_RESERVE(pairs, capacity, *count + all.count, error);
        for (size_t i = 0; ok && i < all.count; i++) {
            pairs[(*count)++] = (wt_od){c, all.trips[i].origin, all.trips[i].destination};
        }
        wt_matrix_clear(&all);
    }
    if (!ok) {
        free(pairs);
    }
    return ok ? pairs : NULL;
}

bool wt_curves_init(wt_curves *curves, const wt_problem *problem, const double *elasticities,
                    wt_error *error) {
    *curves = (wt_curves){
        .layers = problem->layers, .layer_count = problem->layer_count, .term_count = 1};
    for (int k = 0; k < problem->layer_count; k++) {
        int term = 0;
        while (term < curves->term_count && curves->elasticity[term] != elasticities[k]) {
            term++;
        }
        curves->term_count += term == curves->term_count;
        curves->term_of_layer[k] = term;
        curves->elasticity[term] = elasticities[k];
        curves->steepest = fmax(curves->steepest, -elasticities[k]);
    }
    curves->pairs = wt_list_pairs(problem, &curves->count, error);
    size_t count = curves->count;
    bool ok = curves->pairs &&
              WT_NEW(curves->base_trips, count * (size_t)curves->term_count, error) &&
              WT_NEW(curves->base_cost, count, error) && WT_NEW(curves->trips, count, error) &&
              WT_NEW(curves->cost, count, error) && WT_NEW(curves->ratio, count, error);
    for (size_t pair = 0; ok && pair < count; pair++) {
        curves->ratio[pair] = 1;
    }
    return ok;
}

void wt_curves_clear(wt_curves *curves) {
    free(curves->pairs);
    free(curves->base_trips);
    free(curves->base_cost);
    free(curves->trips);
    free(curves->cost);
    free(curves->ratio);
    *curves = (wt_curves){0};
}

static double *terms_of(const wt_curves *curves, size_t pair) {
    return curves->base_trips + pair * (size_t)curves->term_count;
}

/* The pair of the layer's entry, which is `from` or after it. */
static size_t pair_of(const wt_curves *curves, const wt_layer *layer, size_t entry, size_t from) {
    wt_trip trip = layer->matrix->trips[entry];
    wt_od wanted = {layer->class_index, trip.origin, trip.destination};
    while (wt_od_order(curves->pairs[from], wanted) < 0) {
        from++;
    }
    return from;
}

static int term_of(const wt_curves *curves, int layer, size_t pair) {
    double base = curves->base_cost[pair];
    return base > 0 && isfinite(base) ? curves->term_of_layer[layer] : 0;
}

static wt_wanted at_ratio(const wt_curves *curves, size_t pair, double ratio) {
    const double *base = terms_of(curves, pair);
    double trips = base[0], weighted = 0;
    for (int term = 1; term < curves->term_count; term++) {
        double part = base[term] > 0 ? base[term] * pow(ratio, curves->elasticity[term]) : 0;
        trips += part;
        weighted += part * curves->elasticity[term];
    }
    return (wt_wanted){trips, trips > 0 ? weighted / trips : 0};
}

bool wt_curves_pivot(wt_curves *curves, const double *intensities, wt_error *error) {
    memset(curves->base_trips, 0, curves->count * (size_t)curves->term_count * sizeof(double));
    for (int k = 0; k < curves->layer_count; k++) {
        const wt_layer *layer = &curves->layers[k];
        if (!(intensities[k] >= 0 && intensities[k] * wt_matrix_total(layer->matrix) < 1e90)) {
            return wt_refuse(error,
                             "layer %d has intensity %g; demand must be finite and not negative",
                             k + 1, intensities[k]);
        }
        for (size_t i = 0, pair = 0; i < layer->matrix->count; i++) {
            pair = pair_of(curves, layer, i, pair);
            terms_of(curves, pair)[term_of(curves, k, pair)] +=
                intensities[k] * layer->matrix->trips[i].volume;
        }
    }
    for (size_t pair = 0; pair < curves->count; pair++) {
        curves->trips[pair] = at_ratio(curves, pair, curves->ratio[pair]).trips;
    }
    return true;
}

/* The ratio of costs at which the trips that respond number `trips`. In logarithms the curve is
 * convex and nearly straight, so Newton's method takes a few steps, and one for a single term. */
static double ratio_for(const wt_curves *curves, size_t pair, double trips) {
    const double *base = terms_of(curves, pair);
    double goal = fmax(trips - base[0], fmax(1e-16 * trips, 1e-200)), log_ratio = 0;
    for (int steps = 0; steps < 50; steps++) {
        double sum = 0, weighted = 0;
        int terms = 0;
        for (int term = 1; term < curves->term_count; term++) {
            double part = base[term] * (steps ? exp(curves->elasticity[term] * log_ratio) : 1);
            sum += part;
            weighted += part * curves->elasticity[term];
            terms += part > 0;
        }
        double step = log(goal / sum) * sum / weighted;
        log_ratio = fmax(-30, fmin(30, log_ratio + step));
        if (terms == 1 || fabs(step) < 1e-9) {
            break;
        }
    }
    return exp(log_ratio);
}

void wt_curves_settle(wt_curves *curves, wt_matrix *made) {
    for (size_t pair = 0; pair < curves->count; pair++) {
        bool responds = wt_curve_responds(curves, pair);
        curves->ratio[pair] = responds ? ratio_for(curves, pair, curves->trips[pair]) : 1;
    }
    for (int k = 0; k < curves->layer_count; k++) {
        const wt_layer *layer = &curves->layers[k];
        for (size_t i = 0, pair = 0; i < layer->matrix->count; i++) {
            pair = pair_of(curves, layer, i, pair);
            double growth = pow(curves->ratio[pair], curves->elasticity[term_of(curves, k, pair)]);
            made[k].trips[i].volume = layer->matrix->trips[i].volume * growth;
        }
    }
}

bool wt_curve_responds(const wt_curves *curves, size_t pair) {
    const double *base = terms_of(curves, pair);
    for (int term = 1; term < curves->term_count; term++) {
        if (base[term] > 0) {
            return true;
        }
    }
    return false;
}

wt_wanted wt_curve_at(const wt_curves *curves, size_t pair, double cost) {
    return at_ratio(curves, pair, cost / curves->base_cost[pair]);
}

double wt_curve_change(const wt_curves *curves, size_t pair, double cost, double rise) {
    const double *base = terms_of(curves, pair);
    double ratio = cost / curves->base_cost[pair], change = 0;
    for (int term = 1; term < curves->term_count; term++) {
        double power = curves->elasticity[term];
        change += base[term] * pow(ratio, power) * expm1(power * log1p(rise / cost));
    }
    return change;
}

double wt_curve_inverse(const wt_curves *curves, size_t pair, double trips) {
    return curves->base_cost[pair] * ratio_for(curves, pair, trips);
}

double wt_curve_mismatch(const wt_curves *curves, size_t pair, double cost, double grain) {
    if (!wt_curve_responds(curves, pair)) {
        return 0;
    }
    if (cost == 0) { /* no number of trips is enough */
        return curves->base_cost[pair] * curves->trips[pair];
    }
    double miss = fabs(wt_curve_at(curves, pair, cost).trips - curves->trips[pair]);
    return miss > grain ? cost * miss : 0;
}

bool wt_curves_check(const wt_curves *curves, const wt_network *network, wt_error *error) {
    for (size_t pair = 0; pair < curves->count; pair++) {
        if (curves->cost[pair] == 0 && wt_curve_responds(curves, pair)) {
            return wt_refuse(error,
                             "trips from %s to %s would cost nothing, so with an elasticity there "
                             "would be no end of them; give their links a time, or their layer an "
                             "elasticity of 0",
                             wt_names_at(&network->node_ids, curves->pairs[pair].origin),
                             wt_names_at(&network->node_ids, curves->pairs[pair].destination));
        }
    }
    return true;
}
