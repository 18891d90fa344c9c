/* Uncounted roads join the survey as counts of NaN. The Gaussian process then gives the covariance
 * of their flows given the real counts, and so what a count of any one would tell of the others. */
#include "study/calibration/advice.h"

#include "base/memory.h"
#include "study/calibration/conflicts.h"
#include "study/calibration/groups.h"
#include "study/calibration/symmetric.h"

#include <math.h>
#include <string.h>

enum {
    MOST_CANDIDATES = 400
};

/* Fills `link_of_road` with each road's busiest link plus 1, or 0 if it is counted, unused or a
 * connector. Returns the sum of their flows. */
static double find_uncounted(const wt_network *network, const double *flow, const wt_survey *survey,
                             const int *road_of_link, int roads, int *link_of_road) {
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *l = &network->links[link];
        int *best = &link_of_road[road_of_link[link]];
        if (network->nodes[l->from].through && network->nodes[l->to].through &&
            flow[link] > (*best ? flow[*best - 1] : 0)) {
            *best = link + 1;
        }
    }
    for (int m = 0; m < survey->movement_count; m++) {
        link_of_road[road_of_link[survey->movements[m].link]] = 0;
    }
    double total = 0;
    for (int road = 0; road < roads; road++) {
        total += link_of_road[road] ? flow[link_of_road[road] - 1] : 0;
    }
    return total;
}

/* Where there are too many, roads are sampled in proportion to their flow. */
static bool add_candidates(wt_survey *wider, const wt_survey *survey, const wt_network *network,
                           const double *flow, wt_error *error) {
    int *road_of_link = NULL, *link_of_road = NULL, roads = 0, uncounted = 0;
    bool ok = WT_NEW(road_of_link, network->link_count, error) &&
              (roads = wt_group_roads(network, false, road_of_link, error)) >= 0 &&
              WT_NEW(link_of_road, roads, error);
    double total =
        ok ? find_uncounted(network, flow, survey, road_of_link, roads, link_of_road) : 0;
    for (int road = 0; ok && road < roads; road++) {
        uncounted += link_of_road[road] > 0;
    }
    double stride = uncounted > MOST_CANDIDATES ? total / MOST_CANDIDATES : 0, passed = 0;
    for (int road = 0; ok && road < roads; road++) {
        wt_movement site = {link_of_road[road] - 1, -1};
        if (site.link >= 0 && (passed += flow[site.link]) >= stride) {
            passed = stride > 0 ? fmod(passed, stride) : 0;
            wt_tally tally = {.flow = NAN, .class_index = -1, .station = wider->station_count++};
            ok = wt_survey_add(wider, tally, &site, 1, error);
        }
    }
    free(road_of_link);
    free(link_of_road);
    return ok;
}

typedef struct doubts {
    int size;
    double *covariance; /* of the candidates' flows, square */
    double *noise;      /* of a count of each */
    double *row;
} doubts;

static double *row_of(const doubts *d, int candidate) {
    return d->covariance + (size_t)candidate * (size_t)d->size;
}

/* The first `counts` columns of the whole Cholesky `factor` hold what the real counts explain. */
static void find_doubts(doubts *d, const wt_kernels *kernels, const double *variances,
                        const double *factor, int counts) {
    for (int i = 0; i < d->size; i++) {
        for (int j = 0; j <= i; j++) {
            double sum =
                -wt_dot(counts, factor + wt_triangle(counts + i), factor + wt_triangle(counts + j));
            for (int term = 0; term < WT_TERM_COUNT; term++) {
                double part = variances[term] *
                              wt_symmetric_at(kernels->of_term[term], counts + i, counts + j);
                *(term < WT_TERM_COUNT_NOISE ? &sum : &d->noise[i]) += part;
            }
            row_of(d, i)[j] = row_of(d, j)[i] = sum;
        }
    }
}

static double gain_of(const doubts *d, int candidate) {
    const double *row = row_of(d, candidate);
    return wt_dot(d->size, row, row) / (fmax(row[candidate], 0) + d->noise[candidate]);
}

