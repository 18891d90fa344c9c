#include "study/counts/count_fit.h"

#include "base/memory.h"
#include "control/dense.h"
#include "control/nonnegative.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    MEDIAN_ROUNDS = 25
};

static const double relative_error = 0.05;
static const double outlier_limit = 4.5;      /* standard deviations */
static const double normal_quartile = 0.6745; /* the median size of a standard normal variable */
static const double vehicles_never_missed = 20;

bool wt_count_fit_init(wt_count_fit *fit, int layer_count, int most_rows, double interval_h,
                       wt_error *error) {
    *fit = (wt_count_fit){.layer_count = layer_count, .interval_h = interval_h, .noise = 1};
    size_t square = wt_dense_at(layer_count, 0, layer_count);
    return WT_NEW(fit->rows, most_rows, error) && WT_NEW(fit->misfits, most_rows, error) &&
           WT_NEW(fit->slopes, wt_dense_at(most_rows, 0, layer_count), error) &&
           WT_NEW(fit->point, layer_count, error) && WT_NEW(fit->expected, layer_count, error) &&
           WT_NEW(fit->size, layer_count, error) && WT_NEW(fit->intensity, layer_count, error) &&
           WT_NEW(fit->evidence, layer_count, error) && WT_NEW(fit->information, square, error) &&
           WT_NEW(fit->system, square, error) && WT_NEW(fit->right, layer_count, error);
}

void wt_count_fit_clear(wt_count_fit *fit) {
    free(fit->rows);
    free(fit->misfits);
    free(fit->slopes);
    free(fit->point);
    free(fit->expected);
    free(fit->size);
    free(fit->intensity);
    free(fit->evidence);
    free(fit->information);
    free(fit->system);
    free(fit->right);
}

double wt_count_deviation(const wt_count_fit *fit, double flow) {
    double one_vehicle = 1 / fit->interval_h;
    flow = fmax(flow, 0);
    return sqrt(pow(relative_error * flow, 2) + (flow + one_vehicle) * one_vehicle);
}

/* Whether a count of 0 can only be a fault where the flow is `flow`. */
static bool rules_out_zero(const wt_count_fit *fit, double flow) {
    return flow * fit->interval_h > vehicles_never_missed;
}

/* The row's flow at `intensity`; at no intensities at all for NULL. */
static double flow_at(const wt_count_fit *fit, int row, const double *intensity) {
    double flow = fit->rows[row].flow;
    for (int k = 0; k < fit->layer_count; k++) {
        flow += fit->slopes[wt_dense_at(row, k, fit->layer_count)] *
                ((intensity == NULL ? 0 : intensity[k]) - fit->point[k]);
    }
    return flow;
}

static double misfit(const wt_count_fit *fit, const wt_fit_row *row) {
    return fabs(row->count - row->fitted) / wt_count_deviation(fit, row->fitted);
}

/* The weights come from the model's flows, which a faulty count cannot sway. With `by_median` they
 * also fall as a row's misfit grows, so that repeating this minimises the sum of misfits. */
static void sum_normal_equations(wt_count_fit *fit, bool by_median) {
    int layers = fit->layer_count;
    wt_dense_scale(layers, layers, 0, fit->information);
    wt_dense_scale(layers, 1, 0, fit->evidence);
    for (int r = 0; r < fit->row_count; r++) {
        const wt_fit_row *row = &fit->rows[r];
        const double *slopes = fit->slopes + wt_dense_at(r, 0, layers);
        if (!row->used) {
            continue;
        }
        double deviation = wt_count_deviation(fit, row->flow);
        double excess = by_median ? fmax(fabs(row->count - row->fitted) / deviation, 1) : 1;
        double weight = 1 / (deviation * deviation * excess);
        wt_dense_add(layers, 1, weight * (row->count - flow_at(fit, r, NULL)), slopes,
                     fit->evidence);
        for (int k = 0; k < layers; k++) {
            wt_dense_add(layers, 1, weight * slopes[k], slopes,
                         fit->information + wt_dense_at(k, 0, layers));
        }
    }
}

