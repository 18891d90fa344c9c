#include "study/tracking/track_score.h"

#include "base/memory.h"

#include <string.h>

static const double SETTLED = 0.01, EXACT = 1e-6;
static const double LATEST_SETTLING = 0.8; /* as a share of the run */

double wt_tally_rmse(const wt_tally *tally) {
    return tally->count > 0 ? sqrt(tally->squares / (double)tally->count) : NAN;
}

static void add_differences(wt_tally *tally, int count, const double *a, const double *b) {
    for (int i = 0; i < count; i++) {
        tally->squares += (a[i] - b[i]) * (a[i] - b[i]);
        tally->largest = fmax(tally->largest, fabs(a[i] - b[i]));
    }
    tally->count += (size_t)count;
}

bool wt_track_score_init(wt_track_score *score, double hours, int link_count, wt_error *error) {
    *score = (wt_track_score){.hours = hours,
                              .first_missed_h = NAN,
                              .largest_gap = NAN,
                              .reference_gap = NAN,
                              .settled_h = NAN,
                              .exact_h = NAN,
                              .counted_from_h = NAN,
                              .reference_error = NAN};
    return WT_NEW(score->peak.flow, link_count, error) &&
           WT_NEW(score->peak.time, link_count, error) &&
           WT_NEW(score->peak.saturation, link_count, error);
}

void wt_track_score_clear(wt_track_score *score) {
    free(score->peak.flow);
    free(score->peak.time);
    free(score->peak.saturation);
    *score = (wt_track_score){0};
}

static double half_way(const wt_track_score *score) {
    return score->start_h + score->hours / 2;
}

static void watch_error(const wt_track_score *score, const wt_track_sample *sample, double bound,
                        double *since_h) {
    if (!(sample->demand_error <= bound)) {
        *since_h = NAN;
    } else if (isnan(*since_h) &&
               sample->time_h <= score->start_h + LATEST_SETTLING * score->hours) {
        *since_h = sample->time_h;
    }
}

static void keep_peak(wt_track_score *score, const wt_track_sample *sample,
                      const wt_totals *rates) {
    const wt_solution *solution = &sample->methods[0].solution;
    const wt_network *network = sample->methods[0].problem->network;
    wt_track_peak *peak = &score->peak;
    score->symptoms =
        wt_symptoms_of(network, solution, fmax(sample->demand, sample->methods[0].demand_estimate));
    peak->time_h = sample->time_h;
    peak->vehicle_hours = rates->vehicle_hours;
    score->totals.links_over_capacity = rates->links_over_capacity;
    for (int link = 0; link < network->link_count; link++) {
        peak->flow[link] = solution->flow[link];
        peak->time[link] = solution->time[link];
        peak->saturation[link] = wt_saturation(network, solution, link);
    }
}

/* By the trapezoid rule. */
static void add_totals(wt_track_score *score, const wt_track_sample *sample) {
    const wt_tracked *tracked = &sample->methods[0];
    wt_totals rates = wt_totals_of(tracked->problem->network, &tracked->solution);
    const wt_totals *last = &score->last_rates;
    double half_step = (sample->time_h - score->last_h) / 2;
    double vehicle_hours = half_step * (last->vehicle_hours + rates.vehicle_hours);
    score->all_vehicle_hours += vehicle_hours;
    if (!score->warm && sample->time_h < half_way(score) && isnan(score->settled_h)) {
        score->counted_from_h = NAN;
    } else if (isnan(score->counted_from_h)) {
        score->counted_from_h = sample->time_h;
        score->totals = (wt_totals){0};
        score->trips_lost = score->trips_gained = 0;
        keep_peak(score, sample, &rates);
    } else {
        wt_totals *sum = &score->totals;
        sum->vehicle_hours += vehicle_hours;
        sum->vehicle_distance += half_step * (last->vehicle_distance + rates.vehicle_distance);
        sum->delay_hours += half_step * (last->delay_hours + rates.delay_hours);
        sum->toll_revenue += half_step * (last->toll_revenue + rates.toll_revenue);
        score->trips_lost += half_step * (score->last_lost + tracked->trips_lost);
        score->trips_gained += half_step * (score->last_gained + tracked->trips_gained);
        if (rates.vehicle_hours > score->peak.vehicle_hours) {
            keep_peak(score, sample, &rates);
        }
    }
    score->last_h = sample->time_h;
    score->last_rates = rates;
    score->last_lost = tracked->trips_lost;
    score->last_gained = tracked->trips_gained;
}

static void add_errors(wt_track_score *score, const wt_track_sample *sample, int links) {
    score->largest_demand_error = fmax(score->largest_demand_error, sample->demand_error);
    score->reference_error = fmax(score->reference_error, sample->reference_error);
    for (int i = 0; i < sample->method_count; i++) {
        const wt_tracked *tracked = &sample->methods[i];
        score->largest_gradient[i] = fmax(score->largest_gradient[i], tracked->gradient_norm);
        if (sample->true_load) {
            add_differences(&score->flow_error[i], links, tracked->solution.load,
                            sample->true_load);
        }
    }
}

static void add_outlook(wt_track_score *score, const wt_outlook *outlook, int links) {
    add_differences(&score->expected_flow, links, outlook->expected.flow, outlook->actual.flow);
    add_differences(&score->expected_time, links, outlook->expected.time, outlook->actual.time);
    add_differences(&score->held_flow, links, outlook->held.flow, outlook->actual.flow);
    add_differences(&score->held_time, links, outlook->held.time, outlook->actual.time);
}

void wt_track_score_add(wt_track_score *score, const wt_track_sample *sample) {
    int links = sample->methods[0].problem->network->link_count;
    if (sample->number == 0) {
        score->start_h = score->last_h = sample->time_h;
        score->warm = sample->watched_h >= fmin(score->hours / 2, 24) - WT_SAME_TIME ||
                      (sample->watched_h > 0 && sample->demand_error <= SETTLED);
    }
    if (!sample->converged && score->missed_count++ == 0) {
        score->first_missed_h = sample->time_h;
    }
    score->largest_gap = fmax(score->largest_gap, sample->methods[0].solution.relative_gap);
    if (sample->origins.tested > 0) {
        score->tested_count++;
        score->failed_count += sample->origins.failed;
        score->reference_gap = fmax(score->reference_gap, sample->origins.gap);
    }
    watch_error(score, sample, SETTLED, &score->settled_h);
    watch_error(score, sample, EXACT, &score->exact_h);
    add_totals(score, sample);
    if (sample->time_h >= half_way(score)) {
        add_errors(score, sample, links);
    }
    const wt_outlook *outlook = sample->outlook;
    if (outlook && outlook->actual.flow && outlook->time_h >= half_way(score)) {
        add_outlook(score, outlook, links);
    }
}
