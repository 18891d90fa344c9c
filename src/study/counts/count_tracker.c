#include "study/counts/count_tracker.h"

#include "base/memory.h"
#include "control/dense.h"
#include "study/counts/layer_overlap.h"
#include "study/tracking/tracker.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    MOST_LINEARISATIONS = 8,
    NOISE_MEMORY_STEPS = 20
};

/* A fit that moves the counted flows by less than this share needs no new linearisation. */
static const double small_move = 0.03;
static const double leap_factor = 3;
static const double least_noise = 0.02;

struct wt_count_tracker {
    const wt_road_system *system;
    wt_count_tracker_settings settings;
    wt_equilibrium *equilibrium, *ahead;
    wt_intensity_filter *filter; /* made at the first step, which shows the layers' sizes */
    wt_count_fit fit;
    double flow_size;    /* the largest root mean square of one step's counted flows so far */
    size_t noise_steps;  /* that showed the scatter of the counts */
    double *information; /* summed over the steps */
    wt_detector *detectors;
    double *flow_change, *unknown;   /* by link */
    double *estimate, *layer_demand; /* by layer */
    size_t step_count;
    wt_outlook outlook;
    wt_track_sample sample;
};

static bool allocate(wt_count_tracker *tracker, wt_error *error) {
    const wt_road_system *system = tracker->system;
    const wt_count_tracker_settings *settings = &tracker->settings;
    int links = system->network->link_count;
    int layers = system->layer_count;
    return wt_count_fit_init(&tracker->fit, layers, links, settings->interval_h, error) &&
           WT_NEW(tracker->information, wt_dense_at(layers, 0, layers), error) &&
           WT_NEW(tracker->detectors, links, error) && WT_NEW(tracker->flow_change, links, error) &&
           WT_NEW(tracker->unknown, links, error) && WT_NEW(tracker->estimate, layers, error) &&
           WT_NEW(tracker->layer_demand, layers, error) &&
           (tracker->equilibrium = wt_equilibrium_create(system, &settings->solver, error)) &&
           (settings->horizon_h == 0 ||
            (tracker->ahead = wt_equilibrium_create(system, &settings->solver, error)));
}

wt_count_tracker *wt_count_tracker_create(const wt_road_system *system,
                                          const wt_count_tracker_settings *settings,
                                          wt_error *error) {
    wt_count_tracker *tracker;
    if (!WT_NEW(tracker, 1, error)) {
        return NULL;
    }
    *tracker = (wt_count_tracker){.system = system, .settings = *settings};
    if (!allocate(tracker, error)) {
        wt_count_tracker_free(tracker);
        return NULL;
    }
    for (int link = 0; link < system->network->link_count; link++) {
        tracker->unknown[link] = NAN;
    }
    return tracker;
}

void wt_count_tracker_free(wt_count_tracker *tracker) {
    if (tracker == NULL) {
        return;
    }
    wt_equilibrium_free(tracker->equilibrium);
    wt_equilibrium_free(tracker->ahead);
    wt_intensity_filter_free(tracker->filter);
    wt_count_fit_clear(&tracker->fit);
    free(tracker->information);
    free(tracker->detectors);
    free(tracker->flow_change);
    free(tracker->unknown);
    free(tracker->estimate);
    free(tracker->layer_demand);
    free(tracker);
}

/* Until the filter is made, surges count at any time, so that their sizes show. */
static bool is_present(const wt_count_tracker *tracker, int layer, double time_h) {
    return tracker->filter == NULL || wt_window_holds(tracker->settings.windows[layer], time_h);
}

/* Solves for `intensity` projected to be non-negative, which it leaves in the fit's `point`. */
static bool solve(wt_count_tracker *tracker, wt_equilibrium *equilibrium, double time_h,
                  const double *intensity, wt_solution *solution, wt_error *error) {
    wt_project_intensities(tracker->fit.layer_count, intensity, tracker->fit.point);
    for (int k = 0; k < tracker->fit.layer_count; k++) {
        tracker->fit.point[k] *= is_present(tracker, k, time_h);
    }
    return wt_equilibrium_solve(equilibrium, time_h, tracker->fit.point, solution, error);
}

