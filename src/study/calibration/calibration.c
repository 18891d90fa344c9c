#include "study/calibration/calibration.h"

#include "base/hash.h"
#include "base/memory.h"
#include "study/calibration/validation.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <string.h>

static const double loosest_gap = 1e-9; /* that the unique routes can be found from */
/* Up to this many cells, folds are fitted side by side. Above it, memory matters more. */
static const size_t small_model = 300000;

typedef struct job {
    const wt_calibration_task *task;
    wt_calibration *result;
    int plans;        /* the fit as asked for; then, if that moves roads, one of demand alone */
    double *held_out; /* by plan, round and count */
    int steps;
    atomic_int steps_done;
    atomic_bool failed;
    int caller; /* the depth of parallel regions that the caller is in */
} job;

/* How far a fit goes. */
typedef struct extent {
    bool keeps_roads;
    int rounds;
} extent;

typedef struct cell_list {
    wt_od_cell *cells;
    size_t count, capacity;
    double minutes_per_unit;
    wt_error *error;
    bool failed;
} cell_list;

static void add_cell(void *context, const wt_skim *skim) {
    cell_list *list = context;
    if (skim->volume > 0 && !list->failed &&
        !(list->failed = !WT_RESERVE(list->cells, list->capacity, list->count + 1, list->error))) {
        list->cells[list->count++] =
            (wt_od_cell){skim->class_index, skim->origin, skim->destination, skim->volume,
                         list->minutes_per_unit * skim->time};
    }
}

/* The pairs with trips on the road become the cells, and the trial of no adjustment is solved. */
static bool start(const wt_calibration_task *task, wt_calibration *c, wt_error *error) {
    wt_equilibrium_settings settings = {.solver = task->solver};
    settings.solver.gap = fmin(settings.solver.gap, loosest_gap);
    wt_equilibrium *given = wt_equilibrium_create(task->system, &settings, error);
    wt_solution solution;
    cell_list list = {.minutes_per_unit = 60 * task->system->network->unit_hours, .error = error};
    bool ok = given &&
              wt_equilibrium_solve(given, task->time_h, task->intensities, &solution, error) &&
              wt_solver_skims(wt_equilibrium_solver(given), add_cell, &list, error) && !list.failed;
    c->cells = list.cells;
    c->baseline = (wt_baseline){task->system, task->time_h, settings, list.cells, list.count};
    ok = ok &&
         (list.count > 0 || wt_refuse(error, "there are no trips to calibrate at this time")) &&
         (c->terms = wt_terms_create(wt_equilibrium_problem(given), list.cells, list.count,
                                     task->land_use, task->speeds, error)) &&
         wt_estimate_init(&c->estimate, &c->baseline, c->terms, error) &&
         wt_trial_solve(&c->before, &c->baseline, &c->estimate.adjustment,
                        wt_equilibrium_solver(given), error);
    wt_equilibrium_free(given);
    return ok;
}

/* Only the caller's own thread tells of progress. */
static bool count_step(job *j, wt_error *error) {
    double done = (double)++j->steps_done / j->steps;
    bool is_caller = omp_get_level() == j->caller || omp_get_thread_num() == 0;
    return !j->task->progress || !is_caller || j->task->progress(j->task->context, done, error);
}

/* One round on `survey`, which leaves its equilibrium in `trial`. */
static bool advance(job *j, const wt_survey *survey, wt_estimate *estimate, wt_trial *trial,
                    wt_error *error) {
    wt_calibration *c = j->result;
    wt_trial *from = estimate->rounds == 0 ? &c->before : trial;
    wt_pair_shares shares = {0};
    wt_standpoint at = {&c->baseline, c->terms, from, survey, &shares};
    bool ok = wt_trial_shares(from, survey, &shares, error) && wt_fit_round(estimate, &at, error);
    wt_pair_shares_clear(&shares);
    return ok &&
           wt_trial_solve(trial, &c->baseline, &estimate->adjustment,
                          wt_equilibrium_solver(c->before.equilibrium), error) &&
           count_step(j, error);
}

typedef struct ticket {
    uint64_t lot;
    int station;
} ticket;

static int compare_tickets(const void *a, const void *b) {
    const ticket *x = a, *y = b;
    return x->lot != y->lot ? (x->lot < y->lot ? -1 : 1) : x->station - y->station;
}

/* By lot, since neighbours in a file are neighbours on the road. A station's lot comes from its
 * links, so that the order of the rows does not matter. */
static bool deal_folds(const wt_survey *survey, int *fold, wt_error *error) {
    ticket *tickets = NULL;
    int *fold_of_station = NULL;
    bool ok = WT_NEW(tickets, survey->station_count, error) &&
              WT_NEW(fold_of_station, survey->station_count, error);
    for (int c = 0; ok && c < survey->count; c++) {
        int station = survey->tallies[c].station;
        tickets[station].station = station;
        tickets[station].lot += wt_scramble((uint64_t)wt_survey_site(survey, c).link);
    }
    if (ok) {
        qsort(tickets, (size_t)survey->station_count, sizeof *tickets, compare_tickets);
    }
    for (int i = 0; ok && i < survey->station_count; i++) {
        fold_of_station[tickets[i].station] = i % WT_FOLDS;
    }
    for (int c = 0; ok && c < survey->count; c++) {
        fold[c] = fold_of_station[survey->tallies[c].station];
    }
    free(tickets);
    free(fold_of_station);
    return ok;
}

