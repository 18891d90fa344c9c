#include "study/counts/spreading/kriging.h"

#include "base/memory.h"
#include "control/dense.h"
#include "study/calibration/symmetric.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum {
    BLOCK = 64, /* links that are spread to at a time */
    SHARED_CAUSES = WT_BY_LINK
};

static const double huber_limit = 3; /* standard deviations */

bool wt_kriging_init(wt_kriging *k, int link_count, int most_broad_moves, wt_error *error) {
    int n = link_count, sites = n < WT_MOST_SITES ? n : WT_MOST_SITES;
    *k = (wt_kriging){.link_count = n};
    if (!WT_NEW(k->size, wt_dense_at(9 + SHARED_CAUSES + most_broad_moves, 0, n), error)) {
        return false;
    }
    k->flat = k->size + n;
    k->mean = k->flat + n;
    k->broad = k->mean + n;
    k->variance = k->broad + n;
    k->prior_variance = k->variance + n;
    k->left_out = k->prior_variance + n;
    k->left_out_variance = k->left_out + n;
    k->left_out_broad = k->left_out_variance + n;
    k->amplitudes = k->left_out_broad + n;
    k->broad_moves = k->amplitudes + wt_dense_at(SHARED_CAUSES, 0, n);
    return WT_NEW(k->sightings, n, error) && WT_NEW(k->used, sites, error) &&
           WT_NEW(k->factor, wt_triangle(sites), error) &&
           WT_NEW(k->inverse, wt_triangle(sites), error) && WT_NEW(k->weights, sites, error) &&
           WT_NEW(k->block, wt_dense_at(BLOCK, 0, sites), error);
}

void wt_kriging_clear(wt_kriging *k) {
    free(k->size);
    free(k->sightings);
    free(k->used);
    free(k->factor);
    free(k->inverse);
    free(k->weights);
    free(k->block);
    *k = (wt_kriging){0};
}

double wt_lone_variance(const wt_kriging *k, wt_cause cause, int link) {
    double size = cause == WT_BY_FLAT ? k->flat[link] : k->size[link];
    return k->variances[cause] *
           (cause == WT_BY_CHANCE ? (size + 0.5 / k->interval_h) / k->interval_h : size * size);
}

double wt_own_variance(const wt_kriging *k, int link) {
    return wt_lone_variance(k, WT_BY_LINK, link) + wt_lone_variance(k, WT_BY_FLAT, link) +
           wt_lone_variance(k, WT_BY_CHANCE, link);
}

static size_t table_start(const wt_kriging *k, int cause) {
    return wt_dense_at(cause == WT_BY_VEHICLES ? WT_BY_TRIPS : cause, 0, k->link_count);
}

static const float *column_of(const wt_kriging *k, int cause, int site_link) {
    return k->kinship->columns[k->kinship->site_of_link[site_link] - 1] + table_start(k, cause);
}

static double *amplitudes_of(const wt_kriging *k, int cause) {
    return k->amplitudes + wt_dense_at(cause, 0, k->link_count);
}

static void find_amplitudes(wt_kriging *k) {
    const wt_kinship *kinship = k->kinship;
    double per_vehicle = kinship->scales[WT_BY_TRIPS] / k->interval_h;
    memset(k->prior_variance, 0, (size_t)k->link_count * sizeof(double));
    for (int cause = 0; cause < SHARED_CAUSES; cause++) {
        double *amplitudes = amplitudes_of(k, cause), spread = sqrt(k->variances[cause]);
        const float *variances = kinship->variances + table_start(k, cause);
        for (int l = 0; l < k->link_count; l++) {
            amplitudes[l] = spread * (cause == WT_BY_VEHICLES
                                          ? sqrt(k->size[l] * kinship->flow[l] * per_vehicle)
                                          : k->size[l]);
            k->prior_variance[l] += amplitudes[l] * amplitudes[l] * variances[l];
        }
    }
}

static double shared_covariance(const wt_kriging *k, int cause, int site_link, int link) {
    const double *amplitudes = amplitudes_of(k, cause);
    return amplitudes[site_link] * amplitudes[link] * column_of(k, cause, site_link)[link];
}