static void set_fitted(wt_count_fit *fit) {
    for (int r = 0; r < fit->row_count; r++) {
        fit->rows[r].fitted = flow_at(fit, r, fit->intensity);
    }
}

static bool solve_weighted(wt_count_fit *fit, bool by_median, wt_error *error) {
    int layers = fit->layer_count;
    sum_normal_equations(fit, by_median);
    wt_dense_copy(layers, layers, fit->information, fit->system);
    for (int k = 0; k < layers; k++) {
        double *diagonal = &fit->system[wt_dense_at(k, k, layers)];
        /* A weak pull towards what was expected, which grows no stronger beyond one size. */
        double distance = fmax(fabs(fit->intensity[k] - fit->expected[k]), fit->size[k]);
        double hold = 0.1 / (fit->size[k] * distance) + 1e-9 * *diagonal;
        *diagonal += hold;
        fit->right[k] = fit->evidence[k] + hold * fit->expected[k];
    }
    if (!wt_solve_nonnegative(layers, fit->system, fit->right, fit->intensity, error)) {
        return false;
    }
    set_fitted(fit);
    return true;
}

/* From the median misfit of the rows used, allowing for the freedom that the fit took. */
static double find_scatter(wt_count_fit *fit) {
    size_t count = 0;
    for (int r = 0; r < fit->row_count; r++) {
        if (fit->rows[r].used) {
            fit->misfits[count++] = misfit(fit, &fit->rows[r]);
        }
    }
    double freedom = (double)count - fit->layer_count;
    return freedom < 2 ? NAN
                       : gsl_stats_select(fit->misfits, 1, count, count / 2) / normal_quartile *
                             sqrt((double)count / freedom);
}

bool wt_count_fit_solve(wt_count_fit *fit, wt_error *error) {
    wt_dense_copy(fit->layer_count, 1, fit->point, fit->intensity);
    /* Zeros have no say at first: half the detectors may be dead at once. */
    for (int r = 0; r < fit->row_count; r++) {
        wt_fit_row *row = &fit->rows[r];
        row->fitted = row->flow;
        row->used = !row->barred && row->count > 0;
    }
    for (int round = 0; round < MEDIAN_ROUNDS; round++) {
        if (!solve_weighted(fit, true, error)) {
            return false;
        }
    }
    double limit = outlier_limit * fmax(1, fit->noise);
    double scatter = find_scatter(fit);
    /* A few counts cannot outvote one that is far off and also measure the scatter. */
    if (fit->row_count >= 2 * fit->layer_count + 6) {
        limit = fmax(limit, outlier_limit * scatter);
    }
    for (int r = 0; r < fit->row_count; r++) {
        wt_fit_row *row = &fit->rows[r];
        row->used = !row->barred && (row->count > 0 ? misfit(fit, row) <= limit
                                                    : !rules_out_zero(fit, row->fitted));
    }
    if (!solve_weighted(fit, false, error)) {
        return false;
    }
    fit->scatter = isnan(scatter) ? NAN : fmax(scatter, find_scatter(fit));
    return true;
}

bool wt_count_fit_project(wt_count_fit *fit, const double *estimate, double *carried,
                          wt_error *error) {
    int layers = fit->layer_count;
    bool feasible = true;
    wt_dense_copy(layers, layers, fit->information, fit->system);
    for (int k = 0; k < layers; k++) {
        double *diagonal = &fit->system[wt_dense_at(k, k, layers)];
        *diagonal += 0.1 / pow(fit->size[k], 2) + 1e-9 * *diagonal;
        feasible &= estimate[k] >= 0;
        carried[k] = estimate[k];
    }
    wt_dense_multiply(layers, layers, 1, fit->system, estimate, fit->right);
    return feasible || wt_solve_nonnegative(layers, fit->system, fit->right, carried, error);
}