static double *held_out_after(const job *j, extent fit) {
    int row = fit.keeps_roads * WT_MOST_ROUNDS + fit.rounds - 1;
    return j->held_out + (size_t)row * (size_t)j->task->survey->count;
}

static bool fit_without(job *j, int fold, bool keeps_roads, wt_error *error) {
    const wt_survey *all = j->task->survey;
    wt_calibration *c = j->result;
    wt_survey rest = {.station_count = all->station_count};
    wt_estimate estimate;
    wt_trial trial = {0};
    double *flows = NULL;
    bool ok = wt_estimate_init(&estimate, &c->baseline, c->terms, error) &&
              WT_NEW(flows, all->count, error);
    estimate.keeps_roads = keeps_roads;
    for (int i = 0; ok && i < all->count; i++) {
        const wt_tally *tally = &all->tallies[i];
        ok = c->fold[i] == fold ||
             wt_survey_add(&rest, *tally, all->movements + tally->first, tally->size, error);
    }
    for (int round = 1; ok && !j->failed && round <= WT_MOST_ROUNDS; round++) {
        ok = advance(j, &rest, &estimate, &trial, error) &&
             wt_trial_flows(&trial, all, flows, error);
        for (int i = 0; ok && i < all->count; i++) {
            if (c->fold[i] == fold) {
                held_out_after(j, (extent){keeps_roads, round})[i] = flows[i];
            }
        }
    }
    free(flows);
    wt_trial_clear(&trial);
    wt_estimate_clear(&estimate);
    wt_survey_clear(&rest);
    return ok;
}

static bool fit_folds(job *j, wt_error *error) {
    wt_baseline *baseline = &j->result->baseline;
    int given = baseline->settings.solver.threads;
    int threads = given > 0 ? given : omp_get_max_threads();
    threads = baseline->cell_count > small_model ? 1 : threads < WT_FOLDS ? threads : WT_FOLDS;
    wt_error errors[2 * WT_FOLDS] = {{0}};
    if (!wt_trial_find_routes(&j->result->before, error)) {
        return false;
    }
    baseline->settings.solver.threads = threads > 1 ? 1 : given;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (threads > 1)
    for (int fit = 0; fit < j->plans * WT_FOLDS; fit++) {
        if (!fit_without(j, fit % WT_FOLDS, fit >= WT_FOLDS, &errors[fit])) {
            j->failed = true;
        }
    }
    baseline->settings.solver.threads = given;
    for (int fit = j->plans * WT_FOLDS - 1; fit >= 0; fit--) {
        if (errors[fit].status != WT_OK) {
            wt_error_set(error, errors[fit].status, "%s", errors[fit].message);
        }
    }
    return !j->failed;
}

/* The extent with the least error on all folds but `without`. */
static extent best_extent(const job *j, int without) {
    const wt_survey *survey = j->task->survey;
    extent best = {false, 1};
    double least = INFINITY;
    for (int row = 0; row < j->plans * WT_MOST_ROUNDS; row++) {
        extent fit = {row >= WT_MOST_ROUNDS, row % WT_MOST_ROUNDS + 1};
        double sum = 0;
        for (int i = 0; i < survey->count; i++) {
            double miss = held_out_after(j, fit)[i] - survey->tallies[i].flow;
            sum += j->result->fold[i] == without ? 0 : miss * miss;
        }
        best = sum < least ? fit : best;
        least = fmin(sum, least);
    }
    return best;
}

/* Whether the gain in squared error is more than half its standard error over the stations and
 * does not rest on one of them, whose count may be bad; or is so large that a few may make it. */
static bool helps(const wt_survey *survey, const wt_calibration *c, double *gain_of_station) {
    double gain = 0, before = 0, scatter = 0, most = 0;
    for (int i = 0; i < survey->count; i++) {
        double count = survey->tallies[i].flow, was = pow(c->flow_before[i] - count, 2);
        double saved = was - pow(c->flow_held_out[i] - count, 2);
        gain_of_station[survey->tallies[i].station] += saved;
        gain += saved;
        before += was + pow(1e-3 * count, 2);
    }
    for (int s = 0; s < survey->station_count; s++) {
        scatter += pow(gain_of_station[s] - gain / survey->station_count, 2);
        most = fmax(most, gain_of_station[s]);
    }
    return gain > 0.01 * before && (gain > fmax(sqrt(scatter) / 2, most) || gain > 0.3 * before);
}

