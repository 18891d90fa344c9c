#include "study/compare/evaluation.h"

#include "base/limits.h"
#include "base/memory.h"
#include "study/totals.h"

#include <math.h>

typedef struct evaluator {
    wt_evaluation *result;
    const wt_study *study;
    const wt_evaluation_settings *settings;
    wt_route_request *routes;
    wt_equilibrium *equilibrium;
    wt_baseline *baseline;
    wt_appraiser *appraiser;
    wt_solution solution;
    double intensities[WT_MAX_LAYERS];
    double unreachable_totals[WT_MAX_LAYERS];
    double peak_rate;
} evaluator;

size_t wt_slice_count(const wt_run_settings *run) {
    return (size_t)fmax(1, ceil(run->hours / run->step_h - 1e-6));
}

wt_window wt_slice_window(const wt_run_settings *run, size_t slice) {
    bool last = slice + 1 == wt_slice_count(run);
    return (wt_window){run->start_h + (double)slice * run->step_h,
                       run->start_h + (last ? run->hours : (double)(slice + 1) * run->step_h)};
}

static void add_outcome(wt_outcome *sum, const wt_outcome *part, double weight) {
    sum->vehicle_hours += weight * part->vehicle_hours;
    sum->vehicle_distance += weight * part->vehicle_distance;
    sum->delay_hours += weight * part->delay_hours;
    sum->toll_revenue += weight * part->toll_revenue;
    sum->hours_over_capacity += weight * part->hours_over_capacity;
    sum->link_hours_over_capacity += weight * part->link_hours_over_capacity;
    sum->trips += weight * part->trips;
    sum->unreachable_trips += weight * part->unreachable_trips;
    sum->uncertainty_hours += weight * part->uncertainty_hours;
    sum->relative_gap = fmax(sum->relative_gap, part->relative_gap);
    sum->converged &= part->converged;
    wt_worth_add(&sum->worth, &part->worth, weight);
    wt_symptoms_keep_worst(&sum->symptoms, &part->symptoms);
}

/* The outcome of an hour at the last solution. */
static wt_outcome hourly_outcome(const evaluator *e, const wt_problem *problem) {
    wt_totals totals = wt_totals_of(problem->network, &e->solution);
    wt_outcome hour = {.vehicle_hours = totals.vehicle_hours,
                       .vehicle_distance = totals.vehicle_distance,
                       .delay_hours = totals.delay_hours,
                       .toll_revenue = totals.toll_revenue,
                       .hours_over_capacity = totals.links_over_capacity > 0,
                       .link_hours_over_capacity = totals.links_over_capacity,
                       .uncertainty_hours = wt_time_uncertainty(problem, &e->solution) *
                                            problem->network->unit_hours,
                       .relative_gap = e->solution.relative_gap,
                       .converged = e->solution.converged};
    for (int k = 0; k < problem->layer_count; k++) {
        double cut_off = wt_matrix_total(wt_equilibrium_cut_off(e->equilibrium, k));
        hour.trips += e->intensities[k] * wt_matrix_total(problem->layers[k].matrix);
        hour.unreachable_trips += e->intensities[k] * (e->unreachable_totals[k] + cut_off);
    }
    hour.symptoms = wt_symptoms_of(problem->network, &e->solution, hour.trips);
    return hour;
}

static void add_links(const evaluator *e, const wt_problem *problem, double hours) {
    const wt_network *network = problem->network;
    for (int link = 0; link < network->link_count; link++) {
        wt_link_use *use = &e->result->links[link];
        double volume = hours * e->solution.flow[link];
        double saturation = wt_saturation(network, &e->solution, link);
        use->volume += volume;
        use->vehicle_hours += volume * e->solution.time[link] * network->unit_hours;
        use->hours_over_capacity += saturation > 1 ? hours : 0;
        use->peak_saturation = fmax(use->peak_saturation, saturation);
    }
    for (size_t i = 0; i < (size_t)problem->class_count * (size_t)network->link_count; i++) {
        e->result->class_volume[i] += hours * e->solution.class_flow[i];
    }
}

static bool add_piece(evaluator *e, wt_window piece, wt_outcome *sum, wt_error *error) {
    double middle = (piece.start + piece.end) / 2, hours = piece.end - piece.start;
    wt_study_intensities(e->study, middle, e->intensities);
    if (!wt_route_request_solve(e->routes, e->equilibrium, middle, e->intensities, &e->solution,
                                error)) {
        return false;
    }
    const wt_problem *problem = wt_equilibrium_problem(e->equilibrium);
    wt_outcome hour = hourly_outcome(e, problem);
    wt_moment moment = {e->equilibrium, &e->solution, e->intensities, middle, hours};
    if (!wt_appraise(e->appraiser, &moment, &hour.worth, error)) {
        return false;
    }
    add_outcome(sum, &hour, hours);
    if (!e->settings->detail) {
        return true;
    }
    add_links(e, problem, hours);
    return wt_pairs_add(&e->result->pairs, e->study, e->equilibrium, e->intensities, hours,
                        error) &&
           wt_selection_add(&e->routes->selection, &e->result->pairs, e->equilibrium, hours, error);
}