static double broad_covariance(const wt_kriging *k, int a, int b) {
    double sum = 0;
    for (int move = 0; move < k->broad_count; move++) {
        const double *moves = k->broad_moves + wt_dense_at(move, 0, k->link_count);
        sum += moves[a] * moves[b];
    }
    return sum;
}

static bool solve(wt_kriging *k, wt_error *error) {
    int n = k->used_count;
    for (int i = 0; i < n; i++) {
        double *row = k->factor + wt_triangle(i);
        int link = k->used[i].link;
        for (int j = 0; j <= i; j++) {
            row[j] = broad_covariance(k, link, k->used[j].link);
            for (int cause = 0; cause < SHARED_CAUSES; cause++) {
                row[j] += shared_covariance(k, cause, link, k->used[j].link);
            }
        }
        /* The tables are rounded, and two links in a row may have the same column. */
        row[i] += wt_own_variance(k, link) + k->used[i].noise + 1e-5 * row[i] + 1e-12;
        k->weights[i] = k->used[i].departure;
    }
    wt_cholesky(n, k->factor);
    wt_cholesky_solve(n, k->factor, k->weights);
    memcpy(k->inverse, k->factor, wt_triangle(n) * sizeof(double));
    return wt_cholesky_invert(n, k->inverse, error);
}

static double precision_of(const wt_kriging *k, int i) {
    return wt_symmetric_at(k->inverse, i, i);
}

static double surprise_of(const wt_kriging *k, int i) {
    return fabs(k->weights[i]) / sqrt(precision_of(k, i));
}

/* Returns whether any sighting got more noise. On a day when all links stray, none does. */
static bool doubt_surprises(wt_kriging *k) {
    for (int i = 0; i < k->used_count; i++) {
        k->block[i] = surprise_of(k, i);
    }
    double limit =
        huber_limit * fmax(1, 1.48 * gsl_stats_median(k->block, 1, (size_t)k->used_count));
    bool any = false;
    for (int i = 0; i < k->used_count; i++) {
        double excess = surprise_of(k, i) / limit - 1;
        k->used[i].noise += fmax(excess, 0) / precision_of(k, i);
        any |= excess > 0;
    }
    return any;
}

bool wt_kriging_weigh(wt_kriging *k, wt_error *error) {
    find_amplitudes(k);
    k->used_count = 0;
    for (int i = 0; i < k->count; i++) {
        if (k->kinship->site_of_link[k->sightings[i].link] > 0) {
            k->used[k->used_count++] = k->sightings[i];
        }
    }
    for (int l = 0; l < k->link_count; l++) {
        k->left_out[l] = NAN;
    }
    if (k->used_count > 0 && (!solve(k, error) || (doubt_surprises(k) && !solve(k, error)))) {
        return false;
    }
    for (int i = 0; i < k->used_count; i++) {
        const wt_sighting *seen = &k->used[i];
        double variance = 1 / precision_of(k, i);
        k->left_out[seen->link] = seen->departure - k->weights[i] * variance;
        k->left_out_variance[seen->link] =
            fmax(variance - seen->noise - wt_own_variance(k, seen->link), 0);
    }
    return true;
}

/* Fills row `i` of the block with the covariances of that sighting and the links from `first`, and
 * adds its part of their means. */
static void cover_block(wt_kriging *k, int i, int first, int size) {
    double *row = k->block + wt_dense_at(i, 0, BLOCK);
    int link = k->used[i].link;
    memset(row, 0, BLOCK * sizeof *row);
    for (int cause = 0; cause < SHARED_CAUSES; cause++) {
        const double *amplitudes = amplitudes_of(k, cause);
        const float *column = column_of(k, cause, link) + first;
        double own = amplitudes[link];
        if (own > 0) {
#pragma omp simd
            for (int b = 0; b < size; b++) {
                row[b] += own * amplitudes[first + b] * column[b];
            }
        }
    }
    wt_add_multiple(size, k->weights[i], row, k->mean + first);
    for (int move = 0; move < k->broad_count; move++) {
        const double *moves = k->broad_moves + wt_dense_at(move, 0, k->link_count);
        wt_add_multiple(size, moves[link], moves + first, row);
        wt_add_multiple(size, k->weights[i] * moves[link], moves + first, k->broad + first);
    }
}

