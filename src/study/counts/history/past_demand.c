/* The demand behind the usual flows: a calibration for each period, and then the layers'
 * intensities at each moment. */
#include "base/memory.h"
#include "control/dense.h"
#include "control/nonnegative.h"
#include "study/calibration/calibration.h"
#include "study/counts/tracked_roads.h"

#include <string.h>

enum {
    LAYER_ROUNDS = 3
};

/* Similar layers keep their proportions, and none vanishes, so that live counts can raise it. */
static const double layer_pull = 0.01, least_share = 0.02;

typedef struct demand_fit {
    wt_history *history;
    const wt_history_task *task;
    wt_tracked_roads roads;
    int layers, columns, period;
    double point[WT_MAX_LAYERS]; /* the period's intensities */
    double *target, *weight;     /* by column; without the preload */
    double *slopes;              /* [layer * link_count + link], at `point` */
    double *system;
} demand_fit;

static double *slopes_of(const demand_fit *fit, int layer) {
    return fit->slopes + wt_dense_at(layer, 0, fit->task->system->network->link_count);
}

static bool list_cells(wt_history *history, const wt_road_system *system, wt_error *error) {
    size_t count = 0;
    for (int k = 0; k < system->layer_count; k++) {
        count += system->matrices[k].count;
    }
    if (!WT_NEW(history->cells, count, error)) {
        return false;
    }
    wt_cell_factors *cells = history->cells, *next = cells;
    for (int k = 0; k < system->layer_count; k++) {
        for (size_t i = 0; i < system->matrices[k].count; i++) {
            wt_trip trip = system->matrices[k].trips[i];
            *next++ = (wt_cell_factors){
                system->layers[k].class_index, trip.origin, trip.destination, {1, 1, 1, 1, 1}};
        }
    }
    qsort(cells, count, sizeof *cells, wt_compare_cell_factors);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || wt_compare_cell_factors(&cells[history->cell_count - 1], &cells[i]) != 0) {
            cells[history->cell_count++] = cells[i];
        }
    }
    return true;
}

/* Aims at the mean of the period's moments from `first` up to `end`. Returns whether it has any. */
static bool aim(demand_fit *fit, int first, int end) {
    const wt_history *history = fit->history;
    int count = 0;
    memset(fit->target, 0, (size_t)fit->columns * sizeof *fit->target);
    for (int moment = first; moment < end; moment++) {
        bool within = wt_period_of(history, moment) == fit->period;
        count += within;
        for (int c = 0; within && c < fit->columns; c++) {
            fit->target[c] += history->usual.flows[wt_dense_at(moment, c, fit->columns)];
        }
    }
    for (int c = 0; count > 0 && c < fit->columns; c++) {
        double preload = wt_counted_preload(&fit->roads, history->links[c]);
        fit->target[c] = fmax(fit->target[c] / count - preload, 0);
    }
    return count > 0;
}

static bool linearise(demand_fit *fit, wt_error *error) {
    bool ok = wt_tracked_roads_solve(&fit->roads, 0, fit->point, error);
    for (int k = 0; ok && fit->layers > 1 && k < fit->layers; k++) {
        ok = fit->point[k] == 0 ||
             wt_equilibrium_sensitivity(fit->roads.equilibrium, k, slopes_of(fit, k), error);
    }
    const double *flow = fit->roads.solution.flow;
    double least = ok ? wt_typical_flow(fit->task->system->network->link_count, flow) : 0;
    for (int c = 0; ok && c < fit->columns; c++) {
        int link = fit->history->links[c];
        fit->weight[c] = wt_history_covers(fit->history, link) / (flow[link] + least + 1e-9);
    }
    return ok;
}

/* The ratio of the target to the flows at `point`. */
static double level_of(const demand_fit *fit) {
    double counted = 0, modelled = 0;
    for (int c = 0; c < fit->columns; c++) {
        counted += fit->weight[c] > 0 ? fit->target[c] : 0;
        modelled += fit->weight[c] > 0 ? fit->roads.solution.flow[fit->history->links[c]] : 0;
    }
    return modelled > 0 ? fmax(counted / modelled, 1e-6) : 1;
}

/* Scales `point` to the target, and then fits a factor on each layer. */
static bool fit_layers(demand_fit *fit, double *intensities, wt_error *error) {
    int layers = fit->layers;
    double level = level_of(fit), right[WT_MAX_LAYERS] = {0}, row[WT_MAX_LAYERS],
           factors[WT_MAX_LAYERS];
    wt_dense_scale(layers, layers, 0, fit->system);
    for (int c = 0; c < fit->columns; c++) {
        int link = fit->history->links[c];
        double wanted = fit->target[c] / level - fit->roads.solution.flow[link];
        for (int k = 0; k < layers; k++) {
            row[k] = fit->point[k] * slopes_of(fit, k)[link];
            wanted += row[k];
        }
        wt_dense_add(layers, 1, fit->weight[c] * wanted, row, right);
        for (int k = 0; k < layers; k++) {
            wt_dense_add(layers, 1, fit->weight[c] * row[k], row,
                         fit->system + wt_dense_at(k, 0, layers));
        }
    }
    for (int k = 0; k < layers; k++) {
        double *diagonal = &fit->system[wt_dense_at(k, k, layers)];
        double pull = *diagonal > 0 ? layer_pull * *diagonal : 1;
        *diagonal += pull;
        right[k] += pull;
    }
    bool ok = wt_solve_nonnegative(layers, fit->system, right, factors, error);
    for (int k = 0; ok && k < layers; k++) {
        intensities[k] = level * fit->point[k] * fmax(factors[k], least_share);
    }
    return ok;
}