/* Takes the best candidate as counted, and returns it. */
static int count_best(doubts *d, double *gain) {
    int best = 0;
    *gain = 0;
    for (int i = 0; i < d->size; i++) {
        double own = gain_of(d, i);
        best = own > *gain ? i : best;
        *gain = fmax(own, *gain);
    }
    memcpy(d->row, row_of(d, best), (size_t)d->size * sizeof *d->row);
    double variance = fmax(d->row[best], 0) + d->noise[best];
    for (int i = 0; i < d->size; i++) {
        for (int j = 0; j < d->size; j++) {
            row_of(d, i)[j] -= d->row[i] * d->row[j] / variance;
        }
    }
    d->noise[best] = INFINITY;
    return best;
}

static bool choose_next(const wt_survey *wider, int counts, const wt_linear_counts *linear,
                        const double *variances, const double *factor, wt_advice *advice,
                        wt_error *error) {
    doubts d = {.size = wider->count - counts};
    double *deviation = NULL, total = 0, gain;
    bool ok = WT_NEW(d.covariance, d.size * d.size, error) && WT_NEW(d.noise, d.size, error) &&
              WT_NEW(d.row, d.size, error) && WT_NEW(deviation, d.size, error);
    if (ok) {
        find_doubts(&d, &linear->kernels, variances, factor, counts);
    }
    for (int i = 0; ok && i < d.size; i++) {
        deviation[i] = sqrt(fmax(row_of(&d, i)[i], 0));
        total += deviation[i] * deviation[i];
    }
    while (ok && total > 0 && advice->next_count < WT_NEXT_COUNTS) {
        int best = count_best(&d, &gain);
        if (!(gain > 1e-6 * total)) {
            break;
        }
        advice->next[advice->next_count++] =
            (wt_next_count){wt_survey_site(wider, counts + best).link, linear->flows[counts + best],
                            deviation[best], 100 * gain / total};
    }
    free(d.covariance);
    free(d.noise);
    free(d.row);
    free(deviation);
    return ok;
}

bool wt_advise(wt_calibration *calibration, const wt_survey *survey, wt_advice *advice,
               wt_error *error) {
    wt_trial *trial = wt_calibrated_trial(calibration);
    const wt_network *network = wt_equilibrium_problem(trial->equilibrium)->network;
    wt_survey wider = {.station_count = survey->station_count};
    wt_pair_shares shares = {0};
    wt_standpoint at = {&calibration->baseline, calibration->terms, trial, &wider, &shares};
    wt_linear_counts linear = {0};
    double variances[WT_TERM_COUNT], *factor = NULL;
    memcpy(variances, calibration->estimate.variances, sizeof variances);
    *advice = (wt_advice){0};
    bool ok = true;
    for (int c = 0; ok && c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        ok = wt_survey_add(&wider, *tally, survey->movements + tally->first, tally->size, error);
    }
    ok = ok && add_candidates(&wider, survey, network, trial->solution.flow, error) &&
         wt_trial_shares(trial, &wider, &shares, error) &&
         wt_linearise(&linear, &at, &calibration->estimate, error) &&
         wt_revise_spreads(&linear.kernels, survey, linear.misses, calibration->rounds > 0 ? 1 : 5,
                           variances, error) &&
         WT_NEW(factor, wt_triangle(wider.count), error);
    if (ok) {
        wt_sum_kernels(&linear.kernels, variances, WT_TERM_COUNT, NULL, wider.count, factor);
        wt_cholesky(wider.count, factor);
        ok = choose_next(&wider, survey->count, &linear, variances, factor, advice, error) &&
             wt_find_conflicts(&calibration->baseline, network, survey, &linear, factor, advice,
                               error);
    }
    free(factor);
    wt_linear_counts_clear(&linear);
    wt_pair_shares_clear(&shares);
    wt_survey_clear(&wider);
    return ok;
}