/* A step of forward substitution, after which the row's squares are variance explained. */
static void whiten_row(wt_kriging *k, int i) {
    const double *factor = k->factor + wt_triangle(i);
    double *row = k->block + wt_dense_at(i, 0, BLOCK);
    int j = 0;
    for (; j + 4 <= i; j += 4) {
        const double *p = k->block + wt_dense_at(j, 0, BLOCK), *q = p + BLOCK, *r = q + BLOCK,
                     *s = r + BLOCK;
        double fp = factor[j], fq = factor[j + 1], fr = factor[j + 2], fs = factor[j + 3];
#pragma omp simd
        for (int b = 0; b < BLOCK; b++) {
            row[b] -= (fp * p[b] + fq * q[b]) + (fr * r[b] + fs * s[b]);
        }
    }
    for (; j < i; j++) {
        wt_add_multiple(BLOCK, -factor[j], k->block + wt_dense_at(j, 0, BLOCK), row);
    }
    wt_dense_scale(BLOCK, 1, 1 / factor[i], row);
}

/* Leaving out a sighting takes a multiple of its column of the inverse from the weights. */
static double broad_without(const wt_kriging *k, int i) {
    double taken = k->weights[i] / precision_of(k, i), sum = 0;
    for (int j = 0; j < k->used_count; j++) {
        sum += (k->weights[j] - taken * wt_symmetric_at(k->inverse, i, j)) *
               broad_covariance(k, k->used[i].link, k->used[j].link);
    }
    return sum;
}

void wt_kriging_spread(wt_kriging *k) {
    for (int i = 0; i < k->used_count; i++) {
        k->left_out_broad[k->used[i].link] = broad_without(k, i);
    }
    for (int l = 0; l < k->link_count; l++) {
        k->mean[l] = k->broad[l] = 0;
        k->variance[l] = k->prior_variance[l] + broad_covariance(k, l, l);
    }
    for (int first = 0; first < k->link_count; first += BLOCK) {
        int size = k->link_count - first < BLOCK ? k->link_count - first : BLOCK;
        for (int i = 0; i < k->used_count; i++) {
            cover_block(k, i, first, size);
            whiten_row(k, i);
            const double *row = k->block + wt_dense_at(i, 0, BLOCK);
            for (int b = 0; b < size; b++) {
                k->variance[first + b] -= row[b] * row[b];
            }
        }
    }
    for (int l = 0; l < k->link_count; l++) {
        k->variance[l] = fmax(k->variance[l], 0);
        if (isnan(k->left_out[l])) {
            k->left_out[l] = k->mean[l] + k->broad[l];
            k->left_out_variance[l] = k->variance[l];
            k->left_out_broad[l] = k->broad[l];
        }
    }
}

void wt_levels_gather(wt_levels *levels, const wt_kriging *k) {
    double surprise = 0;
    for (int i = 0; i < k->used_count; i++) {
        surprise += k->weights[i] * k->used[i].departure / k->used_count;
    }
    for (int cause = 0; cause < WT_CAUSE_COUNT; cause++) {
        double squares = 0, freedom = 0;
        for (int i = 0; k->variances[cause] > 0 && i < k->used_count; i++) {
            bool shared = cause < SHARED_CAUSES;
            for (int j = shared ? 0 : i; j <= i; j++) {
                double covariance =
                    shared ? shared_covariance(k, cause, k->used[i].link, k->used[j].link)
                           : wt_lone_variance(k, (wt_cause)cause, k->used[i].link);
                covariance *= j < i ? 2 : 1;
                squares += covariance * k->weights[i] * k->weights[j];
                freedom += covariance * wt_symmetric_at(k->inverse, i, j);
            }
        }
        /* One wild step, such as a day of snow, must not set the levels for weeks. */
        levels->squares[cause] += k->variances[cause] * fmax(squares, 0) / fmax(surprise / 4, 1);
        levels->freedom[cause] += fmax(freedom, 0);
    }
}

void wt_levels_revise(wt_levels *levels, const double *usual, double trust, double kept) {
    for (int cause = 0; cause < WT_CAUSE_COUNT; cause++) {
        levels->variances[cause] =
            (trust * usual[cause] + levels->squares[cause]) / (trust + levels->freedom[cause]);
        levels->squares[cause] *= kept;
        levels->freedom[cause] *= kept;
    }
}
