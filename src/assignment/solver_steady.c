/* Solves that follow a demand which moves in small steps, as through a day.
 *
 * Most of them need no new route, only new flows on the known ones. So the routes are folded
 * (fold.h), the gap comes from a survey (survey.h), and only the commodities that have much of it
 * are priced.
 *
 * While the steps are alike, the solver now and then scouts. It balances the demand that the trend
 * will bring, and prices at those costs. That finds the routes of many solves at once. They wait
 * without flow, so a wrong guess costs a little time and changes no gap. */
#include "assignment/solver_state.h"

#include <math.h>

/* Demand is calm if its step is under this share of it. After larger steps most commodities need
 * pricing, and a survey first would be wasted. */
static const double CALM = 0.03;

/* It is steady if its step also differs from the one before by less than this share. */
static const double STEADY = 0.2;

/* Scouting looks up to HORIZON solves ahead, but no further than this change in the demand, and is
 * repeated when they are over. For fewer than NEAREST it does not pay. */
static const double FURTHEST = 0.04;
enum {
    HORIZON = 8,
    NEAREST = 3
};

/* In even shares of the gap among the commodities: the excess at which one is priced, and what a
 * new route must then save. */
typedef struct thresholds {
    double excess, saving;
} thresholds;

static const thresholds FOR_SCOUTING = {10, 10}; /* small pairs can wait until they are dear */
static const thresholds FOR_FIRST_SURVEY = {3, 0.1};
static const thresholds TO_CLOSE_GAP = {0.1, 0}; /* and the usual saving */

/* At more than this many times the gap that is wanted, the trend has failed. */
static const double OFF_COURSE = 1000;

/* Returns whether the demand has moved. */
static bool follow_demand(wt_trend *trend, const wt_solver *solver, const double *intensities) {
    double total = 0, size = 0, bend = 0;
    bool unbroken = trend->unbroken;
    trend->unbroken = false;
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        double step = intensities[layer] - trend->intensity[layer];
        total += intensities[layer] * solver->layer_total[layer];
        size += fabs(step) * solver->layer_total[layer];
        bend += fabs(step - trend->step[layer]) * solver->layer_total[layer];
    }
    if (!(size > 0)) {
        return false;
    }
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        trend->step[layer] = intensities[layer] - trend->intensity[layer];
        trend->intensity[layer] = intensities[layer];
    }
    trend->change = size / fmax(total, size);
    trend->calm_solves = unbroken && trend->change < CALM ? trend->calm_solves + 1 : 0;
    trend->steady_solves = bend < STEADY * size ? trend->steady_solves + 1 : 0;
    trend->solves_covered -= trend->solves_covered > 0;
    return true;
}

static bool fold_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                       const void *unused) {
    (void)unused;
    return wt_fold_add(solver->fold, solver->commodities.items + first, end - first,
                       &worker->error);
}

static bool make_fold(wt_solver *solver, wt_error *error) {
    for (int i = 0; i < solver->worker_count; i++) {
        if (!wt_surveyor_init(&solver->workers[i].surveyor, &solver->graph, error)) {
            return false;
        }
    }
    solver->fold = wt_fold_create(&solver->problem, &solver->commodities, solver->first_of_batch,
                                  solver->batch_count, error);
    if (solver->fold && !wt_solver_for_batches(solver, fold_batch, NULL, error)) {
        wt_fold_free(solver->fold);
        solver->fold = NULL;
    }
    return solver->fold != NULL;
}

static bool split_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                        const void *unused) {
    (void)worker, (void)unused;
    for (int i = first; i < end; i++) {
        wt_fold_set_split_demand(solver->fold, &solver->commodities.items[i]);
    }
    return true;
}

void wt_solver_note_drift(wt_solver *solver) {
    for (size_t s = 0; solver->fold && s < solver->swaps.count; s++) {
        wt_swap *swap = &solver->swaps.items[s];
        swap->drift = solver->quantum * (double)swap->shift;
    }
}

/* A swap is likely to move in each solve as it did in the last. */
static void guess_shifts(wt_solver *solver, int solves) {
    const wt_trend *trend = &solver->trend;
    const wt_swaps *swaps = &solver->swaps;
    for (wt_swap *swap = swaps->items; swap < swaps->items + swaps->count; swap++) {
        double shift = trend->steady_solves > 0 ? solves * swap->drift / solver->quantum : 0;
        swap->shift = shift <= (double)swap->least  ? swap->least
                      : shift >= (double)swap->most ? swap->most
                                                    : (wt_quanta)shift;
    }
}

