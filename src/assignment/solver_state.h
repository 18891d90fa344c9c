/* What the native solver's source files share. Everyone else uses solver.h. */
#ifndef WT_ASSIGNMENT_SOLVER_STATE_H
#define WT_ASSIGNMENT_SOLVER_STATE_H

#include "assignment/newton.h"
#include "assignment/pricing.h"
#include "assignment/solver.h"

/* One thread's room. */
typedef struct wt_worker {
    wt_distances distances;
    wt_pricer *pricer;
    wt_loader loader;
    wt_quanta *class_flow; /* its share of a loading */
    wt_error error;
} wt_worker;

struct wt_solver {
    wt_problem problem;
    wt_solver_settings settings;
    wt_graph graph;
    double *layer_total;

    wt_commodities commodities;
    int *first_of_batch; /* a batch is up to WT_LANES commodities of one class */
    int batch_count;
    wt_priced *priced; /* by commodity */
    bool has_routes;
    wt_worker *workers;
    int worker_count;

    double quantum;
    wt_quanta *class_flow; /* [class * link_count + link] */
    double *fixed_cost;    /* likewise */
    wt_costs *costs;       /* by class */
    wt_link_flows flows;

    wt_swaps swaps;
    wt_newton *newton;
};

/* Loads the layers at `intensities` onto the routes in today's proportions. Fills `class_flow`
 * in units of `*quantum`, which it chooses. With `adopt` this becomes the solver's demand. */
bool wt_solver_load(wt_solver *solver, const double *intensities, bool adopt, wt_quanta *class_flow,
                    double *quantum, wt_error *error);

#endif
