#include "study/pairs.h"

#include "base/memory.h"

#include <math.h>

enum {
    MOST_PAIRS = 25000000 /* that wt_all_pairs leads to, over all classes */
};

static int in_order(const void *a, const void *b) {
    const wt_skim *x = a, *y = b;
    if (x->class_index != y->class_index) {
        return x->class_index - y->class_index;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

static bool append_trips(wt_matrix *all, const wt_matrix *matrix, wt_error *error) {
    bool done = true;
    for (size_t i = 0; done && i < matrix->count; i++) {
        done = wt_matrix_add(all, matrix->trips[i], error);
    }
    return done;
}

static void mark_ends(const wt_matrix *matrix, bool *is_end) {
    for (size_t i = 0; i < matrix->count; i++) {
        is_end[matrix->trips[i].origin] = is_end[matrix->trips[i].destination] = true;
    }
}

bool wt_all_pairs(wt_matrix *all, const wt_study *study, wt_error *error) {
    const wt_network *network = study->system.network;
    bool *is_end = NULL;
    int *ends = NULL, count = 0;
    bool done =
        WT_NEW(is_end, network->node_count, error) && WT_NEW(ends, network->node_count, error);
    for (int zone = 0; done && zone < network->zone_ids.count; zone++) {
        is_end[network->node_of_zone[zone]] = true;
    }
    for (int k = 0; done && k < study->system.layer_count; k++) {
        mark_ends(&study->system.matrices[k], is_end);
        mark_ends(&study->unreachable[k], is_end);
    }
    for (int node = 0; done && node < network->node_count; node++) {
        ends[count] = node;
        count += is_end[node];
    }
    double pairs = (double)count * (count - 1) * study->system.class_count;
    done = done && (pairs <= MOST_PAIRS ||
                    wt_refuse(error,
                              "%d zones make %.0f pairs over all classes, and the limit is %d; "
                              "leave out --all-pairs",
                              count, pairs, MOST_PAIRS));
    for (int from = 0; from < count; from++) {
        for (int to = 0; done && to < count; to++) {
            done = from == to || wt_matrix_add(all, (wt_trip){ends[from], ends[to], 1}, error);
        }
    }
    free(is_end);
    free(ends);
    return done;
}

static bool list_class(wt_pairs *pairs, size_t *capacity, const wt_study *study,
                       const wt_matrix *more_pairs, int class_index, wt_error *error) {
    wt_matrix all = {0};
    bool done = !more_pairs || append_trips(&all, more_pairs, error);
    for (int k = 0; done && k < study->system.layer_count; k++) {
        done = study->system.layers[k].class_index != class_index ||
               (append_trips(&all, &study->system.matrices[k], error) &&
                append_trips(&all, &study->unreachable[k], error));
    }
    done = done && wt_matrix_tidy(&all, NULL, error) &&
           WT_RESERVE(pairs->skims, *capacity, pairs->count + all.count, error);
    for (size_t i = 0; done && i < all.count; i++) {
        pairs->skims[pairs->count++] =
            (wt_skim){class_index, all.trips[i].origin, all.trips[i].destination, 0, NAN, NAN, NAN};
    }
    wt_matrix_clear(&all);
    return done;
}

bool wt_pairs_init(wt_pairs *pairs, const wt_study *study, const wt_matrix *more_pairs,
                   wt_error *error) {
    size_t capacity = 0;
    bool done = true;
    for (int c = 0; done && c < study->system.class_count; c++) {
        done = list_class(pairs, &capacity, study, more_pairs, c, error);
    }
    return done && WT_NEW(pairs->lost, pairs->count, error) &&
           WT_NEW(pairs->idle_hours, pairs->count, error);
}

ptrdiff_t wt_pairs_find(const wt_pairs *pairs, const wt_skim *wanted) {
    const wt_skim *found =
        pairs->count ? bsearch(wanted, pairs->skims, pairs->count, sizeof *wanted, in_order) : NULL;
    return found ? found - pairs->skims : -1;
}

size_t wt_pairs_place(const wt_pairs *pairs, const wt_route_pair *pair) {
    return (size_t)wt_pairs_find(pairs, &(wt_skim){.class_index = pair->class_index,
                                                   .origin = pair->origin,
                                                   .destination = pair->destination});
}

typedef struct walk {
    wt_pairs *pairs;
    size_t next; /* some of our pairs are visited, in our order */
    double hours;
} walk;

static void add_skim(void *context, const wt_skim *skim) {
    walk *at = context;
    while (in_order(&at->pairs->skims[at->next], skim) < 0) {
        at->next++;
    }
    wt_skim *mean = &at->pairs->skims[at->next];
    double trips = skim->volume * at->hours, volume = mean->volume + trips;
    at->pairs->idle_hours[at->next] += volume > 0 ? 0 : at->hours;
    double share = volume > 0 ? trips / volume : at->hours / at->pairs->idle_hours[at->next];
    if (share == 1) {
        *mean = *skim;
    } else {
        mean->time += share * (skim->time - mean->time);
        mean->cost += share * (skim->cost - mean->cost);
        mean->distance += share * (skim->distance - mean->distance);
    }
    mean->volume = volume;
}

/* The means along each pair's routes. */
typedef struct route_means {
    double *time, *distance, *fixed_cost;
} route_means;

static bool find_means(route_means *means, const wt_routes *routes, wt_routed routed,
                       wt_error *error) {
    const wt_network *network = routed.problem->network;
    size_t count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &count);
    double *length = NULL, *toll = NULL;
    bool done = WT_NEW(length, network->link_count, error) &&
                WT_NEW(toll, network->link_count, error) && WT_NEW(means->time, count, error) &&
                WT_NEW(means->distance, count, error) && WT_NEW(means->fixed_cost, count, error);
    for (int link = 0; done && link < network->link_count; link++) {
        length[link] = network->links[link].length;
        toll[link] = network->links[link].toll;
    }
    done = done && wt_routes_sum_along(routes, routed.solution->time, means->time, error) &&
           wt_routes_sum_along(routes, length, means->distance, error) &&
           wt_routes_sum_along(routes, toll, means->fixed_cost, error);
    for (size_t p = 0; done && p < count; p++) {
        const wt_class *vehicles = &routed.problem->classes[pairs[p].class_index];
        means->fixed_cost[p] = vehicles->toll_factor * means->fixed_cost[p] +
                               vehicles->distance_factor * means->distance[p];
    }
    free(length);
    free(toll);
    return done;
}

static bool add_routes(walk *at, const wt_routes *routes, wt_routed routed, wt_error *error) {
    route_means means = {0};
    size_t count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &count);
    bool done = find_means(&means, routes, routed, error);
    for (size_t p = 0; done && p < count; p++) {
        const wt_route_pair *pair = &pairs[p];
        wt_skim skim = {pair->class_index, pair->origin,  pair->destination,
                        pair->volume,      means.time[p], means.time[p] + means.fixed_cost[p],
                        means.distance[p]};
        if (!routed.problem->system_optimum) { /* the mean time may be above by a tie's width */
            skim.cost = pair->least_cost;
            skim.time = fmax(0, skim.cost - means.fixed_cost[p]);
        }
        if (isfinite(pair->least_cost)) {
            add_skim(at, &skim);
        }
    }
    free(means.time);
    free(means.distance);
    free(means.fixed_cost);
    return done;
}