double wt_piece_end(const wt_study *study, double time_h, double slice_end) {
    double next = wt_road_system_next_change(&study->system, time_h);
    for (int k = 0; k < study->system.layer_count; k++) {
        next = fmin(next, wt_profile_next_jump(&study->profiles[k], time_h));
    }
    slice_end = study->base ? wt_piece_end(study->base, time_h, slice_end) : slice_end;
    return next < slice_end - WT_SAME_TIME ? next : slice_end;
}

static bool add_slice(evaluator *e, size_t slice, wt_error *error) {
    wt_window window = wt_slice_window(&e->study->run, slice);
    wt_outcome sum = {.peak_time_h = (window.start + window.end) / 2, .converged = true};
    for (wt_window piece = {0, window.start}; piece.end < window.end;) {
        piece = (wt_window){piece.end, wt_piece_end(e->study, piece.end, window.end)};
        if (!add_piece(e, piece, &sum, error)) {
            return false;
        }
        if (e->settings->observe && wt_window_holds(piece, sum.peak_time_h) &&
            !e->settings->observe(e->settings->context, slice,
                                  wt_equilibrium_problem(e->equilibrium)->network, &e->solution,
                                  error)) {
            return false;
        }
    }
    add_outcome(&e->result->outcome, &sum, 1);
    /* Of slices that differ only by rounding, the first is the peak. */
    double rate = sum.vehicle_hours / (window.end - window.start);
    if (slice == 0 || rate > e->peak_rate * (1 + 1e-6)) {
        e->peak_rate = rate;
        e->result->outcome.peak_time_h = sum.peak_time_h;
    }
    if (e->settings->detail) {
        e->result->slices[slice] = sum;
    }
    return true;
}

static bool make_room(wt_evaluation *evaluation, const wt_study *study, const wt_matrix *more_pairs,
                      wt_error *error) {
    size_t link_count = (size_t)study->system.network->link_count;
    if (!WT_NEW(evaluation->slices, evaluation->slice_count, error) ||
        !WT_NEW(evaluation->links, link_count, error) ||
        !WT_NEW(evaluation->class_volume, link_count * (size_t)study->system.class_count, error)) {
        return false;
    }
    for (size_t link = 0; link < link_count; link++) {
        evaluation->links[link].peak_saturation = NAN;
    }
    return wt_pairs_init(&evaluation->pairs, study, more_pairs, error);
}

bool wt_evaluate(wt_evaluation *evaluation, const wt_study *study,
                 const wt_evaluation_settings *settings, wt_error *error) {
    evaluator e = {.result = evaluation, .study = study, .settings = settings};
    wt_route_request classes_only = {0};
    e.routes = settings->routes ? settings->routes : &classes_only;
    for (int k = 0; k < study->system.layer_count; k++) {
        e.unreachable_totals[k] = wt_matrix_total(&study->unreachable[k]);
    }
    evaluation->slice_count = wt_slice_count(&study->run);
    evaluation->outcome.converged = true;
    wt_equilibrium_settings solving = wt_study_solver_settings(study, settings->threads);
    bool done = !study->base || (e.baseline = wt_baseline_create(study, &solving.solver, error));
    solving.baseline = e.baseline;
    done = done && (e.equilibrium = wt_equilibrium_create(&study->system, &solving, error)) &&
           (e.appraiser = wt_appraiser_create(&evaluation->appraisal, study, e.baseline, error)) &&
           (!settings->detail || make_room(evaluation, study, &e.routes->more_pairs, error));
    for (size_t slice = 0; done && slice < evaluation->slice_count; slice++) {
        done = add_slice(&e, slice, error);
    }
    wt_worth_withhold(&evaluation->outcome.worth);
    wt_appraiser_free(e.appraiser);
    wt_equilibrium_free(e.equilibrium);
    wt_baseline_free(e.baseline);
    return done;
}

bool wt_outcomes_differ(const wt_outcome *a, const wt_outcome *b) {
    return fabs(a->vehicle_hours - b->vehicle_hours) > a->uncertainty_hours + b->uncertainty_hours;
}

static bool same(double a, double b) {
    return fabs(a - b) <= 1e-13 * fabs(a);
}

bool wt_outcomes_match(const wt_outcome *a, const wt_outcome *b) {
    return same(a->vehicle_hours, b->vehicle_hours) && same(a->trips, b->trips) &&
           same(a->vehicle_distance, b->vehicle_distance);
}

double wt_outcome_strands(const wt_outcome *now, const wt_outcome *before) {
    bool larger_share = now->unreachable_trips * before->trips >
                        (1 + 1e-9) * before->unreachable_trips * now->trips;
    return larger_share ? fmax(0, now->unreachable_trips - before->unreachable_trips) : 0;
}

bool wt_saving_is_false(const wt_outcome *now, const wt_outcome *before) {
    return now->vehicle_hours < before->vehicle_hours && wt_outcome_strands(now, before) > 0;
}

void wt_evaluation_clear(wt_evaluation *evaluation) {
    free(evaluation->slices);
    free(evaluation->links);
    free(evaluation->class_volume);
    wt_appraisal_clear(&evaluation->appraisal);
    wt_pairs_clear(&evaluation->pairs);
    *evaluation = (wt_evaluation){0};
}
