#include "study/routes/request.h"

bool wt_route_request_solve(wt_route_request *request, wt_equilibrium *equilibrium, double time_h,
                            const double *intensities, wt_solution *solution, wt_error *error) {
    if (!wt_equilibrium_solve(equilibrium, time_h, intensities, solution, error)) {
        return false;
    }
    if (!request->wanted && wt_equilibrium_problem(equilibrium)->class_count == 1) {
        return true;
    }
    if (!wt_equilibrium_find_routes(equilibrium, &request->more_pairs, solution, error)) {
        return false;
    }
    wt_route_fit_add(&request->fit, wt_routes_fit(wt_equilibrium_routes(equilibrium)));
    return true;
}

void wt_route_request_clear(wt_route_request *request) {
    wt_matrix_clear(&request->more_pairs);
    wt_selection_clear(&request->selection);
    *request = (wt_route_request){0};
}

bool wt_solve_uniquely(wt_equilibrium *equilibrium, double time_h, const double *intensities,
                       wt_solution *solution, wt_error *error) {
    return wt_route_request_solve(&(wt_route_request){0}, equilibrium, time_h, intensities,
                                  solution, error);
}
