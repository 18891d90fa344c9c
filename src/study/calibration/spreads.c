#include "study/calibration/spreads.h"

#include "base/memory.h"
#include "study/calibration/symmetric.h"

#include <math.h>

enum {
    BLOCK_SIZE = 600
};

/* The deviation of the logarithm of a variance about the usual one. A term may well be absent, but
 * a large one needs strong evidence, since the first order fails there. */
static const double doubt_up = 1, doubt_down = 3;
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
static double take_step(slopes *s, double weight, double *variances) {
    for (size_t i = 0; i < WT_COUNT(s->curvature); i++) {
        s->curvature[i] *= weight;
    }
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        double off = log(variances[term]) - 2 * log(wt_usual_spread((wt_term)term));
        double doubt = off > 0 ? doubt_up : doubt_down;
        double pull = weight * s->gradient[term] - off / (doubt * doubt);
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

/* A block has at most one count of a station. The counts of one station are often one number,
 * halved or copied, which would pass for counts without noise. */
typedef struct blocking {
    int *rank; /* by count: among those of its station */
    int *size; /* by station */
    int parts; /* into which the stations are divided */
    int ranks; /* that are used */
} blocking;

static bool plan_blocks(blocking *plan, const wt_survey *survey, wt_error *error) {
    if (!WT_NEW(plan->rank, survey->count, error) ||
        !WT_NEW(plan->size, survey->station_count, error)) {
        return false;
    }
    plan->parts = (survey->station_count + BLOCK_SIZE - 1) / BLOCK_SIZE;
    plan->ranks = 1;
    for (int c = 0; c < survey->count; c++) {
        plan->rank[c] = plan->size[survey->tallies[c].station]++;
        plan->ranks = plan->rank[c] > 0 ? 2 : plan->ranks;
    }
    return true;
}

/* With two ranks, a station gives its first count to one block and its last to another. */
static void choose_block(block *b, const wt_survey *survey, const blocking *plan, int number) {
    b->size = 0;
    for (int c = 0; c < survey->count; c++) {
        int station = survey->tallies[c].station;
        if ((long)station * plan->parts / survey->station_count == number / plan->ranks &&
            plan->rank[c] == (number % plan->ranks ? plan->size[station] - 1 : 0)) {
            b->chosen[b->size++] = c;
        }
    }
}

bool wt_revise_spreads(const wt_kernels *kernels, const wt_survey *survey, const double *misses,
                       int steps, double *variances, wt_error *error) {
    int most = survey->count < BLOCK_SIZE ? survey->count : BLOCK_SIZE;
    blocking plan = {0};
    block b = {0};
    bool ok = plan_blocks(&plan, survey, error) && WT_NEW(b.chosen, most, error) &&
              WT_NEW(b.inverse, wt_triangle(most), error) &&
              WT_NEW(b.kernel, wt_triangle(most), error) && WT_NEW(b.weights, most, error) &&
              WT_NEW(b.scratch, most, error) && WT_NEW(b.pulls, WT_TERM_COUNT * most, error);
    for (double longest = INFINITY; ok && steps > 0 && longest > 0.3; steps--) {
        slopes s = {{0}, {0}};
        for (int number = 0; ok && number < plan.parts * plan.ranks; number++) {
            choose_block(&b, survey, &plan, number);
            ok = add_block(&b, kernels, misses, variances, &s, error);
        }
        longest = take_step(&s, 1.0 / plan.ranks, variances);
    }
    free(plan.rank);
    free(plan.size);
    free(b.chosen);
    free(b.inverse);
    free(b.kernel);
    free(b.weights);
    free(b.scratch);
    free(b.pulls);
    return ok;
}
