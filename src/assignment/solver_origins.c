/* One origin's part of the last solution, for others to check. */
#include "assignment/solver_state.h"

#include "base/memory.h"

static bool load(const wt_solver *solver, const wt_commodity *commodity, wt_quanta *of_link,
                 wt_error *error) {
    wt_commodity copy = *commodity;
    wt_quanta *of_step = NULL;
    copy.pairs = wt_clone(copy.pairs, (size_t)copy.pair_count, sizeof *copy.pairs, error);
    bool ok = copy.pairs && WT_NEW(of_step, copy.step_count, error);
    if (ok && solver->fold) {
        wt_fold_set_demand(solver->fold, commodity, copy.pairs);
    }
    if (ok) {
        wt_commodity_load(&copy, of_step, of_link);
    }
    free(copy.pairs);
    free(of_step);
    return ok;
}

bool wt_solver_origin_flows(const wt_solver *solver, int class_index, int origin, double *flow,
                            wt_error *error) {
    wt_quanta *of_link;
    bool ok = WT_NEW(of_link, solver->graph.link_count, error);
    for (int i = 0; ok && i < solver->commodities.count; i++) {
        const wt_commodity *commodity = &solver->commodities.items[i];
        if (commodity->class_index == class_index && commodity->origin == origin) {
            ok = load(solver, commodity, of_link, error);
        }
    }
    for (int link = 0; ok && link < solver->graph.link_count; link++) {
        flow[link] = solver->quantum * (double)of_link[link];
    }
    free(of_link);
    return ok;
}
