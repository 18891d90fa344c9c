#include "study/calibration/fit.h"

#include "base/memory.h"
#include "study/calibration/symmetric.h"

#include <math.h>

/* The part of the way that a round goes. Full steps overshoot, and make routes flip to and fro. */
static const double demand_step = 0.7, road_step = 0.6;
static const double caution = 4; /* multiplies the variance of the noise */
enum {
    FIRST_REVISIONS = 3, /* Newton steps on the spreads, in the first round and in later ones */
    LATER_REVISIONS = 2
};
/* Logarithms of the largest factors. */
static const double cell_limit = 12, road_limit = 0.7;

bool wt_estimate_init(wt_estimate *estimate, const wt_baseline *baseline, const wt_terms *terms,
                      wt_error *error) {
    *estimate = (wt_estimate){0};
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        estimate->variances[term] = pow(wt_usual_spread((wt_term)term), 2);
    }
    return WT_NEW(estimate->parameters, wt_first_parameter(terms, WT_SHARED_TERMS), error) &&
           WT_NEW(estimate->own, baseline->cell_count, error) &&
           wt_adjustment_init(&estimate->adjustment, baseline->cell_count,
                              baseline->system->network->link_count, error);
}

void wt_estimate_clear(wt_estimate *estimate) {
    free(estimate->parameters);
    free(estimate->own);
    wt_adjustment_clear(&estimate->adjustment);
    *estimate = (wt_estimate){0};
}

static double add_up(const wt_estimate *estimate, const wt_effect *effects, int count) {
    double sum = 0;
    for (int e = 0; e < count; e++) {
        sum += effects[e].weight * estimate->parameters[effects[e].parameter];
    }
    return sum;
}

static double within(double value, double limit) {
    return fmax(-limit, fmin(value, limit));
}

static void find_adjustment(wt_estimate *estimate, const wt_standpoint *at) {
    wt_adjustment *adjustment = &estimate->adjustment;
    wt_effect effects[WT_MAX_EFFECTS];
    for (size_t c = 0; c < at->baseline->cell_count; c++) {
        double shared = add_up(estimate, effects, wt_effects_on_cell(at->terms, c, effects));
        adjustment->of_cell[c] = within(shared + estimate->own[c], cell_limit);
    }
    for (int link = 0; link < at->baseline->system->network->link_count; link++) {
        int count = wt_effects_on_time(at->terms, link, effects);
        adjustment->of_time[link] = within(add_up(estimate, effects, count), road_limit);
        count = wt_effects_on_capacity(at->terms, link, effects);
        adjustment->of_capacity[link] = within(add_up(estimate, effects, count), road_limit);
    }
}

/* The total may be off by any factor, which no first-order step could mend. */
static void match_total(wt_estimate *estimate, const wt_standpoint *at) {
    double counted = 0, modelled = 0;
    for (int c = 0; c < at->survey->count; c++) {
        counted += at->survey->tallies[c].flow;
    }
    for (size_t c = 0; c < at->baseline->cell_count; c++) {
        for (size_t s = at->shares->first[c]; s < at->shares->first[c + 1]; s++) {
            modelled += at->baseline->cells[c].volume * at->shares->shares[s].share;
        }
    }
    if (counted > 0 && modelled > 0) {
        double moved = estimate->parameters[0] = log(counted / modelled);
        estimate->variances[WT_TERM_TOTAL] += moved * moved;
        find_adjustment(estimate, at);
    }
}

/* To first order a flow grows by `step` of itself, which takes a logarithm of less. */
static double tamed(double step) {
    return step > 0 ? log1p(step) : fmax(step, -1);
}

static void move_shared(wt_estimate *estimate, const wt_standpoint *at,
                        const wt_linear_counts *linear, const double *weights) {
    int n = at->survey->count;
    for (int term = 0; term < WT_SHARED_TERMS; term++) {
        int end = wt_first_parameter(at->terms, (wt_term)(term + 1));
        for (int p = wt_first_parameter(at->terms, (wt_term)term); p < end; p++) {
            const float *derivatives = linear->derivatives + (size_t)p * (size_t)n;
            double pull = 0;
            for (int c = 0; c < n; c++) {
                pull += derivatives[c] * weights[c];
            }
            double step = estimate->variances[term] * pull - estimate->parameters[p];
            estimate->parameters[p] +=
                term >= WT_TERM_TYPE ? road_step * step : demand_step * tamed(step);
        }
    }
}

static void move_cells(wt_estimate *estimate, const wt_standpoint *at,
                       const wt_linear_counts *linear, const double *weights) {
    for (size_t c = 0; c < at->baseline->cell_count; c++) {
        double volume = at->baseline->cells[c].volume * exp(estimate->adjustment.of_cell[c]);
        double variance = estimate->variances[WT_TERM_CELL] +
                          estimate->variances[WT_TERM_TRIP] * wt_trip_variance(linear, volume);
        double pull = 0;
        for (size_t s = at->shares->first[c]; s < at->shares->first[c + 1]; s++) {
            pull += at->shares->shares[s].share * weights[at->shares->shares[s].item];
        }
        estimate->own[c] += demand_step * tamed(variance * volume * pull - estimate->own[c]);
    }
}

/* The noise is taken larger than it was found, since the first order is not the whole truth. A
 * count that the last round still missed by far gets more again, so that one bad count cannot bend
 * the model. */
static void find_covariance(const wt_estimate *estimate, const wt_survey *survey,
                            const wt_linear_counts *linear, double *covariance) {
    double variances[WT_TERM_COUNT];
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        variances[term] = estimate->variances[term] * (term < WT_TERM_COUNT_NOISE ? 1 : caution);
    }
    wt_sum_kernels(&linear->kernels, variances, WT_TERM_COUNT, NULL, survey->count, covariance);
    for (int c = 0; estimate->rounds > 1 && c < survey->count; c++) {
        double noise = pow(0.1 * linear->flows[c], 2),
               miss = survey->tallies[c].flow - linear->flows[c];
        for (int term = WT_TERM_COUNT_NOISE; term < WT_TERM_COUNT; term++) {
            noise += variances[term] * wt_symmetric_at(linear->kernels.of_term[term], c, c);
        }
        covariance[wt_triangle(c) + (size_t)c] += fmax(miss * miss - 4 * noise, 0);
    }
}

bool wt_fit_round(wt_estimate *estimate, const wt_standpoint *at, wt_error *error) {
    int n = at->survey->count;
    wt_linear_counts linear;
    double *covariance = NULL;
    if (estimate->rounds == 0) {
        match_total(estimate, at);
    }
    bool ok = wt_linearise(&linear, at, estimate, error) &&
              wt_revise_spreads(&linear.kernels, at->survey, linear.misses,
                                estimate->rounds == 0 ? FIRST_REVISIONS : LATER_REVISIONS,
                                estimate->variances, error) &&
              WT_NEW(covariance, wt_triangle(n), error);
    if (ok) {
        double *weights = linear.misses;
        find_covariance(estimate, at->survey, &linear, covariance);
        wt_cholesky(n, covariance);
        wt_cholesky_solve(n, covariance, weights);
        move_shared(estimate, at, &linear, weights);
        move_cells(estimate, at, &linear, weights);
        find_adjustment(estimate, at);
        estimate->rounds++;
    }
    free(covariance);
    wt_linear_counts_clear(&linear);
    return ok;
}
