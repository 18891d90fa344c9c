#include "study/gravity/gravity.h"

#include "assignment/distances.h"
#include "assignment/routing.h"
#include "base/limits.h"
#include "base/memory.h"

#include <math.h>

enum {
    MOST_SWEEPS = 1000,
    THROUGH_SWEEPS = 30 /* the share of through trips gives way after these, if it must */
};

static const double tolerance = 1e-10;

typedef struct model {
    const wt_gravity_zone *zones;
    size_t count;
    double *minutes, *trips; /* [origin * count + destination] */
    double *arriving;        /* by zone */
    double *wanted;          /* by zone: the destinations, scaled to the origins' total */
} model;

static bool search_minutes(model *m, const wt_problem *problem, wt_error *error) {
    const wt_network *network = problem->network;
    wt_graph graph = {0};
    wt_costs costs = {0};
    wt_distances distances = {0};
    bool ok = wt_graph_init(&graph, network, (int)m->count, false, error) &&
              wt_costs_init(&costs, &graph, error) && wt_distances_init(&distances, &graph, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        costs.of_link[link] =
            wt_latency_time(&network->links[link].latency, 0) + wt_fixed_cost(problem, 0, link);
    }
    if (ok) {
        wt_costs_update(&costs, &graph);
    }
    for (size_t first = 0; ok && first < m->count; first += WT_LANES) {
        int origins[WT_LANES], lanes = 0;
        for (; lanes < WT_LANES && first + lanes < m->count; lanes++) {
            origins[lanes] = m->zones[first + lanes].node;
        }
        ok = wt_distances_find(&distances, &graph, &costs, origins, lanes, error);
        for (size_t k = 0; ok && k < lanes * m->count; k++) {
            m->minutes[first * m->count + k] =
                60 * network->unit_hours *
                wt_distance_to(wt_distances_from(&distances, (int)(k / m->count)),
                               m->zones[k % m->count].node);
        }
    }
    wt_distances_clear(&distances);
    wt_costs_clear(&costs);
    wt_graph_clear(&graph);
    return ok;
}

/* The matrix only says where trips start and end, for the turn rules. */
static bool find_minutes(model *m, const wt_network *network, const bool *banned, wt_error *error) {
    wt_matrix ends = {0};
    wt_class by_time = {.pce = 1, .banned = banned};
    wt_layer layer = {&ends, 0};
    wt_problem problem = {.network = network,
                          .class_count = 1,
                          .layer_count = 1,
                          .classes = &by_time,
                          .layers = &layer};
    wt_routing routing = {0};
    bool ok = true;
    for (size_t z = 0; ok && z < m->count; z++) {
        ok = wt_matrix_add(&ends, (wt_trip){m->zones[z].node, m->zones[z].node, 1}, error);
    }
    ok = ok && wt_routing_init(&routing, &problem, error) &&
         search_minutes(m, &routing.problem, error);
    wt_routing_clear(&routing);
    wt_matrix_clear(&ends);
    return ok;
}

/* The bound on the exponent keeps a remote zone's row from vanishing. */
static void seed(model *m, const wt_gravity_settings *settings) {
    for (size_t i = 0; i < m->count; i++) {
        for (size_t j = 0; j < m->count; j++) {
            double minutes = m->minutes[i * m->count + j];
            int gates = m->zones[i].gate + m->zones[j].gate;
            double pull = gates == 2
                              ? minutes * minutes
                              : exp(-fmin(settings->deterrence * minutes / (1 + gates), 300));
            m->trips[i * m->count + j] = i != j && isfinite(minutes) ? pull * m->wanted[j] : 0;
        }
    }
}

static void scale_through_trips(model *m, double share) {
    double through = 0, entering = 0;
    for (size_t i = 0; i < m->count; i++) {
        for (size_t j = 0; m->zones[i].gate && j < m->count; j++) {
            through += m->zones[j].gate ? m->trips[i * m->count + j] : 0;
            entering += m->trips[i * m->count + j];
        }
    }
    if (!(through > 0 && through < entering)) {
        return;
    }
    double factor = share / (1 - share) * (entering - through) / through;
    for (size_t i = 0; i < m->count; i++) {
        for (size_t j = 0; m->zones[i].gate && j < m->count; j++) {
            m->trips[i * m->count + j] *= m->zones[j].gate ? factor : 1;
        }
    }
}

