#include "study/calibration/spreads.h"

#include "base/memory.h"
#include "study/calibration/symmetric.h"

#include <math.h>

enum {
    BLOCK_SIZE = 600
};

/* Of the logarithm of a variance about the usual one: a spread may well be e times off. */
static const double doubt = 2;
static const double longest_step = 1.5;
/* No count is taken to be more exact than this share of a mean one. */
static const double least_noise = 0.005;

void wt_sum_kernels(const wt_kernels *kernels, const double *variances, wt_term end,
                    const int *chosen, int size, double *covariance) {
    for (int i = 0; i < size; i++) {
        double *sum = covariance + wt_triangle(i);
        for (int j = 0; j <= i; j++) {
            sum[j] = 0;
        }
        for (int term = 0; term < (int)end; term++) {
            const double *row = kernels->of_term[term] + wt_triangle(chosen ? chosen[i] : i);
            for (int j = 0; j <= i; j++) {
                sum[j] += variances[term] * row[chosen ? chosen[j] : j];
            }
        }
    }
}

/* Of the log-likelihood by the logarithms of the variances. For its curvature we take the "average
 * information" of Gilmour, Thompson and Cullis, which needs no product of two matrices. */
typedef struct slopes {
    double gradient[WT_TERM_COUNT];
    double curvature[WT_TERM_COUNT * (WT_TERM_COUNT + 1) / 2];
} slopes;

typedef struct block {
    int size, *chosen;
    double *inverse, *kernel;
    double *weights, *scratch;
    double *pulls; /* for each term, its kernel times the weights */
} block;

static void gather(const block *b, const double *whole, double factor) {
    for (int i = 0; i < b->size; i++) {
        const double *row = whole + wt_triangle(b->chosen[i]);
        double *copy = b->kernel + wt_triangle(i);
        for (int j = 0; j <= i; j++) {
            copy[j] = factor * row[b->chosen[j]];
        }
    }
}

static double trace_of_product(int order, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < order; i++) {
        size_t row = wt_triangle(i);
        sum += 2 * wt_dot(i, a + row, b + row) + a[row + (size_t)i] * b[row + (size_t)i];
    }
    return sum;
}

static bool add_block(const block *b, const wt_kernels *kernels, const double *misses,
                      const double *variances, slopes *s, wt_error *error) {
    int n = b->size;
    wt_sum_kernels(kernels, variances, WT_TERM_COUNT, b->chosen, n, b->inverse);
    wt_cholesky(n, b->inverse);
    if (!wt_cholesky_invert(n, b->inverse, error)) {
        return false;
    }
    for (int i = 0; i < n; i++) {
        b->scratch[i] = misses[b->chosen[i]];
    }
    wt_symmetric_times(n, b->inverse, b->scratch, b->weights);
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        double *pull = b->pulls + (size_t)term * (size_t)n;
        gather(b, kernels->of_term[term], variances[term]);
        wt_symmetric_times(n, b->kernel, b->weights, pull);
        s->gradient[term] +=
            (wt_dot(n, pull, b->weights) - trace_of_product(n, b->inverse, b->kernel)) / 2;
        wt_symmetric_times(n, b->inverse, pull, b->scratch);
        for (int other = 0; other <= term; other++) {
            s->curvature[wt_triangle(term) + (size_t)other] +=
                wt_dot(n, b->scratch, b->pulls + (size_t)other * (size_t)n) / 2;
        }
    }
    return true;
}

/* Returns the longest step taken. The gradient's size joins the curvature, as it does in the true
 * one of a variance that is far too large; that also keeps the steps short. */
static double take_step(slopes *s, double *variances) {
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        double off = log(variances[term]) - 2 * log(wt_usual_spread((wt_term)term));
        double pull = s->gradient[term] - off / (doubt * doubt);
        s->curvature[wt_triangle(term) + (size_t)term] += 1 / (doubt * doubt) + fmax(-pull, 0) / 2;
        s->gradient[term] = pull;
    }
    wt_cholesky(WT_TERM_COUNT, s->curvature);
    wt_cholesky_solve(WT_TERM_COUNT, s->curvature, s->gradient);
    double longest = 0;
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        double step = fmax(-longest_step, fmin(s->gradient[term], longest_step));
        double before = variances[term];
        variances[term] =
            fmax(before * exp(step), term == WT_TERM_COUNT_NOISE ? least_noise * least_noise : 0);
        longest = fmax(longest, fabs(log(variances[term] / before)));
    }
    return longest;
}

static void choose_block(block *b, const wt_survey *survey, int number, int blocks) {
    b->size = 0;
    for (int c = 0; c < survey->count; c++) {
        if ((long)survey->tallies[c].station * blocks / survey->station_count == number) {
            b->chosen[b->size++] = c;
        }
    }
}

bool wt_revise_spreads(const wt_kernels *kernels, const wt_survey *survey, const double *misses,
                       int steps, double *variances, wt_error *error) {
    int blocks = (survey->count + BLOCK_SIZE - 1) / BLOCK_SIZE, most = 0;
    block b = {0};
    bool ok = WT_NEW(b.chosen, survey->count, error);
    for (int number = 0; ok && number < blocks; number++) {
        choose_block(&b, survey, number, blocks);
        most = b.size > most ? b.size : most;
    }
    ok = ok && WT_NEW(b.inverse, wt_triangle(most), error) &&
         WT_NEW(b.kernel, wt_triangle(most), error) && WT_NEW(b.weights, most, error) &&
         WT_NEW(b.scratch, most, error) && WT_NEW(b.pulls, WT_TERM_COUNT * most, error);
    for (double longest = INFINITY; ok && steps > 0 && longest > 0.3; steps--) {
        slopes s = {{0}, {0}};
        for (int number = 0; ok && number < blocks; number++) {
            choose_block(&b, survey, number, blocks);
            ok = add_block(&b, kernels, misses, variances, &s, error);
        }
        longest = take_step(&s, variances);
    }
    free(b.chosen);
    free(b.inverse);
    free(b.kernel);
    free(b.weights);
    free(b.scratch);
    free(b.pulls);
    return ok;
}
