/* What the native solver's source files share. Everyone else uses solver.h. */
#ifndef WT_ASSIGNMENT_SOLVER_STATE_H
#define WT_ASSIGNMENT_SOLVER_STATE_H

#include "assignment/newton.h"
#include "assignment/pricing.h"
#include "assignment/solver.h"
#include "assignment/survey.h"
#include "base/limits.h"

/* One thread's room. */
typedef struct wt_worker {
    wt_distances distances;
    wt_pricer *pricer;
    wt_surveyor surveyor;
    double *volume_at_node;
    wt_quanta *flow_of_step;
    size_t step_capacity;
    wt_quanta *class_flow; /* its share of a loading; all 0 between them */
    wt_error error;
} wt_worker;

/* How the last solves followed each other. */
typedef struct wt_trend {
    double intensity[WT_MAX_LAYERS], step[WT_MAX_LAYERS]; /* the last, and its change */
    double change;                                        /* that step, as a share of the demand */
    int calm_solves, steady_solves; /* in a row: with a small step, and with one like the last */
    int solves_covered;             /* still, by the last scouting */
    bool unbroken;                  /* the last solve came to its end, so every pair has a route */
} wt_trend;

struct wt_solver {
    wt_problem problem;
    wt_solver_settings settings;
    wt_graph graph;
    double *layer_total;
    wt_curves *curves; /* NULL for fixed demand */

    wt_commodities commodities;
    int *first_of_batch; /* a batch is up to WT_LANES commodities of one class */
    int batch_count;
    wt_priced *priced; /* by commodity */
    int stages_done;   /* of finding the first routes */
    bool inherited;    /* it has an earlier solver's routes, and may lack some */
    wt_worker *workers;
    int worker_count;
    wt_crew *crew; /* its members are the workers */

    double quantum;
    wt_quanta *class_flow; /* [class * link_count + link] */
    double *fixed_cost;    /* likewise */
    uint64_t *print;       /* likewise: see pricing.h */
    wt_costs *costs;       /* by class */
    wt_prices prices;
    wt_link_flows flows;
    double total_cost; /* what all vehicles pay */

    wt_swaps swaps;
    wt_newton *newton;
    wt_trend trend;
    wt_fold *fold; /* NULL until demand first moves calmly */
    bool surveyed; /* since it was last priced: most pairs have had no visit */
};

/* Works on the commodities from `first` up to `end`. A failure goes to the worker's error. */
typedef bool wt_batch_task(wt_solver *solver, wt_worker *worker, int first, int end,
                           const void *context);
bool wt_solver_for_batches(wt_solver *solver, wt_batch_task *task, const void *context,
                           wt_error *error);

/* Fills the worker's lanes from the origins of a batch, at today's costs. */
bool wt_solver_find_distances(const wt_solver *solver, wt_worker *worker, int first, int end);

/* Takes over those routes of `earlier` that still serve. */
bool wt_solver_inherit_routes(wt_solver *solver, const wt_solver *earlier, wt_error *error);

/* Gives each pair that has no route a shortest one, without loading it. */
bool wt_solver_route_rest(wt_solver *solver, wt_error *error);

/* Makes the layers at `intensities`, or else the trips of its curves, the demand, on the routes in
 * today's proportions. */
bool wt_solver_adopt_demand(wt_solver *solver, const double *intensities, wt_error *error);

/* Fills the solver's `class_flow` anew from its routes. */
bool wt_solver_reload(wt_solver *solver, wt_error *error);

/* Prices every commodity at the links' costs. `pricing` holds what is common to them. */
bool wt_solver_price_all(wt_solver *solver, const wt_pricing *pricing, wt_error *error);

/* Likewise for one, whose distances the worker has in `lane`. */
bool wt_solver_price(wt_solver *solver, wt_worker *worker, int number, int lane,
                     const wt_pricing *asked, wt_priced *priced);

/* Carries the links' costs over to the hierarchy. */
void wt_solver_update_costs(wt_solver *solver);

/* Chooses the quantum for the layers at `intensities`, and gives each one's weight in it. */
bool wt_solver_weigh_layers(const wt_solver *solver, const double *intensities, double *quantum,
                            double *quanta_per_trip, wt_error *error);

/* Turns the quanta into flows, loads and costs, and adds up what all vehicles pay. */
bool wt_solver_update_links(wt_solver *solver, wt_error *error);

/* Sets the shifts of the swaps, which must have been gathered, so as to close most of `gap`. */
bool wt_solver_choose_shifts(wt_solver *solver, double gap, bool thorough, wt_error *error);

/* Finds and loads the first routes of one in `stage_count` of the commodities. */
bool wt_solver_route_stage(wt_solver *solver, int stage, int stage_count, wt_error *error);

/* Fills `class_flow` with the layers at `intensities` on the routes in today's proportions, in
 * units of `*quantum`, which it chooses. The solver's own demand stays. */
bool wt_solver_try_demand(wt_solver *solver, const double *intensities, wt_quanta *class_flow,
                          double *quantum, wt_error *error);

/* Likewise for so many trips of each pair. */
bool wt_solver_try_trips(wt_solver *solver, const double *trips, wt_quanta *class_flow,
                         double *quantum, wt_error *error);

/* Moves the trips towards those that the curves want at the links' costs, and loads them. */
bool wt_solver_step_trips(wt_solver *solver, wt_error *error);

/* Gives the curves the commodity's least costs, from its distances. Returns its part of
 * the gap's second term. */
double wt_solver_note_costs(const wt_solver *solver, const wt_commodity *commodity,
                            wt_lane distance);

/* Begins each solve that has routes to start from. It may make the fold, and add routes that the
 * next solves will want. That spoils the demand and the links' flows. */
bool wt_solver_follow_trend(wt_solver *solver, const double *intensities, wt_error *error);

/* Like wt_solver_adopt_demand, through the fold. It also gathers the swaps, and guesses at their
 * shifts for a demand so many `solves` after the last. */
bool wt_solver_fold_demand(wt_solver *solver, const double *intensities, int solves,
                           wt_error *error);

/* Keeps the swaps' shifts for that guess. */
void wt_solver_note_drift(wt_solver *solver);

/* Like wt_solver_price_all, through the fold. It surveys every commodity, and prices only those
 * that have much of `gap`. The `first` survey of a solve is likely to be its last. */
bool wt_solver_survey(wt_solver *solver, wt_pricing pricing, double gap, bool first,
                      wt_error *error);

/* Brings the pairs that surveys have left alone up to date, for those who read them all. */
bool wt_solver_visit_pairs(wt_solver *solver, wt_error *error);

#endif