/* One sweep of Furness's method: scales the columns by `factor`, then the rows to their origins.
 * Leaves the columns' next factors there, and returns the largest relative miss. */
static double sweep(model *m, double *factor) {
    for (size_t j = 0; j < m->count; j++) {
        m->arriving[j] = 0;
    }
    for (size_t i = 0; i < m->count; i++) {
        double *row = m->trips + i * m->count, leaving = 0;
        for (size_t j = 0; j < m->count; j++) {
            leaving += row[j] *= factor[j];
        }
        double scale = leaving > 1e-250 ? m->zones[i].origins / leaving : 0;
        for (size_t j = 0; j < m->count; j++) {
            m->arriving[j] += row[j] *= scale;
        }
    }
    double miss = 0;
    for (size_t j = 0; j < m->count; j++) {
        factor[j] = m->arriving[j] > 1e-250 ? m->wanted[j] / m->arriving[j] : 1;
        miss = fmax(miss, fabs(factor[j] - 1));
    }
    return miss;
}

static bool balance(model *m, double through_share, wt_error *error) {
    double *factor;
    if (!WT_NEW(factor, m->count, error)) {
        return false;
    }
    for (size_t j = 0; j < m->count; j++) {
        factor[j] = 1;
    }
    double miss = INFINITY;
    for (int done = 0; done < MOST_SWEEPS && (miss > tolerance || done < THROUGH_SWEEPS); done++) {
        if (done < THROUGH_SWEEPS) {
            scale_through_trips(m, through_share);
        }
        miss = sweep(m, factor);
    }
    free(factor);
    return true;
}

static double scale_destinations(model *m) {
    double origins = 0, destinations = 0;
    for (size_t z = 0; z < m->count; z++) {
        origins += m->zones[z].origins;
        destinations += m->zones[z].destinations;
    }
    double factor = destinations > 0 ? origins / destinations : 1;
    for (size_t z = 0; z < m->count; z++) {
        m->wanted[z] = factor * m->zones[z].destinations;
    }
    return factor;
}

static bool deliver(const model *m, wt_matrix *matrix, wt_gravity_outcome *outcome,
                    wt_error *error) {
    double total = 0, minutes = 0, most_unmet = 0;
    for (size_t i = 0; i < m->count; i++) {
        double leaving = 0;
        for (size_t j = 0; j < m->count; j++) {
            wt_trip trip = {m->zones[i].node, m->zones[j].node, m->trips[i * m->count + j]};
            if (trip.volume > 0 && !wt_matrix_add(matrix, trip, error)) {
                return false;
            }
            leaving += trip.volume;
            minutes += trip.volume > 0 ? trip.volume * m->minutes[i * m->count + j] : 0;
        }
        double unmet = fabs(leaving - m->zones[i].origins) + fabs(m->arriving[i] - m->wanted[i]);
        outcome->unmet += unmet;
        outcome->most_unmet = unmet > most_unmet ? (int)i : outcome->most_unmet;
        most_unmet = fmax(most_unmet, unmet);
        total += leaving;
    }
    outcome->mean_minutes = total > 0 ? minutes / total : 0;
    return wt_matrix_tidy(matrix, NULL, error);
}

bool wt_gravity_matrix(const wt_network *network, const bool *banned, const wt_trip_ends *ends,
                       const wt_gravity_settings *settings, wt_matrix *matrix,
                       wt_gravity_outcome *outcome, wt_error *error) {
    model m = {.zones = ends->zones, .count = (size_t)ends->count};
    *outcome = (wt_gravity_outcome){0};
    if (m.count * m.count > WT_MAX_PAIRS) {
        return wt_refuse(error, "%d zones make more than the limit of %d pairs; join some zones",
                         ends->count, WT_MAX_PAIRS);
    }
    bool ok = WT_NEW(m.minutes, m.count * m.count, error) &&
              WT_NEW(m.trips, m.count * m.count, error) && WT_NEW(m.arriving, m.count, error) &&
              WT_NEW(m.wanted, m.count, error) && find_minutes(&m, network, banned, error);
    if (ok) {
        outcome->destination_factor = scale_destinations(&m);
        seed(&m, settings);
        ok = balance(&m, settings->through_share, error) && deliver(&m, matrix, outcome, error);
    }
    free(m.minutes);
    free(m.trips);
    free(m.arriving);
    free(m.wanted);
    return ok;
}
