/* The solver alternates two steps until the gap is small enough:
 *
 *   price    shortest paths from every origin give the gap, and the routes that are missing
 *   balance  Newton's method moves flow between the known routes
 *
 * Where demand responds, balancing ends with a step in the number of trips. Where it moves
 * little from solve to solve, solver_steady.c spares most of the pricing.
 * docs/solver.md gives the whole picture. */
#include "assignment/solver_state.h"

#include <math.h>

/* What each step may leave undone, as a share of the gap that we have or the one that we want. The
 * two together must stay under 1, also with the first doubled, or that gap could be out of reach.
 */
static const double UNPRICED = 0.3, UNBALANCED = 0.3;

/* Balancing aims at this share of the last gap: beyond it, missing routes matter more. */
static const double BALANCING_GAIN = 0.03;

/* See `slack` in pricing.h. */
static const double FAR_SLACK = 0.6, NEAR_SLACK = 0.2;

/* An idle route is dropped at once if it is dearer than the shortest by this many gaps. */
static const double HOPELESS = 5;

enum {
    FEWEST_STAGES = 4,
    MOST_STAGES = 16,
    BATCHES_PER_STAGE = 12, /* beyond the fewest stages, since each must update the costs */
    PATIENT_ROUNDS = 2,     /* without progress, before balancing takes more care */
    MOST_STALLED_ROUNDS = 50
};

bool wt_solver_update_links(wt_solver *solver, wt_error *error) {
    const wt_problem *problem = &solver->problem;
    int links = solver->graph.link_count;
    long double total = 0;
    if (solver->fold) {
        wt_fold_tidy(solver->fold, solver->class_flow);
    }
    for (int i = 0; i < problem->class_count * links; i++) {
        solver->flows.class_flow[i] = solver->quantum * (double)solver->class_flow[i];
    }
    wt_link_flows_find_loads(&solver->flows, problem);
    for (int link = 0; link < links; link++) {
        double load = solver->flows.load[link];
        double price = wt_price_at(&solver->prices, link, load).value;
        if (!(price < WT_HIGHEST_PRICE)) {
            return wt_refuse_overflow(problem, link, load, error);
        }
        for (int c = 0; c < problem->class_count; c++) {
            double flow = solver->flows.class_flow[c * links + link];
            double cost = price + solver->fixed_cost[c * links + link];
            solver->costs[c].of_link[link] = cost;
            total += flow > 0 ? flow * cost : 0;
        }
    }
    solver->total_cost = (double)total;
    return true;
}

/* Far from equilibrium, idle routes are many and mostly useless. Near it they are few, and those
 * that a change in demand calls for next. */
static int most_idle_rounds(const wt_solver *solver, double gap) {
    return gap > 0.02 ? 0 : gap > solver->settings.gap ? 1 : 8;
}

/* Far from equilibrium, new routes are dear to balance and many are soon given up. So one may be
 * far from the shortest there if it is more like its pair's others. Until the end it must also save
 * twice as much. */
static wt_pricing choose_pricing(const wt_solver *solver, double gap) {
    double pairs = fmax(1, (double)solver->commodities.pair_count);
    double weight = solver->curves ? 1 + solver->curves->steepest : 1; /* of a dear route */
    bool far = gap > 1e-4, ending = !far && gap < 30 * solver->settings.gap;
    return (wt_pricing){.least_saving =
                            (ending ? 1 : 2) * UNPRICED * gap * solver->total_cost / pairs / weight,
                        .slack = far ? FAR_SLACK : NEAR_SLACK,
                        .most_idle_rounds = most_idle_rounds(solver, gap),
                        .hopeless = gap > solver->settings.gap ? HOPELESS * gap : 0,
                        .measure_residual = solver->settings.measure_residual};
}

/* Measures the gap of the present flows, and adds the routes that would do most to close it. */
static bool price(wt_solver *solver, wt_solution *solution, wt_error *error) {
    if (!wt_solver_update_links(solver, error)) {
        return false;
    }
    double gap = fmax(solution->relative_gap, solver->settings.gap);
    wt_pricing pricing = choose_pricing(solver, gap);
    if (!(solver->fold ? wt_solver_survey(solver, pricing, gap, solution->iterations == 0, error)
                       : wt_solver_price_all(solver, &pricing, error))) {
        return false;
    }
    long double shortest_cost = 0;
    double excess = 0, squared_residual = 0, mismatch = 0;
    for (int i = 0; i < solver->commodities.count; i++) {
        const wt_priced *priced = &solver->priced[i];
        if (priced->unreachable >= 0) {
            return wt_refuse_no_route(&solver->problem, solver->commodities.items[i].origin,
                                      priced->unreachable, error);
        }
        shortest_cost += priced->shortest_cost;
        excess += priced->excess;
        mismatch += priced->mismatch;
        squared_residual += priced->squared_residual;
    }
    double total = solver->total_cost;
    excess = solver->fold ? excess : (double)(total - shortest_cost);
    solution->relative_gap = total > 0 ? fmax(0, excess / total) : 0;
    solution->relative_gap += mismatch > 0 ? fmin(1, mismatch / total) : 0;
    solution->primal_residual = solver->settings.measure_residual ? sqrt(squared_residual) : NAN;
    return true;
}

