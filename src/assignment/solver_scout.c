/* Finds routes before they are needed, while demand moves steadily from solve to solve.
 *
 * Such a solve mostly needs a second iteration only because a route has become worth taking since
 * the last one. One pricing at the costs that the trend will bring finds those of several solves
 * at once. They wait without flow, so a wrong guess costs a little time and changes no gap. */
#include "assignment/solver_state.h"

#include <limits.h>
#include <math.h>

/* Scouting looks this many solves ahead, and may be repeated before they are over, since the trend
 * is less true towards their end. */
enum {
    HORIZON = 8,
    TRUSTED_SOLVES = 5
};

/* Demand is steady if its step differs from the one before by less than this share. */
static const double STEADY = 0.2;

static bool follow_demand(wt_trend *trend, const wt_solver *solver, const double *intensities) {
    double size = 0, bend = 0;
    for (int layer = 0; layer < solver->problem.layer_count; layer++) {
        double step = intensities[layer] - trend->intensity[layer];
        size += fabs(step) * solver->layer_total[layer];
        bend += fabs(step - trend->step[layer]) * solver->layer_total[layer];
        trend->intensity[layer] = intensities[layer];
        trend->step[layer] = step;
    }
    return bend < STEADY * size;
}

/* Remembers the last solution's costs, and carries them on by `solves`. */
static void follow_costs(wt_solver *solver, int solves) {
    double *earlier = solver->trend.cost;
    for (int c = 0; c < solver->problem.class_count; c++) {
        double *cost = solver->costs[c].of_link;
        for (int link = 0; link < solver->graph.link_count; link++, earlier++) {
            double now = cost[link], later = now + solves * (now - *earlier);
            *earlier = now;
            cost[link] = later > now / 2 ? later : now / 2; /* also for a closed link */
        }
    }
}

bool wt_solver_scout(wt_solver *solver, const double *intensities, double least_saving,
                     wt_error *error) {
    wt_trend *trend = &solver->trend;
    trend->steady_solves = follow_demand(trend, solver, intensities) ? trend->steady_solves + 1 : 0;
    trend->solves_covered -= trend->solves_covered > 0;
    bool scouts = trend->steady_solves >= 2 && trend->solves_covered == 0 && trend->fell_short &&
                  !solver->curves;
    follow_costs(solver, scouts ? HORIZON : 0);
    if (!scouts) {
        return true;
    }
    trend->solves_covered = TRUSTED_SOLVES;
    trend->fell_short = false;
    wt_pricing pricing = {.least_saving = least_saving,
                          .most_idle_rounds = INT_MAX,
                          .grace_rounds = HORIZON,
                          .quantum = solver->quantum};
    return wt_solver_price_all(solver, &pricing, error);
}