bool wt_solver_fold_demand(wt_solver *solver, const double *intensities, int solves,
                           wt_error *error) {
    double quanta_per_trip[WT_MAX_LAYERS];
    if (!wt_solver_weigh_layers(solver, intensities, &solver->quantum, quanta_per_trip, error)) {
        return false;
    }
    wt_fold_load(solver->fold, quanta_per_trip, solver->class_flow);
    if (!wt_solver_for_batches(solver, split_batch, NULL, error)) {
        return false;
    }
    if (!wt_swaps_gather(&solver->swaps, &solver->commodities, true, error)) {
        return false;
    }
    wt_swaps_load(&solver->swaps, solver->class_flow);
    guess_shifts(solver, solves);
    return true;
}

typedef struct review {
    const wt_pricing *pricing;
    double least_excess;
} review;

static bool survey_batch(wt_solver *solver, wt_worker *worker, int first, int end,
                         const void *context) {
    const review *asked = context;
    wt_commodity *commodities = solver->commodities.items + first;
    const wt_costs *costs = &solver->costs[commodities->class_index];
    if (!wt_solver_find_distances(solver, worker, first, end)) {
        return false;
    }
    wt_survey survey = {&solver->graph, solver->fold, &solver->swaps,     commodities,
                        end - first,    costs,        &worker->distances, solver->quantum};
    wt_survey_batch(&worker->surveyor, &survey, solver->priced + first);
    bool ok = true;
    for (int i = first; ok && i < end; i++) {
        if (solver->priced[i].excess > asked->least_excess) {
            ok = wt_solver_price(solver, worker, i, i - first, asked->pricing, &(wt_priced){0});
        }
    }
    return ok;
}

static bool survey_all(wt_solver *solver, wt_pricing pricing, thresholds least, double gap,
                       wt_error *error) {
    double share = gap * solver->total_cost / fmax(1, solver->commodities.count);
    pricing.least_saving = fmax(pricing.least_saving, least.saving * share);
    pricing.measure_residual = false;
    solver->surveyed = true;
    wt_solver_update_costs(solver);
    return wt_solver_for_batches(solver, survey_batch, &(review){&pricing, least.excess * share},
                                 error);
}

bool wt_solver_survey(wt_solver *solver, wt_pricing pricing, double gap, bool first,
                      wt_error *error) {
    bool scouted = solver->trend.solves_covered > 0 && gap < OFF_COURSE * solver->settings.gap;
    if (scouted) {
        pricing.most_idle_rounds = WT_KEEP_IDLE;
    }
    return survey_all(solver, pricing, scouted && first ? FOR_FIRST_SURVEY : TO_CLOSE_GAP, gap,
                      error);
}

/* The swaps are made on the links alone, which the next demand loads anew. */
static bool scout(wt_solver *solver, int solves, wt_error *error) {
    double ahead[WT_MAX_LAYERS];
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        ahead[layer] = fmax(0, solver->trend.intensity[layer] + solves * solver->trend.step[layer]);
    }
    if (!wt_solver_fold_demand(solver, ahead, solves + 1, error) ||
        !wt_solver_update_links(solver, error) ||
        !wt_solver_choose_shifts(solver, 0, false, error)) {
        return false;
    }
    wt_swaps_shift_links(&solver->swaps, solver->class_flow);
    solver->trend.solves_covered = solves;
    return wt_solver_update_links(solver, error) &&
           survey_all(solver, (wt_pricing){.most_idle_rounds = 1}, FOR_SCOUTING,
                      solver->settings.gap, error);
}

bool wt_solver_follow_trend(wt_solver *solver, const double *intensities, wt_error *error) {
    wt_trend *trend = &solver->trend;
    if (!follow_demand(trend, solver, intensities) || trend->calm_solves < 2 || solver->curves) {
        return true;
    }
    if (!solver->fold && wt_fold_suits(&solver->problem, &solver->graph) &&
        !make_fold(solver, error)) {
        return false;
    }
    int solves = (int)fmin(HORIZON, FURTHEST / trend->change);
    bool scouts = solver->fold && trend->steady_solves >= 2 && trend->solves_covered == 0 &&
                  solves >= NEAREST;
    return !scouts || scout(solver, solves, error);
}

bool wt_solver_visit_pairs(wt_solver *solver, wt_error *error) {
    wt_pricing pricing = {.least_saving = INFINITY, .most_idle_rounds = WT_KEEP_IDLE};
    solver->surveyed = solver->surveyed && !wt_solver_price_all(solver, &pricing, error);
    return !solver->surveyed;
}
