#include "study/tracking/origin_check.h"

#include "assignment/reference_origin.h"
#include "base/memory.h"

#include <math.h>

/* A run tests more than one origin a sample only while its programmes have fewer links than this
 * in all. Setting one up costs as much as some links more. */
static const double LINKS_A_RUN = 1e5, LINKS_TO_SET_UP = 50;

static const double ROUNDING = 1e-11; /* in a relative gap */

bool wt_origin_check_init(wt_origin_check *check, const wt_road_system *system, size_t sample_count,
                          wt_error *error) {
    wt_problem problem = wt_road_system_problem(system);
    double ones[WT_MAX_LAYERS];
    for (int k = 0; k < problem.layer_count; k++) {
        ones[k] = 1;
    }
    *check = (wt_origin_check){0};
    size_t capacity = 0;
    for (int node = 0; node < problem.network->node_count; node++) {
        for (int c = 0; c < problem.class_count; c++) {
            if (wt_trips_from(&problem, ones, c, node, NULL) == 0) {
                continue;
            }
            if (!WT_RESERVE(check->origins, capacity, check->count + 1, error)) {
                return false;
            }
            check->origins[check->count++] = (wt_od){.class_index = c, .origin = node};
        }
    }
    double links = (double)sample_count * (problem.network->link_count + LINKS_TO_SET_UP);
    check->per_sample = (int)fmin(check->count, fmax(1, LINKS_A_RUN / links));
    return true;
}

void wt_origin_check_clear(wt_origin_check *check) {
    free(check->origins);
    *check = (wt_origin_check){0};
}

/* Where the unique routes gave the reported flows, it is they that are tested. */
static bool find_flows(const wt_equilibrium *equilibrium, wt_od start, double *flow,
                       wt_error *error) {
    const wt_routes *routes = wt_equilibrium_routes(equilibrium);
    if (!routes || wt_equilibrium_routed(equilibrium).solution->route_miss > 0) {
        return wt_solver_origin_flows(wt_equilibrium_solver(equilibrium), start.class_index,
                                      start.origin, flow, error);
    }
    size_t count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &count);
    double *volume;
    bool ok = WT_NEW(volume, count, error);
    for (size_t i = 0; ok && i < count; i++) {
        bool own = pairs[i].class_index == start.class_index && pairs[i].origin == start.origin;
        volume[i] = own ? pairs[i].volume : 0;
    }
    ok = ok && wt_routes_load(routes, volume, flow, error);
    free(volume);
    return ok;
}

bool wt_origin_check_next(wt_origin_check *check, const wt_equilibrium *equilibrium,
                          const double *intensities, wt_origin_verdict *verdict, wt_error *error) {
    wt_routed routed = wt_equilibrium_routed(equilibrium);
    double *flow;
    bool ok = WT_NEW(flow, routed.problem->network->link_count, error);
    *verdict = (wt_origin_verdict){0};
    for (int left = check->count; ok && left > 0 && verdict->tested < check->per_sample; left--) {
        wt_od start = check->origins[check->next];
        check->next = (check->next + 1) % check->count;
        bool last_chance = left == 1 && verdict->tested == 0;
        if (last_chance ||
            wt_trips_from(routed.problem, intensities, start.class_index, start.origin, NULL) > 0) {
            wt_origin_flows flows = {start.class_index, start.origin, flow};
            double gap = 0;
            ok = find_flows(equilibrium, start, flow, error) &&
                 wt_reference_test_origin(routed.problem, intensities, routed.solution, flows, &gap,
                                          error);
            verdict->gap = fmin(1, verdict->gap + gap);
            verdict->tested++;
        }
    }
    verdict->failed = !(verdict->gap <= routed.solution->relative_gap + ROUNDING);
    free(flow);
    return ok;
}
