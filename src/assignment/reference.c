#include "assignment/reference.h"

#include "assignment/reference_lp.h"
#include "base/memory.h"

#include <math.h>

/* Rounding in the costs of paths leaves little to gain under this gap. */
static const double FINEST_GAP = 1e-13;

enum {
    MOST_ROUNDS = 500,
    MOST_STALLED_ROUNDS = 25
};

struct wt_reference {
    wt_problem problem;
    double gap;
    wt_paths paths;
    bool has_paths;
    wt_link_flows flows;
    bool (*progress)(void *context, int iteration, double relative_gap);
    void *context;
};

wt_reference *wt_reference_create(const wt_problem *problem, double gap, wt_error *error) {
    wt_reference *reference;
    if (!wt_problem_check(problem, error) || !WT_NEW(reference, 1, error)) {
        return NULL;
    }
    reference->problem = *problem;
    wt_reference_aim(reference, gap);
    if (wt_paths_init(&reference->paths, &reference->problem, error) &&
        wt_link_flows_init(&reference->flows, problem, error)) {
        return reference;
    }
    wt_reference_free(reference);
    return NULL;
}

void wt_reference_free(wt_reference *reference) {
    if (reference) {
        wt_paths_clear(&reference->paths);
        wt_link_flows_clear(&reference->flows);
    }
    free(reference);
}

void wt_reference_respond(wt_reference *reference, wt_curves *curves) {
    reference->paths.curves = curves;
}

void wt_reference_aim(wt_reference *reference, double gap) {
    reference->gap = gap > 0 ? gap : FINEST_GAP;
}

void wt_reference_watch(wt_reference *reference,
                        bool (*progress)(void *context, int iteration, double relative_gap),
                        void *context) {
    reference->progress = progress;
    reference->context = context;
}

static bool evaluate(wt_reference *reference, wt_solution *solution, wt_error *error) {
    wt_paths_load(&reference->paths, reference->flows.class_flow);
    wt_link_flows_summarise(&reference->flows, &reference->problem, solution);
    return wt_paths_price(&reference->paths, solution->load, &solution->relative_gap, error);
}

/* What a driver on a dear path would save by changing: a mean that is weighted by the total
 * saving, so that a few stragglers do not keep the segments coarse. */
static double typical_saving(const wt_paths *paths) {
    double savings = 0, squares = 0, dearest = 0;
    for (size_t i = 0; i < paths->pair_count; i++) {
        const wt_path *first = paths->pairs[i].paths, *end = first + paths->pairs[i].count;
        double least = INFINITY;
        for (const wt_path *path = first; path < end; path++) {
            least = fmin(least, path->cost);
        }
        for (const wt_path *path = first; path < end; path++) {
            savings += path->flow * (path->cost - least);
            squares += path->flow * (path->cost - least) * (path->cost - least);
        }
        if (paths->pairs[i].worth > 0) { /* or by staying at home, or by setting out */
            double saving = fmin(fabs(paths->pairs[i].worth - least), 100 * least);
            savings += paths->pairs[i].demand * saving;
            squares += paths->pairs[i].demand * saving * saving;
        }
        dearest = fmax(dearest, least);
    }
    return fmax(savings > 0 ? squares / savings : 0, FINEST_GAP * dearest);
}

bool wt_reference_solve(wt_reference *reference, const double *intensities, wt_solution *solution,
                        wt_error *error) {
    wt_paths *paths = &reference->paths;
    *solution = (wt_solution){.primal_residual = NAN};
    wt_paths_set_demand(paths, intensities);
    if ((!reference->has_paths && !evaluate(reference, solution, error)) ||
        !evaluate(reference, solution, error)) {
        return false;
    }
    reference->has_paths = true;
    double least_excess = INFINITY;
    int stalled = 0;
    do { /* at least once, so that every answer is one of GLPK's */
        double price_range = ldexp(typical_saving(paths), -(stalled % 8));
        if ((price_range > 0 && !wt_reference_improve(paths, solution->load, price_range, error)) ||
            !evaluate(reference, solution, error)) {
            return false;
        }
        /* Far from equilibrium the gap stays near 1 while the objective falls. */
        double excess = solution->relative_gap * solution->objective;
        stalled = excess < 0.9 * least_excess ? 0 : stalled + 1;
        least_excess = stalled ? least_excess : excess;
        solution->converged = solution->relative_gap <= reference->gap;
        solution->iterations++;
        if (reference->progress && !reference->progress(reference->context, solution->iterations,
                                                        solution->relative_gap)) {
            return wt_fail(error, "cancelled");
        }
    } while (solution->iterations < MOST_ROUNDS && !solution->converged &&
             stalled < MOST_STALLED_ROUNDS);
    return true;
}

long wt_reference_budget(const wt_problem *problem) {
    double links = problem->network->link_count, pairs = 0;
    for (int layer = 0; layer < problem->layer_count; layer++) {
        pairs += (double)problem->layers[layer].matrix->count;
    }
    return (long)(4e6 / (500 + links * (links + pairs)));
}