bool wt_solver_choose_shifts(wt_solver *solver, double gap, bool thorough, wt_error *error) {
    wt_link_state state = {solver->quantum, solver->flows.load, solver->fixed_cost};
    double enough = fmax(BALANCING_GAIN * gap, UNBALANCED * solver->settings.gap);
    return wt_newton_solve(solver->newton, &solver->swaps, &state, enough * solver->total_cost,
                           thorough, error);
}

/* The swaps must have been gathered. `gap` is 0 until the solve has measured one. */
static bool balance(wt_solver *solver, double gap, bool thorough, wt_error *error) {
    if (!wt_solver_choose_shifts(solver, gap, thorough, error)) {
        return false;
    }
    if (gap == 0) {
        wt_solver_note_drift(solver);
    }
    wt_swaps_apply(&solver->swaps, &solver->commodities, solver->class_flow);
    /* Swaps move flow between roads, and do not know on which copy of one it is. */
    if (solver->problem.copy_count > 0 && !wt_solver_reload(solver, error)) {
        return false;
    }
    return !solver->curves ||
           (wt_solver_update_links(solver, error) && wt_solver_step_trips(solver, error));
}

static bool lacks_routes(const wt_commodities *commodities) {
    for (int i = 0; i < commodities->count; i++) {
        if (wt_commodity_lacks_routes(&commodities->items[i])) {
            return true;
        }
    }
    return false;
}

/* Pairs that inherited no route take the shortest one among the traffic of the others. */
static bool complete_routes(wt_solver *solver, const double *intensities, wt_error *error) {
    solver->inherited = solver->inherited && lacks_routes(&solver->commodities);
    if (solver->inherited &&
        !(wt_solver_update_links(solver, error) && wt_solver_route_rest(solver, error) &&
          wt_solver_adopt_demand(solver, intensities, error))) {
        return false;
    }
    solver->inherited = false;
    return true;
}

static bool gather(wt_solver *solver, wt_error *error) {
    return wt_swaps_gather(&solver->swaps, &solver->commodities, solver->fold != NULL, error);
}

static int stage_count(int batches) {
    int stages = batches / BATCHES_PER_STAGE;
    stages = stages > FEWEST_STAGES ? stages : FEWEST_STAGES;
    return batches < 2 * FEWEST_STAGES ? 1 : stages < MOST_STAGES ? stages : MOST_STAGES;
}

/* Loads the new demand on the routes that are known, and balances them. */
static bool go_on(wt_solver *solver, const double *intensities, wt_error *error) {
    if (!wt_solver_follow_trend(solver, intensities, error)) {
        return false;
    }
    bool loaded = solver->fold
                      ? wt_solver_fold_demand(solver, intensities, 1, error)
                      : wt_solver_adopt_demand(solver, intensities, error) &&
                            complete_routes(solver, intensities, error) && gather(solver, error);
    return loaded && wt_solver_update_links(solver, error) && balance(solver, 0, false, error);
}

/* The first routes are found in stages, each at the costs that those before it left, so that not
 * everybody starts on the same few roads. */
static bool start(wt_solver *solver, const double *intensities, wt_solution *solution,
                  wt_error *error) {
    int stages = stage_count(solver->batch_count);
    if (solver->inherited || solver->stages_done == stages) {
        solver->stages_done = stages;
        return go_on(solver, intensities, error);
    }
    if (!wt_solver_adopt_demand(solver, intensities, error)) {
        return false;
    }
    for (; solver->stages_done < stages; solver->stages_done++) {
        if (!wt_solver_update_links(solver, error) ||
            !wt_solver_route_stage(solver, solver->stages_done, stages, error)) {
            return false;
        }
    }
    solution->relative_gap = 0.1; /* only a guess, which sets how choosy the first pricing is */
    return true;
}

void wt_solver_respond(wt_solver *solver, wt_curves *curves) {
    solver->curves = curves;
}

void wt_solver_aim(wt_solver *solver, double gap, int max_iterations) {
    solver->settings.gap = gap;
    solver->settings.max_iterations = max_iterations;
}

bool wt_solver_solve(wt_solver *solver, const double *intensities, wt_solution *solution,
                     wt_error *error) {
    const wt_solver_settings *settings = &solver->settings;
    *solution = (wt_solution){0};
    if (!start(solver, intensities, solution, error)) {
        return false;
    }
    double least_excess = INFINITY;
    for (int stalled = 0; price(solver, solution, error);) {
        double gap = solution->relative_gap, excess = gap * solver->total_cost;
        solution->iterations++;
        solution->converged = gap <= settings->gap;
        stalled = excess < 0.9 * least_excess ? 0 : stalled + 1;
        least_excess = stalled ? least_excess : excess;
        if (settings->progress &&
            !settings->progress(settings->context, solution->iterations, gap)) {
            return wt_fail(error, "cancelled");
        }
        if (solution->converged || solution->iterations >= settings->max_iterations ||
            stalled == MOST_STALLED_ROUNDS) {
            solver->trend.unbroken = true;
            wt_link_flows_summarise(&solver->flows, &solver->problem, solution);
            return true;
        }
        if (!gather(solver, error) || !balance(solver, gap, stalled >= PATIENT_ROUNDS, error)) {
            break;
        }
    }
    return false;
}