/* A detector counts vehicles, so it sees the preload too. */
static double countable_flow(const wt_count_tracker *tracker, const wt_solution *solution,
                             int link) {
    const wt_link *road = &wt_equilibrium_problem(tracker->equilibrium)->network->links[link];
    return solution->flow[link] + (road->closed ? 0 : road->preload);
}

static bool linearise(wt_count_tracker *tracker, const wt_count_step *step, const double *intensity,
                      wt_error *error) {
    wt_count_fit *fit = &tracker->fit;
    wt_solution solution;
    if (!solve(tracker, tracker->equilibrium, step->time_h, intensity, &solution, error)) {
        return false;
    }
    fit->row_count = step->count;
    for (int r = 0; r < step->count; r++) {
        fit->rows[r].count = step->counts[r].flow;
        fit->rows[r].flow = countable_flow(tracker, &solution, step->counts[r].link);
    }
    for (int k = 0; k < fit->layer_count; k++) {
        if (!wt_equilibrium_sensitivity(tracker->equilibrium, k, tracker->flow_change, error)) {
            return false;
        }
        /* Anything less is the solver's rounding. */
        double least = 1e-6 * wt_matrix_total(&tracker->system->matrices[k]);
        bool present = is_present(tracker, k, step->time_h);
        for (int r = 0; r < step->count; r++) {
            double slope = present ? tracker->flow_change[step->counts[r].link] : 0;
            fit->slopes[wt_dense_at(r, k, fit->layer_count)] = fabs(slope) > least ? slope : 0;
        }
    }
    return true;
}

static bool has_settled(const wt_count_fit *fit) {
    double moved = 0;
    double total = 0;
    for (int r = 0; r < fit->row_count; r++) {
        moved += fabs(fit->rows[r].fitted - fit->rows[r].flow);
        total += fit->rows[r].flow;
    }
    return moved <= small_move * total;
}

/* The logarithm of count over flow, kept finite by one vehicle on either side. */
static double leap_of(const wt_count_fit *fit, int r) {
    double vehicle = 1 / fit->interval_h;
    return log((fit->rows[r].count + vehicle) / (fit->rows[r].flow + vehicle));
}

/* Whether no other count leaps even half as far as that of `row`. */
static bool leaps_alone(const wt_count_fit *fit, int row) {
    for (int r = 0; r < fit->row_count; r++) {
        if (r != row && fit->rows[r].count > 0 && leap_of(fit, r) / leap_of(fit, row) > 0.5) {
            return false;
        }
    }
    return true;
}

/* With very few detectors, or only one on some layer, the fit cannot outvote a wild count. So a
 * leap that no other detector shares is believed only when it is there again at the next step. */
static bool is_unconfirmed_leap(const wt_count_fit *fit, int r, const wt_detector *detector) {
    const wt_fit_row *row = &fit->rows[r];
    bool leaps =
        row->count > leap_factor * fmax(row->flow, detector->highest_count) ||
        (row->count > 0 && leap_factor * row->count < fmin(row->flow, detector->last_count));
    return leaps && detector->readings > 0 && detector->state != WT_DETECTOR_OUTLYING &&
           fabs(row->count - row->flow) > 10 * wt_count_deviation(fit, row->flow) &&
           leaps_alone(fit, r);
}

/* The rows must hold the flows that were expected before this step. */
static void bar_suspects(wt_count_tracker *tracker, const wt_count_step *step) {
    wt_count_fit *fit = &tracker->fit;
    for (int r = 0; r < step->count; r++) {
        const wt_detector *detector = &tracker->detectors[step->counts[r].link];
        wt_fit_row *row = &fit->rows[r];
        row->stuck = wt_detector_is_stuck(detector, row->count, row->flow);
        row->barred = row->stuck || is_unconfirmed_leap(fit, r, detector);
    }
}

/* A run may well begin at night, with flows far below their usual size. */
static void grow_sizes(wt_count_tracker *tracker) {
    wt_count_fit *fit = &tracker->fit;
    double squares = 0;
    for (int r = 0; r < fit->row_count; r++) {
        squares += pow(fit->rows[r].fitted, 2);
    }
    double growth = sqrt(squares / fit->row_count) / tracker->flow_size;
    if (growth > 1) {
        tracker->flow_size *= growth;
        wt_dense_scale(fit->layer_count, 1, growth, fit->size);
        wt_intensity_filter_grow(tracker->filter, growth);
    }
}

