#include "study/solve_run.h"

double wt_solve_demand(const wt_solve_run *run, int class_index) {
    double demand = 0;
    for (int k = 0; k < run->problem->layer_count; k++) {
        const wt_layer *layer = &run->problem->layers[k];
        if (class_index < 0 || layer->class_index == class_index) {
            demand += run->intensities[k] * wt_matrix_total(layer->matrix);
        }
    }
    return demand;
}

double wt_solve_lost_demand(const wt_solve_run *run) {
    double lost = 0;
    for (int k = 0; k < run->problem->layer_count; k++) {
        lost +=
            run->intensities[k] * (wt_matrix_total(&run->study->unreachable[k]) +
                                   wt_matrix_total(wt_equilibrium_cut_off(run->equilibrium, k)));
    }
    return lost;
}
