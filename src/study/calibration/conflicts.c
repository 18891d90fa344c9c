#include "study/calibration/conflicts.h"

#include "base/memory.h"
#include "network/access.h"
#include "study/calibration/symmetric.h"
#include "study/calibration/validation.h"

#include <math.h>

static const double least_geh = 5;
static const double least_overlap = 0.9;  /* of each of two counts' trips, to be nearly the same */
static const double least_surprise = 3.5; /* standard errors */

static void add(wt_advice *advice, wt_conflict conflict) {
    if (wt_geh(conflict.counted, conflict.implied) >= least_geh) {
        advice->conflicts[advice->conflict_count++] = conflict;
    }
}

/* Index 0 is for the links that enter, and 1 for those that leave. */
typedef struct junction {
    bool open;    /* trips start or end here, or a link has no count */
    int count[2]; /* one of them, plus 1 */
    double flow[2];
} junction;

static bool check_junctions(const wt_baseline *baseline, const wt_network *network,
                            const wt_survey *survey, wt_advice *advice, wt_error *error) {
    junction *at = NULL;
    int *count_of_link = NULL;
    bool ok =
        WT_NEW(at, network->node_count, error) && WT_NEW(count_of_link, network->link_count, error);
    for (int c = 0; ok && c < survey->count; c++) {
        wt_movement site = wt_survey_site(survey, c);
        if (survey->tallies[c].size == 1 && site.next < 0 && survey->tallies[c].class_index < 0) {
            count_of_link[site.link] = c + 1;
        }
    }
    for (size_t c = 0; ok && c < baseline->cell_count; c++) {
        at[baseline->cells[c].origin].open = at[baseline->cells[c].destination].open = true;
    }
    for (int i = 0; ok && i < 2 * network->link_count; i++) {
        const wt_link *link = &network->links[i / 2];
        junction *j = &at[i % 2 ? link->from : link->to];
        int count = count_of_link[i / 2];
        j->open |= count == 0 && !wt_link_is_shut(link);
        j->count[i % 2] = count > 0 ? count : j->count[i % 2];
        j->flow[i % 2] += count > 0 ? survey->tallies[count - 1].flow : 0;
    }
    for (int node = 0; ok && node < network->node_count; node++) {
        const junction *j = &at[node];
        if (!j->open && j->count[0] > 0 && j->count[1] > 0) {
            add(advice, (wt_conflict){WT_CONFLICT_JUNCTION, j->count[0] - 1, j->count[1] - 1,
                                      j->flow[0], j->flow[1]});
        }
    }
    free(at);
    free(count_of_link);
    return ok;
}

static bool is_listed(const wt_advice *advice, int a, int b) {
    for (int i = 0; i < advice->conflict_count; i++) {
        const wt_conflict *c = &advice->conflicts[i];
        if ((c->count == a && c->other == b) || (c->count == b && c->other == a)) {
            return true;
        }
    }
    return false;
}

/* The trips that two counts do not share may be twice what the model has, and explain that much. */
static void check_pairs(const wt_survey *survey, const wt_linear_counts *linear,
                        wt_advice *advice) {
    for (int a = 0; a < survey->count; a++) {
        double counted = survey->tallies[a].flow, worst = least_geh;
        int other = -1;
        for (int b = 0; b < survey->count; b++) {
            double shared = wt_symmetric_at(linear->kernels.of_term[WT_TERM_TRIP], a, b) /
                            wt_trip_variance(linear, 1);
            double apart = fmax(linear->flows[a] + linear->flows[b] - 2 * shared, 0);
            double excess = counted - survey->tallies[b].flow - 2 * apart;
            if (shared > least_overlap * fmax(linear->flows[a], linear->flows[b]) && excess > 0 &&
                wt_geh(counted, counted - excess) > worst) {
                worst = wt_geh(counted, counted - excess);
                other = b;
            }
        }
        if (other >= 0 && !is_listed(advice, a, other)) {
            add(advice,
                (wt_conflict){WT_CONFLICT_PAIR, a, other, counted, survey->tallies[other].flow});
        }
    }
}

/* With P the inverse of the covariance, the errors of predicting a station from all others are the
 * solution of P_station e = (P misses)_station, and their covariance is P_station's inverse. */
static bool check_station(const wt_survey *survey, const double *inverse, const double *weights,
                          const int *members, int size, wt_advice *advice, wt_error *error) {
    double *block = NULL, *errors = NULL;
    bool ok = WT_NEW(block, wt_triangle(size), error) && WT_NEW(errors, size, error);
    for (int i = 0; ok && i < size; i++) {
        errors[i] = weights[members[i]];
        for (int j = 0; j <= i; j++) {
            block[wt_triangle(i) + (size_t)j] = wt_symmetric_at(inverse, members[i], members[j]);
        }
    }
    if (ok) {
        wt_cholesky(size, block);
        wt_cholesky_solve(size, block, errors);
        ok = wt_cholesky_invert(size, block, error);
    }
    for (int i = 0; ok && i < size; i++) {
        double counted = survey->tallies[members[i]].flow;
        if (fabs(errors[i]) > least_surprise * sqrt(wt_symmetric_at(block, i, i))) {
            add(advice, (wt_conflict){WT_CONFLICT_ALONE, members[i], -1, counted,
                                      fmax(counted - errors[i], 0)});
        }
    }
    free(block);
    free(errors);
    return ok;
}

static bool check_stations(const wt_survey *survey, const wt_linear_counts *linear, double *factor,
                           wt_advice *advice, wt_error *error) {
    double *weights = NULL;
    int *members = NULL;
    bool ok = WT_NEW(weights, survey->count, error) && WT_NEW(members, survey->count, error) &&
              wt_cholesky_invert(survey->count, factor, error);
    if (ok) {
        wt_symmetric_times(survey->count, factor, linear->misses, weights);
    }
    for (int station = 0; ok && station < survey->station_count; station++) {
        int size = 0;
        for (int c = 0; c < survey->count; c++) {
            members[size] = c;
            size += survey->tallies[c].station == station;
        }
        ok = check_station(survey, factor, weights, members, size, advice, error);
    }
    free(weights);
    free(members);
    return ok;
}

static int compare_conflicts(const void *a, const void *b) {
    const wt_conflict *x = a, *y = b;
    double more = wt_geh(x->counted, x->implied) - wt_geh(y->counted, y->implied);
    return more != 0              ? (more > 0 ? -1 : 1)
           : x->count != y->count ? x->count - y->count
                                  : x->other - y->other;
}

bool wt_find_conflicts(const wt_baseline *baseline, const wt_network *network,
                       const wt_survey *survey, const wt_linear_counts *linear, double *factor,
                       wt_advice *advice, wt_error *error) {
    if (!WT_NEW(advice->conflicts, 3 * survey->count, error) ||
        !check_junctions(baseline, network, survey, advice, error)) {
        return false;
    }
    check_pairs(survey, linear, advice);
    bool ok = check_stations(survey, linear, factor, advice, error);
    qsort(advice->conflicts, (size_t)advice->conflict_count, sizeof(wt_conflict),
          compare_conflicts);
    return ok;
}