/* Gauss-Newton steps from the expected intensities. */
static bool fit_counts(wt_count_tracker *tracker, const wt_count_step *step, wt_error *error) {
    wt_count_fit *fit = &tracker->fit;
    if (!linearise(tracker, step, fit->expected, error)) {
        return false;
    }
    bar_suspects(tracker, step);
    for (int round = 1; wt_count_fit_solve(fit, error); round++) {
        grow_sizes(tracker);
        if (round == MOST_LINEARISATIONS || has_settled(fit)) {
            return true;
        }
        if (!linearise(tracker, step, fit->intensity, error)) {
            break;
        }
    }
    return false;
}

/* The one intensity for all layers at which the counted flows are as large as the counts, in the
 * median. It is 0 if nothing was counted. */
static double common_intensity(wt_count_fit *fit) {
    int count = 0;
    for (int r = 0; r < fit->row_count; r++) {
        if (fit->rows[r].flow > 0 && fit->rows[r].count > 0) {
            fit->misfits[count++] = fit->rows[r].count / fit->rows[r].flow;
        }
    }
    return count == 0 ? 0 : gsl_stats_median(fit->misfits, 1, (size_t)count);
}

/* A layer's size is the intensity at which it alone would fill the counted links as much as they
 * are filled; a layer may be a whole matrix, or a single trip. */
static void guess_sizes(wt_count_tracker *tracker, double common) {
    wt_count_fit *fit = &tracker->fit;
    double counted = 0;
    for (int r = 0; r < fit->row_count; r++) {
        counted += pow(common * fit->rows[r].flow, 2);
    }
    tracker->flow_size = fmax(sqrt(counted / fit->row_count), 1);
    for (int k = 0; k < fit->layer_count; k++) {
        double largest = 0;
        double squares = 0;
        for (int r = 0; r < fit->row_count; r++) {
            double slope = fit->slopes[wt_dense_at(r, k, fit->layer_count)];
            largest = fmax(largest, fabs(slope));
            squares += slope * slope;
        }
        fit->expected[k] = largest > 0 ? common : 1;
        fit->size[k] = largest > 0 ? tracker->flow_size / sqrt(squares / fit->row_count) : 1;
    }
}

static bool start_filter(wt_count_tracker *tracker, const wt_count_step *step, wt_error *error) {
    wt_count_fit *fit = &tracker->fit;
    for (int k = 0; k < fit->layer_count; k++) {
        fit->expected[k] = 1;
    }
    if (!linearise(tracker, step, fit->expected, error)) {
        return false;
    }
    guess_sizes(tracker, common_intensity(fit));
    tracker->filter = wt_intensity_filter_create(&tracker->settings.model, fit->layer_count,
                                                 fit->expected, fit->size, step->time_h, error);
    return tracker->filter != NULL;
}

static void learn_from_fit(wt_count_tracker *tracker) {
    wt_count_fit *fit = &tracker->fit;
    if (!isnan(fit->scatter)) {
        double steps = fmin((double)++tracker->noise_steps, NOISE_MEMORY_STEPS);
        fit->noise = fmax(fit->noise + (fit->scatter - fit->noise) / steps, least_noise);
    }
    wt_dense_add(fit->layer_count, fit->layer_count, 1, fit->information, tracker->information);
}

static void judge_detectors(wt_count_tracker *tracker, const wt_count_step *step,
                            const wt_solution *solution, wt_notes *notes) {
    const wt_network *network = tracker->system->network;
    for (int r = 0; r < step->count; r++) {
        const wt_fit_row *row = &tracker->fit.rows[r];
        wt_count count = step->counts[r];
        wt_detector_state state = row->used        ? WT_DETECTOR_WORKING
                                  : row->stuck     ? WT_DETECTOR_STUCK
                                  : row->count > 0 ? WT_DETECTOR_OUTLYING
                                                   : WT_DETECTOR_DEAD;
        wt_detector_record(&tracker->detectors[count.link],
                           wt_names_at(&network->link_ids, count.link), step->time_h, count,
                           countable_flow(tracker, solution, count.link), state, notes);
    }
    for (int link = 0; link < network->link_count; link++) {
        wt_detector_miss(&tracker->detectors[link], wt_names_at(&network->link_ids, link),
                         step->time_h, step->counts[0].place, notes);
    }
}