static void add_lost(wt_pairs *pairs, int class_index, const wt_matrix *lost, double weight) {
    for (size_t i = 0; i < lost->count; i++) {
        const wt_trip *trip = &lost->trips[i];
        wt_skim wanted = {
            .class_index = class_index, .origin = trip->origin, .destination = trip->destination};
        pairs->lost[wt_pairs_find(pairs, &wanted)] += weight * trip->volume;
    }
}

bool wt_pairs_add(wt_pairs *pairs, const wt_study *study, const wt_equilibrium *equilibrium,
                  const double *intensities, double hours, wt_error *error) {
    for (int k = 0; k < study->system.layer_count; k++) {
        int class_index = study->system.layers[k].class_index;
        add_lost(pairs, class_index, &study->unreachable[k], hours * intensities[k]);
        add_lost(pairs, class_index, wt_equilibrium_cut_off(equilibrium, k),
                 hours * intensities[k]);
    }
    walk at = {pairs, 0, hours};
    const wt_routes *routes = wt_equilibrium_routes(equilibrium);
    return routes ? add_routes(&at, routes, wt_equilibrium_routed(equilibrium), error)
                  : wt_solver_skims(wt_equilibrium_solver(equilibrium), add_skim, &at, error);
}

wt_class_totals wt_pairs_class_totals(const wt_pairs *pairs, int class_index) {
    wt_class_totals totals = {0};
    for (size_t i = 0; i < pairs->count; i++) {
        const wt_skim *pair = &pairs->skims[i];
        if (pair->class_index == class_index && pair->volume > 0) {
            totals.trips += pair->volume;
            totals.time += pair->volume * pair->time;
            totals.cost += pair->volume * pair->cost;
            totals.distance += pair->volume * pair->distance;
        }
    }
    return totals;
}

void wt_pairs_clear(wt_pairs *pairs) {
    free(pairs->skims);
    free(pairs->lost);
    free(pairs->idle_hours);
    *pairs = (wt_pairs){0};
}