static void keep_factors(demand_fit *fit, const wt_calibration *calibration) {
    wt_history *history = fit->history;
    for (size_t i = 0; i < calibration->baseline.cell_count; i++) {
        const wt_od_cell *cell = &calibration->cells[i];
        wt_cell_factors key = {cell->class_index, cell->origin, cell->destination, {0}};
        wt_cell_factors *kept =
            bsearch(&key, history->cells, history->cell_count, sizeof key, wt_compare_cell_factors);
        if (kept) {
            kept->factors[fit->period] = (float)exp(calibration->estimate.adjustment.of_cell[i]);
        }
    }
}

static bool calibrate(demand_fit *fit, wt_error *error) {
    wt_survey survey = {0};
    int every = 1 + fit->columns / (WT_MOST_FITTED_COUNTS / 4);
    double counted = 0, modelled = 0;
    bool ok = true;
    for (int c = 0; ok && c < fit->columns; c += every) {
        wt_movement site = {fit->history->links[c], -1};
        wt_tally tally = {.flow = fit->target[c], .class_index = -1, .screenline = -1, .label = -1};
        if (fit->weight[c] > 0) {
            counted += tally.flow;
            modelled += fit->roads.solution.flow[site.link];
            ok = wt_survey_add(&survey, tally, &site, 1, error);
        }
    }
    if (ok && counted > 0 && modelled > 0) {
        wt_calibration_task task = {.system = &fit->roads.system,
                                    .intensities = fit->point,
                                    .survey = &survey,
                                    .solver = fit->task->solver.solver,
                                    .speeds = WT_FIT_NO_SPEEDS,
                                    .skip_folds = true};
        wt_calibration *calibration = NULL;
        ok = wt_survey_find_stations(&survey, fit->roads.system.network, error) &&
             (calibration = wt_calibrate(&task, error));
        if (ok) {
            keep_factors(fit, calibration);
        }
        wt_calibration_free(calibration);
    }
    wt_survey_clear(&survey);
    return ok;
}

static bool learn_period(demand_fit *fit, wt_error *error) {
    int moments = wt_moment_count(fit->history);
    if (!aim(fit, 0, moments)) {
        return true;
    }
    wt_tracked_roads_enter(&fit->roads, WT_AS_GIVEN);
    for (int k = 0; k < fit->layers; k++) {
        fit->point[k] = !wt_is_surge(fit->task->windows[k]);
    }
    bool ok = linearise(fit, error);
    for (int round = 0; ok && round < LAYER_ROUNDS; round++) {
        ok = fit_layers(fit, fit->point, error) && linearise(fit, error);
    }
    if (!ok || !calibrate(fit, error)) {
        return false;
    }
    wt_tracked_roads_enter(&fit->roads, fit->period);
    ok = linearise(fit, error);
    for (int moment = 0; ok && moment < moments; moment++) {
        double intensities[WT_MAX_LAYERS];
        bool within = aim(fit, moment, moment + 1);
        ok = !within || fit_layers(fit, intensities, error);
        for (int k = 0; ok && within && k < fit->layers; k++) {
            fit->history->intensities[wt_dense_at(moment, k, fit->layers)] = (float)intensities[k];
        }
    }
    return ok;
}

bool wt_learn_demand(wt_history *history, const wt_history_task *task, wt_error *error) {
    const wt_road_system *system = task->system;
    int layers = system->layer_count, columns = history->usual.column_count;
    demand_fit fit = {.history = history, .task = task, .layers = layers, .columns = columns};
    bool ok =
        WT_NEW(history->intensities, wt_dense_at(wt_moment_count(history), 0, layers), error) &&
        list_cells(history, system, error) && WT_NEW(fit.target, columns, error) &&
        WT_NEW(fit.weight, columns, error) &&
        WT_NEW(fit.slopes, wt_dense_at(layers, 0, system->network->link_count), error) &&
        WT_NEW(fit.system, wt_dense_at(layers, 0, layers), error) &&
        wt_tracked_roads_init(&fit.roads, system, history, &task->solver, true, error) &&
        wt_tracked_roads_solve(&fit.roads, 0, fit.point, error);
    for (; ok && fit.period < WT_PERIODS; fit.period++) {
        ok = learn_period(&fit, error) &&
             task->progress(task->context, (fit.period + 1.0) / (WT_PERIODS + 1), error);
    }
    wt_tracked_roads_clear(&fit.roads);
    free(fit.target);
    free(fit.weight);
    free(fit.slopes);
    free(fit.system);
    return ok;
}