static bool make_sample(wt_count_tracker *tracker, double time_h, wt_error *error) {
    wt_tracked tracked = {
        .layer_estimate = tracker->layer_demand, .gradient_norm = NAN, .imbalance = NAN};
    wt_intensity_filter_expect(tracker->filter, time_h, tracker->estimate);
    if (!solve(tracker, tracker->equilibrium, time_h, tracker->estimate, &tracked.solution,
               error) ||
        (tracker->system->class_count > 1 &&
         !wt_equilibrium_find_routes(tracker->equilibrium, NULL, &tracked.solution, error))) {
        return false;
    }
    tracked.problem = wt_equilibrium_problem(tracker->equilibrium);
    for (int k = 0; k < tracker->fit.layer_count; k++) {
        double intensity = is_present(tracker, k, time_h) ? tracker->estimate[k] : 0;
        tracker->layer_demand[k] = intensity * wt_matrix_total(&tracker->system->matrices[k]);
        tracked.demand_estimate += tracker->layer_demand[k];
    }
    tracker->sample = (wt_track_sample){.number = tracker->step_count++,
                                        .time_h = time_h,
                                        .demand = NAN,
                                        .method_count = 1,
                                        .methods = {tracked},
                                        .demand_error = NAN,
                                        .reference_error = NAN,
                                        .converged = tracked.solution.converged};
    return true;
}

static bool look_ahead(wt_count_tracker *tracker, wt_error *error) {
    wt_track_sample *sample = &tracker->sample;
    wt_outlook *outlook = &tracker->outlook;
    *outlook = (wt_outlook){.time_h = sample->time_h + tracker->settings.horizon_h,
                            .held = sample->methods[0].solution,
                            .actual = {.flow = tracker->unknown, .time = tracker->unknown}};
    wt_intensity_filter_expect(tracker->filter, outlook->time_h, tracker->estimate);
    if (!solve(tracker, tracker->ahead, outlook->time_h, tracker->estimate, &outlook->expected,
               error)) {
        return false;
    }
    sample->outlook = outlook;
    sample->converged = sample->converged && outlook->expected.converged;
    return true;
}

/* What was learnt at wrong times has the wrong phase. */
static void forget_times(wt_count_tracker *tracker, double time_h) {
    wt_intensity_filter_free(tracker->filter);
    tracker->filter = NULL;
    tracker->fit.noise = 1;
    tracker->noise_steps = 0;
    for (int link = 0; link < tracker->system->network->link_count; link++) {
        tracker->detectors[link].last_time_h = time_h;
        tracker->detectors[link].longest_pause_h = 0;
    }
}

const wt_track_sample *wt_count_tracker_step(wt_count_tracker *tracker, const wt_count_step *step,
                                             wt_notes *notes, wt_error *error) {
    if (step->goes_back) {
        forget_times(tracker, step->time_h);
    }
    if (tracker->filter == NULL && !start_filter(tracker, step, error)) {
        return NULL;
    }
    wt_intensity_filter_expect(tracker->filter, step->time_h, tracker->fit.expected);
    if (!fit_counts(tracker, step, error)) {
        return NULL;
    }
    learn_from_fit(tracker);
    if (!wt_intensity_filter_update(tracker->filter, step->time_h, &tracker->fit, error) ||
        !make_sample(tracker, step->time_h, error) ||
        (tracker->ahead != NULL && !look_ahead(tracker, error))) {
        return NULL;
    }
    judge_detectors(tracker, step, &tracker->sample.methods[0].solution, notes);
    return &tracker->sample;
}

const wt_detector *wt_count_tracker_detectors(const wt_count_tracker *tracker) {
    return tracker->detectors;
}

bool wt_count_tracker_groups(const wt_count_tracker *tracker, int *group, wt_error *error) {
    return wt_group_layers(tracker->fit.layer_count, tracker->information, group, error);
}