static bool cross_validate(job *j, wt_error *error) {
    const wt_survey *survey = j->task->survey;
    wt_calibration *c = j->result;
    double *gains = NULL;
    bool ok = WT_NEW(j->held_out, j->plans * WT_MOST_ROUNDS * survey->count, error) &&
              WT_NEW(gains, survey->station_count, error) && deal_folds(survey, c->fold, error);
    ok = ok && fit_folds(j, error);
    for (int fold = 0; ok && fold < WT_FOLDS; fold++) {
        const double *flows = held_out_after(j, best_extent(j, fold));
        for (int i = 0; i < survey->count; i++) {
            c->flow_held_out[i] = c->fold[i] == fold ? flows[i] : c->flow_held_out[i];
        }
    }
    extent best = ok ? best_extent(j, -1) : (extent){0};
    for (int round = 0; ok && round <= WT_MOST_ROUNDS; round++) {
        const double *flows =
            round == 0 ? c->flow_before : held_out_after(j, (extent){best.keeps_roads, round});
        c->percent_rmse[round] = wt_agreement_of(survey, flows).percent_rmse;
    }
    if (ok) {
        c->percent_rmse_if_fitted = wt_agreement_of(survey, c->flow_held_out).percent_rmse;
        c->rounds = helps(survey, c, gains) ? best.rounds : 0;
        c->estimate.keeps_roads = c->rounds > 0 && best.keeps_roads;
    }
    if (ok && c->rounds == 0) {
        memcpy(c->flow_held_out, c->flow_before, (size_t)survey->count * sizeof(double));
    }
    free(gains);
    free(j->held_out);
    return ok;
}

static bool check_survey(const wt_calibration_task *task, wt_error *error) {
    const wt_survey *survey = task->survey;
    if (survey->station_count < (task->skip_folds ? 1 : WT_LEAST_STATIONS)) {
        return wt_refuse(
            error,
            "too few counts: they are from %d station%s, and at least %d are needed to "
            "test a fit on counts that it has not seen",
            survey->station_count, survey->station_count == 1 ? "" : "s", WT_LEAST_STATIONS);
    }
    return survey->count <= WT_MOST_FITTED_COUNTS ||
           wt_refuse(error, "%d counts are more than the limit of %d for a calibration; thin them",
                     survey->count, WT_MOST_FITTED_COUNTS);
}

static bool check_flows(const wt_survey *survey, const double *flows, wt_error *error) {
    wt_agreement sums = wt_agreement_of(survey, flows);
    return (sums.counted > 0 || wt_refuse(error, "all counts are 0, so there is nothing to fit")) &&
           (sums.modelled > 0 ||
            wt_refuse(error, "no trip passes any count, so the counts say nothing of this demand"));
}

wt_calibration *wt_calibrate(const wt_calibration_task *task, wt_error *error) {
    const wt_survey *survey = task->survey;
    wt_calibration *c = NULL;
    if (!check_survey(task, error) || !WT_NEW(c, 1, error)) {
        return NULL;
    }
    c->rounds = WT_MOST_ROUNDS;
    int plans = task->speeds == WT_FIT_NO_SPEEDS ? 1 : 2;
    job j = {task, c, plans, .caller = omp_get_level(),
             .steps = c->rounds * (task->skip_folds ? 1 : plans * WT_FOLDS + 1)};
    bool ok = WT_NEW(c->flow_before, survey->count, error) &&
              WT_NEW(c->flow_after, survey->count, error) &&
              WT_NEW(c->flow_held_out, survey->count, error) &&
              WT_NEW(c->fold, survey->count, error) && start(task, c, error) &&
              wt_trial_flows(&c->before, survey, c->flow_before, error) &&
              check_flows(survey, c->flow_before, error) &&
              (task->skip_folds || cross_validate(&j, error));
    while (ok && c->estimate.rounds < c->rounds) {
        ok = advance(&j, survey, &c->estimate, &c->after, error);
    }
    if (!ok || !wt_trial_flows(wt_calibrated_trial(c), survey, c->flow_after, error)) {
        wt_calibration_free(c);
        return NULL;
    }
    return c;
}

void wt_calibration_free(wt_calibration *c) {
    if (c) {
        wt_trial_clear(&c->before);
        wt_trial_clear(&c->after);
        wt_estimate_clear(&c->estimate);
        wt_terms_free(c->terms);
        free(c->cells);
        free(c->flow_before);
        free(c->flow_after);
        free(c->flow_held_out);
        free(c->fold);
        free(c);
    }
}

static int compare_cells(const void *a, const void *b) {
    const wt_od_cell *x = a, *y = b;
    return x->class_index != y->class_index ? x->class_index - y->class_index
           : x->origin != y->origin         ? x->origin - y->origin
                                            : x->destination - y->destination;
}

void wt_calibration_apply(const wt_calibration *c, int class_index, wt_matrix *matrix) {
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip *trip = &matrix->trips[i];
        wt_od_cell key = {class_index, trip->origin, trip->destination, 0, 0};
        const wt_od_cell *cell =
            bsearch(&key, c->cells, c->baseline.cell_count, sizeof key, compare_cells);
        trip->volume *= cell ? exp(c->estimate.adjustment.of_cell[cell - c->cells]) : 1;
    }
}
