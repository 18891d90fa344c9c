/* The native solver's step in the number of trips, for demand that responds (curves.h).
 *
 * Each pair heads for the trips that it wants at the mean cost of its routes, which keep their
 * shares. That is the objective's gradient, scaled by the curves' own curvature. One search on the
 * links' true prices then tells how far all go. Balancing and this step descend on the same convex
 * objective, each in its own variables. */
#include "assignment/solver_state.h"

#include "base/memory.h"

#include <math.h>

/* One step heads for at most this many times a pair's trips. */
static const double MOST_GROWTH = 4;

typedef struct step {
    const wt_curves *curves;
    double *goal;    /* by pair */
    double *descent; /* by commodity: how fast the objective falls at the start */
    wt_quanta *class_flow;
    wt_link_flows at_goal;
} step;

/* Fills `cost` (by pair) with the mean over its routes. */
static void find_mean_costs(const wt_commodity *commodity, const double *cost_at_step,
                            double *cost) {
    for (int p = 0; p < commodity->pair_count; p++) {
        cost[p] = cost_at_step[commodity->pairs[p].last_step];
    }
    for (int i = 0; i < commodity->alternative_count; i++) {
        const wt_alternative *route = &commodity->alternatives[i];
        const wt_pair *pair = &commodity->pairs[route->pair];
        double dearer = cost_at_step[route->last_step] - cost_at_step[pair->last_step];
        cost[route->pair] +=
            route->flow > 0 ? dearer * (double)route->flow / (double)pair->demand : 0;
    }
}

/* Turns the pair's mean cost, in `*goal`, into its goal. Returns the change in trips times the
 * difference between their cost and their worth. The worth is taken as straight on the way to the
 * goal, and on the side of the true curve that makes a step too short rather than too long. */
static double aim_pair(const wt_curves *curves, size_t pair, double *goal) {
    double cost = *goal, trips = curves->trips[pair];
    wt_wanted wanted = wt_curve_at(curves, pair, cost);
    *goal = trips > 0 ? fmin(wanted.trips, MOST_GROWTH * trips) : wanted.trips;
    double change = fabs(*goal - trips), scale = -wanted.elasticity * fmax(*goal, trips);
    return change > 0 ? change * cost * change / (*goal > trips ? scale : scale + change) : 0;
}

static bool aim_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                      const void *context) {
    const step *next = context;
    for (int i = first; i < end; i++) {
        const wt_commodity *commodity = &solver->commodities.items[i];
        double *cost_at_step, *goal = next->goal + commodity->first_pair, descent = 0;
        if (!WT_NEW(cost_at_step, commodity->step_count, &worker->error)) {
            return false;
        }
        wt_commodity_sum_along(commodity, solver->costs[commodity->class_index].of_link,
                               cost_at_step);
        find_mean_costs(commodity, cost_at_step, goal);
        free(cost_at_step);
        for (int p = 0; p < commodity->pair_count; p++) {
            size_t pair = commodity->first_pair + (size_t)p;
            if (wt_curve_responds(next->curves, pair) && goal[p] > 0) {
                descent += aim_pair(next->curves, pair, &goal[p]);
            } else {
                goal[p] = next->curves->trips[pair];
            }
        }
        next->descent[i] = solver->problem.classes[commodity->class_index].pce * descent;
    }
    return true;
}

/* By how much the links have made the objective's slope rise at `length`. */
static double rise_at(const wt_solver *solver, const step *next, double length) {
    double rise = 0;
    for (int link = 0; link < wt_road_count(&solver->problem); link++) {
        double load = solver->flows.load[link], change = next->at_goal.load[link] - load;
        if (change != 0) {
            rise += change * (wt_price_at(&solver->prices, link, load + length * change).value -
                              wt_price_at(&solver->prices, link, load).value);
        }
    }
    return rise;
}

/* The slope is rise - (1 - length) * descent. Each try takes the rise as straight, and falls back
 * on halving the bracket. */
static double search_line(const wt_solver *solver, const step *next, double descent) {
    double too_short = 0, too_long = 1, length = 1;
    for (int tries = 0; tries < 60; tries++) {
        double rise = rise_at(solver, next, length), slope = rise - (1 - length) * descent;
        if (fabs(slope) <= 0.01 * descent) {
            break;
        }
        *(slope < 0 ? &too_short : &too_long) = length;
        length = descent / (descent + rise / length);
        if (tries > 2 || !(length > too_short && length < too_long)) {
            length = (too_short + too_long) / 2;
        }
    }
    return length;
}

static bool take_step(wt_solver *solver, step *next, double descent, wt_error *error) {
    double quantum, *trips = solver->curves->trips;
    if (!wt_solver_try_trips(solver, next->goal, next->class_flow, &quantum, error)) {
        return false;
    }
    for (int i = 0; i < solver->problem.class_count * solver->graph.link_count; i++) {
        next->at_goal.class_flow[i] = quantum * (double)next->class_flow[i];
    }
    wt_link_flows_find_loads(&next->at_goal, &solver->problem);
    double length = search_line(solver, next, descent);
    for (size_t pair = 0; pair < solver->curves->count; pair++) {
        trips[pair] += length * (next->goal[pair] - trips[pair]);
    }
    return wt_solver_adopt_demand(solver, NULL, error);
}

bool wt_solver_step_trips(wt_solver *solver, wt_error *error) {
    step next = {.curves = solver->curves};
    bool ok =
        WT_NEW(next.goal, solver->curves->count, error) &&
        WT_NEW(next.descent, solver->commodities.count, error) &&
        WT_NEW(next.class_flow, solver->problem.class_count * solver->graph.link_count, error) &&
        wt_link_flows_init(&next.at_goal, &solver->problem, error) &&
        wt_solver_for_batches(solver, aim_batch, &next, error);
    double descent = 0;
    for (int i = 0; ok && i < solver->commodities.count; i++) {
        descent += next.descent[i];
    }
    ok = ok && (!(descent > 0) || take_step(solver, &next, descent, error));
    free(next.goal);
    free(next.descent);
    free(next.class_flow);
    wt_link_flows_clear(&next.at_goal);
    return ok;
}

double wt_solver_note_costs(const wt_solver *solver, const wt_commodity *commodity,
                            wt_lane distance) {
    double mismatch = 0;
    for (int p = 0; p < commodity->pair_count; p++) {
        size_t pair = commodity->first_pair + (size_t)p;
        double cost = wt_distance_to(distance, commodity->pairs[p].destination);
        solver->curves->cost[pair] = cost;
        mismatch += wt_curve_mismatch(solver->curves, pair, cost, solver->quantum);
    }
    return mismatch;
}
