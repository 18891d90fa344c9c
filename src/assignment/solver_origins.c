/* One origin's part of the last solution, for others to check. */
#include "assignment/solver_state.h"

#include "base/memory.h"

bool wt_solver_origin_flows(const wt_solver *solver, int class_index, int origin, double *flow,
                            wt_error *error) {
    wt_quanta *of_link, *of_step = NULL;
    bool ok = WT_NEW(of_link, solver->graph.link_count, error);
    for (int i = 0; ok && i < solver->commodities.count; i++) {
        const wt_commodity *commodity = &solver->commodities.items[i];
        if (commodity->class_index == class_index && commodity->origin == origin) {
            if ((ok = WT_NEW(of_step, commodity->step_count, error))) {
                wt_commodity_load(commodity, of_step, of_link);
            }
            break;
        }
    }
    for (int link = 0; ok && link < solver->graph.link_count; link++) {
        flow[link] = solver->quantum * (double)of_link[link];
    }
    free(of_link);
    free(of_step);
    return ok;
}
